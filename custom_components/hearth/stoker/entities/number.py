"""The Stoker's numbers."""

from dataclasses import dataclass

from homeassistant.components.number import NumberDeviceClass
from homeassistant.const import UnitOfRatio

from ...core.entities.number import HearthNumber, Number
from ...core.entity import Table
from ...protocols.stoker import MAX_SETTING_C, MIN_SETTING_C, Changes
from ..blower import Blower
from ..probe import Probe


@dataclass(frozen=True, kw_only=True)
class ProbeSetting(Number[Probe]):
    """Describes a probe's target or one of its limits."""

    device_class: NumberDeviceClass = NumberDeviceClass.TEMPERATURE
    native_min_value: float = MIN_SETTING_C
    native_max_value: float = MAX_SETTING_C


PROBE = (
    ProbeSetting(
        key="target",
        translation_key="target",
        entity_category=None,
        value_fn=lambda probe: probe.reading.target,
        set_fn=Probe.async_set_target,
    ),
    ProbeSetting(
        key="alarm_low",
        translation_key="alarm_low",
        value_fn=lambda probe: probe.reading.low,
        set_fn=lambda probe, value: probe.async_set_limits(Changes(low=value)),
    ),
    ProbeSetting(
        key="alarm_high",
        translation_key="alarm_high",
        value_fn=lambda probe: probe.reading.high,
        set_fn=lambda probe, value: probe.async_set_limits(Changes(high=value)),
    ),
    Number[Probe](
        key="keep_warm_temperature",
        translation_key="keep_warm_temperature",
        device_class=NumberDeviceClass.TEMPERATURE,
        native_min_value=50,
        native_max_value=120,
        exists_fn=lambda probe: not probe.is_food,
        kept_fn=lambda probe: probe.keeps_pit_entities,
        value_fn=lambda probe: probe.pit.settings.keep_warm_c,
        set_fn=lambda probe, value: probe.async_configure(keep_warm_c=value),
    ),
    Number[Probe](
        key="allowed_band",
        translation_key="allowed_band",
        device_class=NumberDeviceClass.TEMPERATURE_DELTA,
        native_min_value=5,
        native_max_value=60,
        exists_fn=lambda probe: not probe.is_food,
        kept_fn=lambda probe: probe.keeps_pit_entities,
        value_fn=lambda probe: probe.pit.settings.band_c,
        set_fn=lambda probe, value: probe.async_configure(band_c=value),
    ),
)
BLOWER = (
    Number[Blower](
        key="minimum_duty",
        translation_key="minimum_duty",
        native_step=10,
        native_unit_of_measurement=UnitOfRatio.PERCENTAGE,
        entity_registry_enabled_default=False,
        exists_fn=lambda blower: blower.connection.has_binary,
        value_fn=lambda blower: blower.reading.duty_limits.minimum,
        set_fn=lambda blower, value: blower.async_set_duty_limits(minimum=round(value)),
    ),
    Number[Blower](
        key="maximum_duty",
        translation_key="maximum_duty",
        native_step=10,
        native_unit_of_measurement=UnitOfRatio.PERCENTAGE,
        entity_registry_enabled_default=False,
        exists_fn=lambda blower: blower.connection.has_binary,
        value_fn=lambda blower: blower.reading.duty_limits.maximum,
        set_fn=lambda blower, value: blower.async_set_duty_limits(maximum=round(value)),
    ),
    Number[Blower](
        key="time_slice",
        translation_key="time_slice",
        native_min_value=1,
        native_max_value=120,  # A blower stays on for at least one slice.
        entity_registry_enabled_default=False,
        exists_fn=lambda blower: blower.connection.has_binary,
        value_fn=lambda blower: blower.reading.time_slice,
        set_fn=lambda blower, value: blower.async_change(
            Changes(time_slice=round(value))
        ),
    ),
)

TABLE = Table(HearthNumber, {Probe: PROBE, Blower: BLOWER})
