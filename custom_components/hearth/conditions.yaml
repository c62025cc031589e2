# A sensor or an event has no features of its own, so each of ours that is a target
# here borrows a flag by which the editor can tell it from the rest: see `Mark`.
# They name no integration, as the editor would then count no entities for a device.

meat_is_done:
  target: &meat
    entity:
      domain: sensor
      supported_features:
        - climate.ClimateEntityFeature.TARGET_TEMPERATURE
  fields: &fields
    behavior:
      required: true
      default: any
      selector:
        automation_behavior:
          mode: condition
    for:
      required: true
      default: 00:00:00
      selector:
        duration:

meat_is_nearly_done:
  target: *meat
  fields:
    behavior:
      required: true
      default: any
      selector:
        automation_behavior:
          mode: condition

meat_is_stalled:
  target: *meat
  fields: *fields

pit_is_in_trouble:
  target:
    entity:
      domain: sensor
      supported_features:
        - climate.ClimateEntityFeature.TARGET_TEMPERATURE_RANGE
  fields: *fields

room_is_calling_for_heat:
  target:
    entity:
      integration: hearth
      domain: climate
      supported_features:
        - climate.ClimateEntityFeature.PRESET_MODE
  fields: *fields

alert_is_active:
  target:
    entity:
      domain: event
      supported_features:
        - climate.ClimateEntityFeature.TARGET_HUMIDITY
  fields:
    kinds:
      context:
        filter_target: target
      selector:
        state:
          attribute: event_type
          hide_states: [unavailable, unknown]
          multiple: true
