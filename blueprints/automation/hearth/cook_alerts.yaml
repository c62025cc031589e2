blueprint:
  name: "Hearth: tell me about the cook"
  description: >-
    Tells you when the meat is done, the pit is out of range, the fire is dying,
    or the Stoker drops out in mid-cook.
  domain: automation
  homeassistant:
    min_version: 2026.10.4
  input:
    pit:
      name: Pit
      selector:
        entity:
          filter: { integration: hearth, domain: climate }
    fire_dying:
      name: Fire dying
      description: The pit's "Fire dying" sensor.
      selector:
        entity:
          filter: { integration: hearth, domain: binary_sensor, device_class: problem }
    phases:
      name: Meat
      description: The "Cook phase" sensor of each food probe.
      selector:
        entity:
          multiple: true
          filter: { integration: hearth, domain: sensor, device_class: enum }
    margin:
      name: Range
      description: How far the pit may stray from its target, in the unit that it shows.
      default: 15
      selector:
        number: { min: 2, max: 100, unit_of_measurement: "°" }
    patience:
      name: Patience
      description: How long the pit may be out of range. A lifted lid takes a few minutes.
      default: 10
      selector:
        number: { min: 0, max: 60, unit_of_measurement: min }
    tell:
      name: How to tell you
      description: Use {{ message }} for the text.
      default:
        - action: persistent_notification.create
          data:
            title: Barbecue
            message: "{{ message }}"
      selector:
        action:

mode: parallel
max: 50

trigger_variables:
  pit: !input pit
  margin: !input margin
  phases: !input phases

triggers:
  - id: done
    trigger: state
    entity_id: !input phases
    from: [idle, heating, stall, finishing]
    to: done
  - id: away  # Meat may get done while the Stoker is away.
    trigger: state
    entity_id: !input phases
    from: [heating, stall, finishing]
    to: unavailable
  - id: range
    trigger: template
    value_template: >-
      {% set reading = state_attr(pit, 'current_temperature') %}
      {{ is_state(pit, 'heat') and reading is number
         and (reading - state_attr(pit, 'temperature')) | abs > margin }}
    for:
      minutes: !input patience
  - id: dying
    trigger: state
    entity_id: !input fire_dying
    to: "on"
  - id: lost
    trigger: state
    entity_id: !input phases
    from: [heating, stall, finishing]
    to: unavailable
    for:
      minutes: 1

conditions:
  - alias: The pit has left its range, and is not on its way to a new target
    condition: template
    value_template: >-
      {{ trigger.id != 'range' or (trigger.from_state.state == 'heat'
         and trigger.from_state.attributes.temperature
             == trigger.to_state.attributes.temperature)
         or (trigger.from_state.state == 'unavailable'
             and trigger.to_state.last_changed - trigger.from_state.last_changed
                 < timedelta(minutes=15)
             and phases | select('is_state', ['heating', 'stall', 'finishing'])
                 | list != []) }}
  - alias: The Stoker is gone, and not just one probe
    condition: template
    value_template: "{{ trigger.id != 'lost' or is_state(pit, 'unavailable') }}"

actions:
  - if: "{{ trigger.id == 'away' }}"
    then:
      - wait_template: "{{ has_value(trigger.entity_id) }}"
        timeout: { hours: 2 }
        continue_on_timeout: false
  - condition: template
    value_template: "{{ trigger.id != 'away' or is_state(trigger.entity_id, 'done') }}"
  - variables:
      message: >-
        {% set name = device_name(trigger.entity_id) %}
        {{ {
          'done': name ~ ' is done.',
          'away': name ~ ' is done.',
          'range': name ~ ' is out of range, at '
                   ~ state_attr(pit, 'current_temperature') ~ '°.',
          'dying': 'The fire in ' ~ name ~ ' is dying.',
          'lost': 'The Stoker has dropped out while ' ~ name ~ ' is cooking.',
        }[trigger.id] }}
  - sequence: !input tell
