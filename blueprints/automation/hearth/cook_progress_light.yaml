blueprint:
  name: "Hearth: show the cook on a light"
  description: >-
    While meat is cooking, a light goes from blue through purple to red as the meat
    nears its target, and turns green when it is done.
  domain: automation
  homeassistant:
    min_version: 2026.10.4
  input:
    phase:
      name: Cook phase
      description: The food probe's "Cook phase" sensor.
      selector:
        entity:
          filter: { integration: hearth, domain: sensor, device_class: enum }
    temperature:
      name: Temperature
      description: The same probe's temperature.
      selector:
        entity:
          filter: { integration: hearth, domain: sensor, device_class: temperature }
    target:
      name: Target
      description: The same probe's target.
      selector:
        entity:
          filter: { integration: hearth, domain: number, device_class: temperature }
    light:
      name: Light
      selector:
        entity:
          filter: { domain: light }

mode: restart

variables:
  phase: !input phase
  temperature: !input temperature
  target: !input target
  light: !input light

triggers:
  - id: phase
    trigger: state
    entity_id: !input phase
    to: [heating, stall, finishing]
  - id: phase
    trigger: state
    entity_id: !input phase
    from: [idle, heating, stall, finishing]
    to: done
  - id: back
    trigger: state
    entity_id: !input phase
    to: done
  - id: back
    trigger: homeassistant
    event: start
  - trigger: time_pattern
    minutes: /1

conditions:
  - alias: Meat is cooking, has just become done, or became done unseen
    condition: template
    value_template: >-
      {% set hue = (state_attr(light, 'hs_color') or [-1])[0] %}
      {% set shows_cooking = hue >= 235 or 0 <= hue < 5 %}
      {{ trigger.id == 'phase' or is_state(phase, ['heating', 'stall', 'finishing'])
         or (trigger.id == 'back' and is_state(phase, 'done') and shows_cooking) }}

actions:
  - variables:
      # From the fridge's 5 °C to the target.
      share: >-
        {% macro above_fridge(entity) %}
          {% set value = states(entity) | float(0) %}
          {{ (value - 41) / 1.8 if state_attr(entity, 'unit_of_measurement') == '°F'
             else value - 5 }}
        {% endmacro %}
        {% set share = above_fridge(temperature) | float
                       / [above_fridge(target) | float, 1] | max %}
        {{ [0, [share, 1] | min] | max }}
  - action: light.turn_on
    target:
      entity_id: !input light
    data:
      hs_color: "{{ [120 if is_state(phase, 'done') else (240 + 120 * share) | round, 100] }}"
