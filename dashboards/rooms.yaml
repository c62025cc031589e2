# Rooms on a COHEAT hub. Paste this into a new dashboard's raw configuration editor,
# and change "bedroom" and "living_room" to the names of your own relays.
views:
  - title: Rooms
    type: sections
    max_columns: 3
    sections:
      - type: grid
        cards:
          - type: heading
            heading: Bedroom
            icon: mdi:bed
          - type: thermostat
            entity: climate.bedroom
            name: Bedroom
            features:
              - type: climate-preset-modes
                style: dropdown
          - type: tile
            entity: sensor.bedroom_valve_position
            name: Valve
          - type: tile
            entity: switch.bedroom_boost
            name: Boost
          - type: tile
            entity: sensor.bedroom_pipe_temperature
            name: Pipe
          - type: tile
            entity: sensor.bedroom_humidity
            name: Humidity

      - type: grid
        cards:
          - type: heading
            heading: Living room
            icon: mdi:sofa
          - type: thermostat
            entity: climate.living_room
            name: Living room
            features:
              - type: climate-preset-modes
                style: dropdown
          - type: tile
            entity: sensor.living_room_valve_position
            name: Valve
          - type: tile
            entity: switch.living_room_boost
            name: Boost
          - type: tile
            entity: sensor.living_room_pipe_temperature
            name: Pipe
          - type: tile
            entity: sensor.living_room_humidity
            name: Humidity

      - type: grid
        cards:
          - type: heading
            heading: The house
            icon: mdi:home-thermometer
          - type: tile
            entity: binary_sensor.coheat_hub_heat_demand
            name: Heat demand
            grid_options:
              columns: full
          - type: history-graph
            hours_to_show: 24
            entities:
              - entity: sensor.bedroom_room_temperature
                name: Bedroom
              - entity: sensor.living_room_room_temperature
                name: Living room
              - entity: sensor.bedroom_valve_position
                name: Bedroom valve
              - entity: sensor.living_room_valve_position
                name: Living room valve
