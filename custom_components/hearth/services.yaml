set_http_port:
  fields: &stoker_port
    config_entry_id:
      required: true
      selector:
        config_entry:
          integration: hearth
    port:
      required: true
      selector:
        number:
          min: 1
          max: 65535
          mode: box

enable_temperature_output:
  fields: *stoker_port

interrupt_program:
  target:
    entity:
      integration: hearth
      domain: light
      supported_features:
        - light.LightEntityFeature.TRANSITION
  fields:
    data:
      required: true
      example: "01 A0 FF"
      selector:
        text:

light_led:
  target:
    primary_entities_only: false
    entity:
      integration: hearth
      domain: light
      device_class: led
  fields:
    color:
      required: true
      selector:
        select:
          translation_key: led_color
          options: [red, green, both]
    pattern:
      default: steady
      selector:
        select:
          translation_key: led_pattern
          options: [steady, single_flash, double_flash]
    duration:
      selector:
        number:
          min: 30
          max: 450
          step: 30
          unit_of_measurement: s

list_cooks:
  fields:
    config_entry_id:
      required: true
      selector:
        config_entry:
          integration: hearth

get_cook:
  fields:
    config_entry_id:
      required: true
      selector:
        config_entry:
          integration: hearth
    cook_id:
      example: "20260704-2130"
      selector:
        text:

delete_cook:
  fields:
    config_entry_id:
      required: true
      selector:
        config_entry:
          integration: hearth
    cook_id:
      required: true
      example: "20260704-2130"
      selector:
        text:

start_plan:
  target:
    entity:
      integration: hearth
      domain: climate
      device_class: pit
  fields:
    steps:
      required: true
      example: '[{"temperature": 107, "duration": "2:00"}]'
      selector:
        object:
          multiple: true
          label_field: temperature
          description_field: probe
          translation_key: plan_step
          fields:
            temperature:
              required: true
              selector:
                number:
                  min: 30
                  max: 500
                  mode: box
                  unit_of_measurement: "°"
            duration:
              selector:
                duration:
                  enable_second: false
            probe:
              selector:
                entity:
                  filter:
                    integration: hearth
                    domain: sensor
                    device_class: temperature
            probe_temperature:
              selector:
                number:
                  min: 30
                  max: 500
                  mode: box
                  unit_of_measurement: "°"
    then:
      default: hold
      selector:
        select:
          translation_key: plan_ending
          options: [hold, keep_warm, "off"]

stop_plan:
  target:
    entity:
      integration: hearth
      domain: climate
      device_class: pit
  fields: {}
