# A cook on a Stoker. Paste this into a new dashboard's raw configuration editor,
# and change "pit", "brisket" and "blower" to the names of your own parts.
views:
  - title: Cook
    type: sections
    max_columns: 3
    sections:
      - type: grid
        cards:
          - type: heading
            heading: Pit
            icon: mdi:grill
          - type: thermostat
            entity: climate.pit
            name: Pit
            show_current_as_primary: true
          - type: tile
            entity: sensor.blower_duty_cycle
            name: Blower
          - type: tile
            entity: binary_sensor.pit_alarm
            name: Alarm
          - type: tile
            entity: binary_sensor.pit_lid
            name: Lid
          - type: tile
            entity: binary_sensor.pit_fire_dying
            name: Fire dying

      - type: grid
        column_span: 2
        cards:
          - type: heading
            heading: Meat
            icon: mdi:food-steak
          - type: tile
            entity: sensor.brisket_temperature
            name: Temperature
          - type: tile
            entity: sensor.brisket_cook_phase
            name: Phase
          - type: tile
            entity: sensor.brisket_done_time
            name: Done
          - type: tile
            entity: sensor.brisket_rate_of_rise
            name: Rate of rise
          - type: tile
            entity: binary_sensor.brisket_alarm
            name: Alarm
          - type: tile
            entity: number.brisket_target
            name: Target
            features_position: inline
            features:
              - type: numeric-input
                style: buttons
            grid_options:
              columns: 12

          - type: heading
            heading: The cook so far
            icon: mdi:chart-line
          - type: history-graph
            hours_to_show: 12
            entities:
              - entity: sensor.pit_temperature
                name: Pit
              - entity: number.pit_target
                name: Pit target
              - entity: sensor.brisket_temperature
                name: Meat
              - entity: number.brisket_target
                name: Meat target
              - entity: sensor.blower_duty_cycle
                name: Blower
            grid_options:
              columns: full
