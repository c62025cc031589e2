blueprint:
  name: "Hearth: heat a room by a schedule"
  description: >-
    Chooses one preset while a schedule helper is on, and another while it is off.
    A change by hand lasts until the schedule's next change, or until the room comes
    back from being unavailable. A room that is off stays off.
  domain: automation
  homeassistant:
    min_version: 2026.10.4
  input:
    room:
      name: Room
      selector:
        entity:
          filter:
            integration: hearth
            domain: climate
            supported_features: [climate.ClimateEntityFeature.PRESET_MODE]
    schedule:
      name: Schedule
      selector:
        entity:
          filter: { domain: schedule }
    on_preset:
      name: While the schedule is on
      default: comfort
      selector: &preset
        select:
          options:
            - { value: comfort, label: Comfort }
            - { value: eco, label: Eco }
            - { value: frost, label: Frost protection }
    off_preset:
      name: While the schedule is off
      default: eco
      selector: *preset

mode: restart

variables:
  room: !input room
  schedule: !input schedule
  on_preset: !input on_preset
  off_preset: !input off_preset

triggers:
  - id: schedule
    trigger: state
    entity_id: !input schedule
    to: ["on", "off"]
  # The schedule may have changed while Home Assistant or the room was away.
  - trigger: homeassistant
    event: start
  - trigger: state
    entity_id: !input room
    from: unavailable

actions:
  - alias: Only the schedule's own change ends a boost; otherwise let it run out
    if: "{{ trigger.id | default('schedule') != 'schedule' }}"
    then:
      - wait_template: "{{ not is_state_attr(room, 'preset_mode', 'boost') }}"
        timeout: { hours: 4 }
  - action: climate.set_preset_mode
    target:
      entity_id: !input room
    data:
      preset_mode: "{{ on_preset if is_state(schedule, 'on') else off_preset }}"
