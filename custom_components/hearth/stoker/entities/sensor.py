"""The Stoker's sensors."""

from homeassistant.components.sensor import SensorDeviceClass, SensorStateClass
from homeassistant.const import EntityCategory, UnitOfRatio, UnitOfTemperature
from homeassistant.util.unit_conversion import TemperatureDeltaConverter

from ...control.cook import Phase
from ...control.guard import Status
from ...core.entities.sensor import HearthSensor, Sensor, Thermometer
from ...core.entity import Mark, Table
from ..blower import Blower
from ..controller import Controller
from ..plans import describe
from ..probe import Probe


def _rate_of_rise(probe: Probe) -> float | None:
    """Return degrees an hour in the user's unit, as no device class converts them."""
    if (rate := probe.assistant.advice.rate) is None:
        return None
    unit = probe.hass.config.units.temperature_unit
    rate = TemperatureDeltaConverter.convert(rate, UnitOfTemperature.CELSIUS, unit)
    return round(rate, 1) or 0.0  # Never -0.0.


def _plan_step(probe: Probe) -> int | None:
    plan = probe.pit.scheduler.plan
    return None if plan is None else plan.index + 1


PROBE = (
    Thermometer[Probe](
        key="temperature",
        value_fn=lambda probe: probe.reading.temperature,
    ),
    Sensor[Probe](
        key="done_time",
        translation_key="done_time",
        device_class=SensorDeviceClass.TIMESTAMP,
        exists_fn=lambda probe: probe.is_food,
        kept_fn=lambda probe: probe.usually_food,
        value_fn=lambda probe: probe.assistant.advice.done_at,
    ),
    Sensor[Probe](
        key="earliest_done_time",
        translation_key="earliest_done_time",
        device_class=SensorDeviceClass.TIMESTAMP,
        exists_fn=lambda probe: probe.is_food,
        kept_fn=lambda probe: probe.usually_food,
        value_fn=lambda probe: probe.assistant.advice.earliest,
    ),
    Sensor[Probe](
        key="latest_done_time",
        translation_key="latest_done_time",
        device_class=SensorDeviceClass.TIMESTAMP,
        exists_fn=lambda probe: probe.is_food,
        kept_fn=lambda probe: probe.usually_food,
        value_fn=lambda probe: probe.assistant.advice.latest,
    ),
    Sensor[Probe](
        key="cook_phase",
        translation_key="cook_phase",
        mark=Mark.MEAT,
        device_class=SensorDeviceClass.ENUM,
        options=[phase.value for phase in Phase],
        exists_fn=lambda probe: probe.is_food,
        kept_fn=lambda probe: probe.usually_food,
        value_fn=lambda probe: probe.assistant.advice.phase.value,
    ),
    Sensor[Probe](
        key="rate_of_rise",
        translation_key="rate_of_rise",
        state_class=SensorStateClass.MEASUREMENT,
        suggested_display_precision=1,
        exists_fn=lambda probe: probe.is_food,
        kept_fn=lambda probe: probe.usually_food,
        unit_fn=lambda probe: f"{probe.hass.config.units.temperature_unit}/h",
        value_fn=_rate_of_rise,
    ),
    Sensor[Probe](
        key="pit_status",
        translation_key="pit_status",
        mark=Mark.PIT,
        device_class=SensorDeviceClass.ENUM,
        options=[status.value for status in Status],
        always_available=True,
        exists_fn=lambda probe: probe.keeps_pit_entities,
        kept_fn=lambda probe: probe.keeps_pit_entities,
        value_fn=lambda probe: probe.pit.status.value,
        attributes_fn=lambda probe: {"air_stopped": probe.air_stopped},
    ),
    Sensor[Probe](
        key="plan_step",
        translation_key="plan_step",
        always_available=True,  # A plan goes on in a drop-out, and can be stopped.
        exists_fn=lambda probe: not probe.is_food,
        kept_fn=lambda probe: probe.keeps_pit_entities,
        value_fn=_plan_step,
        attributes_fn=describe,
    ),
)
BLOWER = (
    Sensor[Blower](
        key="duty_cycle",
        translation_key="duty_cycle",
        native_unit_of_measurement=UnitOfRatio.PERCENTAGE,
        state_class=SensorStateClass.MEASUREMENT,
        exists_fn=lambda blower: blower.connection.has_binary,
        value_fn=lambda blower: blower.reading.duty,
    ),
)
CONTROLLER = (
    Sensor[Controller](
        key="firmware",
        translation_key="firmware",
        entity_category=EntityCategory.DIAGNOSTIC,
        value_fn=lambda stoker: stoker.firmware,
    ),
    Sensor[Controller](
        key="protocol_version",
        translation_key="protocol_version",
        entity_category=EntityCategory.DIAGNOSTIC,
        entity_registry_enabled_default=False,
        exists_fn=lambda stoker: stoker.connection.has_binary,
        value_fn=lambda stoker: stoker.protocol_version,
    ),
)

TABLE = Table(HearthSensor, {Probe: PROBE, Blower: BLOWER, Controller: CONTROLLER})
