blueprint:
  name: "Hearth: keep warm when done"
  description: >-
    Turns the pit down once all the meat in it is done. It never turns a pit up or on.
  domain: automation
  homeassistant:
    min_version: 2026.10.4
  input:
    pit:
      name: Pit
      selector:
        entity:
          filter: { integration: hearth, domain: climate }
    phases:
      name: Meat
      description: The "Cook phase" sensor of each food probe in this pit.
      selector:
        entity:
          multiple: true
          filter: { integration: hearth, domain: sensor, device_class: enum }
    temperature:
      name: Keep-warm temperature
      description: In the unit that the pit shows, such as 74 °C or 165 °F.
      selector:
        number: { min: 50, max: 250, mode: box, unit_of_measurement: "°" }

mode: parallel
max: 50

variables:
  pit: !input pit
  phases: !input phases
  temperature: !input temperature

triggers:
  - trigger: state
    entity_id: !input phases
    from: [idle, heating, stall, finishing]
    to: done
  # Meat may get done while the Stoker is away. Meat that was done before is no news.
  - trigger: state
    entity_id: !input phases
    from: [heating, stall, finishing]
    to: unavailable

actions:
  - wait_template: "{{ has_value(trigger.entity_id) }}"
    timeout: { hours: 2 }
    continue_on_timeout: false
  - condition: template
    value_template: "{{ is_state(trigger.entity_id, 'done') }}"
  - alias: Nothing is still cooking
    condition: template
    value_template: >-
      {{ expand(phases) | selectattr('state', 'in', ['heating', 'stall', 'finishing'])
         | list == [] }}
  - alias: The pit is on, and set hotter
    condition: template
    value_template: "{{ is_state(pit, 'heat') and state_attr(pit, 'temperature') > temperature }}"
  - action: climate.set_temperature
    target:
      entity_id: !input pit
    data:
      temperature: !input temperature
