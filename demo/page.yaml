# The demo's own page: each kind of trouble, beside what Hearth makes of it.
views:
  - title: Make trouble
    type: sections
    max_columns: 3
    header:
      card:
        type: markdown
        text_only: true
        content: >-
          **Everything here is simulated**, and so was the day of history: Hearth lived
          through it with the same simulators. Switch some trouble on, see what Hearth
          does, and switch it off again.
    sections:
      - type: grid
        cards:
          - type: heading
            heading: At the smoker
            icon: mdi:grill
          - type: tile
            entity: input_boolean.pit_probe_out
            color: red
            hide_state: true
            features:
              - type: toggle
            tap_action:
              action: toggle
            grid_options:
              columns: full
          - type: markdown
            text_only: true
            content: >-
              A Stoker would take the cool air for a cold pit, and stoke the fire.
              Hearth stops the air within a minute. It looks like an open lid at first,
              so your phone is told after 8 minutes.
          - type: tile
            entity: sensor.pit_pit_status
            name: Pit status
            grid_options:
              columns: full
          - type: tile
            entity: sensor.pit_temperature
            name: Pit probe
          - type: tile
            entity: sensor.blower_duty_cycle
            name: Blower

      - type: grid
        cards:
          - type: heading
            heading: In the rooms
            icon: mdi:radiator
          - type: tile
            entity: input_boolean.bedroom_window_open
            name: Open a window
            color: red
            hide_state: true
            features:
              - type: toggle
            tap_action:
              action: toggle
            grid_options:
              columns: full
          - type: markdown
            text_only: true
            content: After five seconds, the bedroom's heating pauses.
          - type: tile
            entity: sensor.bedroom_room_status
            name: Bedroom
          - type: tile
            entity: sensor.bedroom_valve_position
            name: Its valve
          - type: tile
            entity: input_button.hold_relay_button
            name: Hold a relay's button
            hide_state: true
            features:
              - type: button
                action_name: Hold
            tap_action:
              action: toggle
            grid_options:
              columns: full
          - type: markdown
            text_only: true
            content: That boosts the living room. Switch the boost off to undo it.
          - type: tile
            entity: sensor.living_room_room_status
            name: Living room
          - type: tile
            entity: switch.living_room_boost
            name: Boost
            tap_action:
              action: toggle

      - type: grid
        cards:
          - type: heading
            heading: At the hub
            icon: mdi:access-point
          - type: tile
            entity: input_boolean.hub_unplugged
            color: red
            hide_state: true
            features:
              - type: toggle
            tap_action:
              action: toggle
            grid_options:
              columns: full
          - type: markdown
            text_only: true
            content: >-
              The rooms become unavailable. Hearth tells your phone after 10 minutes,
              and has the boiler off within half an hour.
          - type: tile
            entity: binary_sensor.coheat_hub_heat_demand
            name: Heat demand
          - type: tile
            entity: input_boolean.simulated_boiler
            name: Boiler

      - type: grid
        column_span: 3
        cards:
          - type: heading
            heading: Your phone
            icon: mdi:cellphone
          - type: markdown
            # The escapes keep a probe's name from being read as Markdown.
            content: |
              {% for sent in state_attr('notify.demo_phone', 'messages') or [] %}
              - **{{ time_since(as_datetime(sent.time)) }} ago:** {{ sent.message | regex_replace('([!-/:-@[-`{-~])', '\\\\\\1') }}
              {%- else %}
              No messages yet.
              {%- endfor %}
            grid_options:
              columns: full
