blueprint:
  name: "Hearth: switch the boiler on heat demand"
  description: >-
    Runs the boiler while any COHEAT valve is open. If the hub is lost, the boiler is
    left as it is for half an hour and then switched off.
  domain: automation
  homeassistant:
    min_version: 2026.10.4
  input:
    demand:
      name: Heat demand
      description: The hub's "Heat demand" sensor.
      selector:
        entity:
          filter: { integration: hearth, domain: binary_sensor }
    boiler:
      name: Boiler
      selector:
        entity:
          filter: { domain: [switch, input_boolean] }
    delay:
      name: Delay before starting
      description: A valve takes up to two minutes to follow its relay.
      default: 2
      selector:
        number: { min: 0, max: 15, unit_of_measurement: min }

mode: restart

triggers:
  - trigger: state
    entity_id: !input demand
    to: ~
  - trigger: homeassistant
    event: start
  - trigger: event
    event_type: automation_reloaded
  - trigger: state
    entity_id: !input boiler
    from: unavailable

actions:
  - if:
      - condition: state
        entity_id: !input demand
        state: "on"
    then:
      - delay:
          minutes: !input delay
      - action: homeassistant.turn_on
        target:
          entity_id: !input boiler
    else:
      - if:
          - condition: state
            entity_id: !input demand
            state: [unavailable, unknown]
        then:
          - delay:
              minutes: 30
      - action: homeassistant.turn_off
        target:
          entity_id: !input boiler
