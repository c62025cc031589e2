# HomeController strips. Paste this into a new dashboard's raw configuration editor,
# and change "kitchen_strip" and "porch_strip" to the names of your own strips.
views:
  - title: Lights
    type: sections
    max_columns: 3
    sections:
      - type: grid
        cards:
          - type: heading
            heading: Kitchen strip
            icon: mdi:led-strip-variant
          - type: tile
            entity: light.kitchen_strip
            name: Light
            features:
              - type: light-brightness
              - type: light-color-favorites
            grid_options:
              columns: full
          - type: tile
            entity: switch.kitchen_strip_run_program
            name: Run program
          - type: tile
            entity: sensor.kitchen_strip_program
            name: Program
          - type: tile
            entity: number.kitchen_strip_speed
            name: Program speed
            features:
              - type: numeric-input
                style: slider
            grid_options:
              columns: full

      - type: grid
        cards:
          - type: heading
            heading: Porch strip
            icon: mdi:led-strip-variant
          - type: tile
            entity: light.porch_strip
            name: Light
            features:
              - type: light-brightness
              - type: light-color-favorites
            grid_options:
              columns: full
          - type: tile
            entity: switch.porch_strip_run_program
            name: Run program
          - type: tile
            entity: sensor.porch_strip_program
            name: Program
          - type: tile
            entity: number.porch_strip_speed
            name: Program speed
            features:
              - type: numeric-input
                style: slider
            grid_options:
              columns: full
