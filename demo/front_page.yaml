# What the demo opens on: a little of each family, and the way to its dashboard.
views:
  - title: Hearth
    type: sections
    max_columns: 3
    sections:
      - type: grid
        cards:
          - type: heading
            heading: Stoker
            icon: mdi:grill
            tap_action:
              action: navigate
              navigation_path: /hearth-cook
          - type: thermostat
            entity: climate.pit
            show_current_as_primary: true
          - type: tile
            entity: sensor.brisket_temperature
            name: Brisket
          - type: tile
            entity: sensor.blower_duty_cycle
            name: Blower

      - type: grid
        cards:
          - type: heading
            heading: COHEAT
            icon: mdi:radiator
            tap_action:
              action: navigate
              navigation_path: /hearth-rooms
          - type: thermostat
            entity: climate.bedroom
            show_current_as_primary: true
          - type: tile
            entity: sensor.bedroom_valve_position
            name: Bedroom valve
          - type: tile
            entity: climate.living_room

      - type: grid
        cards:
          - type: heading
            heading: HomeController
            icon: mdi:led-strip-variant
            tap_action:
              action: navigate
              navigation_path: /hearth-lights
          - type: tile
            entity: light.kitchen_strip
            features:
              - type: light-brightness
              - type: light-color-favorites
            grid_options:
              columns: full
          - type: tile
            entity: light.porch_strip
            features:
              - type: light-brightness
              - type: light-color-favorites
            grid_options:
              columns: full

      - type: grid
        column_span: 3
        cards:
          - type: history-graph
            hours_to_show: 0.25
            entities:
              - entity: sensor.pit_temperature
                name: Pit
              - entity: sensor.brisket_temperature
                name: Brisket
              - entity: sensor.bedroom_pipe_temperature
                name: Bedroom radiator
            grid_options:
              columns: full
