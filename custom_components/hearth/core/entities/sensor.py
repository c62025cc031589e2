"""A sensor made from a description."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any, override

from homeassistant.components.sensor import (
    SensorDeviceClass,
    SensorEntity,
    SensorEntityDescription,
    SensorStateClass,
)
from homeassistant.const import UnitOfTemperature
from homeassistant.helpers.typing import StateType

from ..entity import Description, HearthEntity
from ..part import Part


@dataclass(frozen=True, kw_only=True)
class Sensor[PartT: Part](Description[PartT], SensorEntityDescription):
    """Describes a sensor."""

    value_fn: Callable[[PartT], StateType | datetime]
    unit_fn: Callable[[PartT], str] | None = None
    attributes_fn: Callable[[PartT], Mapping[str, Any] | None] = lambda _: None


@dataclass(frozen=True, kw_only=True)
class Thermometer[PartT: Part](Sensor[PartT]):
    """Describes a sensor that measures a temperature in Celsius."""

    device_class: SensorDeviceClass = SensorDeviceClass.TEMPERATURE
    native_unit_of_measurement: str = UnitOfTemperature.CELSIUS
    state_class: SensorStateClass = SensorStateClass.MEASUREMENT
    suggested_display_precision: int = 1


class HearthSensor(HearthEntity[Part], SensorEntity):
    """A sensor."""

    entity_description: Sensor[Part]

    @property
    @override
    def native_unit_of_measurement(self) -> str | None:
        """Return the unit."""
        unit_fn = self.entity_description.unit_fn
        return unit_fn(self.part) if unit_fn else super().native_unit_of_measurement

    @property
    @override
    def native_value(self) -> StateType | datetime:
        """Return the value."""
        value = self.entity_description.value_fn(self.part)
        return round(value, 4) if isinstance(value, float) else value

    @property
    @override
    def extra_state_attributes(self) -> Mapping[str, Any] | None:
        """Return the attributes."""
        return self.entity_description.attributes_fn(self.part)
