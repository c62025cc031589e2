"""A number made from a description."""

from dataclasses import dataclass
from typing import override

from homeassistant.components.number import (
    NumberDeviceClass,
    NumberEntity,
    NumberEntityDescription,
    NumberMode,
)
from homeassistant.const import (
    CONF_UNIT_OF_MEASUREMENT,
    EntityCategory,
    Platform,
    UnitOfTemperature,
)
from homeassistant.util.unit_conversion import (
    BaseUnitConverter,
    TemperatureConverter,
    TemperatureDeltaConverter,
)

from ...protocols.errors import in_range
from ..entity import HearthEntity, Setting
from ..errors import translate_errors
from ..part import Part

_CONVERTERS: dict[str | None, type[BaseUnitConverter]] = {
    NumberDeviceClass.TEMPERATURE: TemperatureConverter,
    NumberDeviceClass.TEMPERATURE_DELTA: TemperatureDeltaConverter,
}


@dataclass(frozen=True, kw_only=True)
class Number[PartT: Part](Setting[PartT, float], NumberEntityDescription):
    """Describes a number. A temperature, its limits and its step are in Celsius."""

    native_min_value: float = 0
    native_max_value: float = 100
    native_step: float = 1
    entity_category: EntityCategory | None = EntityCategory.CONFIG
    mode: NumberMode = NumberMode.BOX


class HearthNumber(HearthEntity[Part], NumberEntity):
    """A number.

    Temperatures are converted here, to the unit that the user sees. Left to Home
    Assistant, 225 F would come back from a Stoker's eighths of a degree C as 225.05.
    """

    entity_description: Number[Part]

    @property
    @override
    def native_unit_of_measurement(self) -> str | None:
        """Return the unit; for a temperature, the one that the user has chosen."""
        if self.device_class not in _CONVERTERS:
            return self.entity_description.native_unit_of_measurement
        entry = self.registry_entry
        options = entry.options.get(Platform.NUMBER) if entry else None
        chosen: str | None = options.get(CONF_UNIT_OF_MEASUREMENT) if options else None
        return chosen or self.hass.config.units.temperature_unit

    @property
    @override
    def native_value(self) -> float | None:
        """Return the value."""
        value = self.entity_description.value_fn(self.part)
        return None if value is None else self._shown(value)

    @property
    @override
    def native_min_value(self) -> float:
        """Return the lowest value."""
        return self._shown(self.entity_description.native_min_value)

    @property
    @override
    def native_max_value(self) -> float:
        """Return the highest value."""
        return self._shown(self.entity_description.native_max_value)

    @property
    @override
    def native_step(self) -> float:
        """Return the step."""
        return 1 if self._whole_fahrenheit else self.entity_description.native_step

    @translate_errors
    @override
    async def async_set_native_value(self, value: float) -> None:
        """Change the value."""
        # Home Assistant's own check of the range lets NaN through.
        in_range(value, self.native_min_value, self.native_max_value)
        if converter := _CONVERTERS.get(self.device_class):
            unit = self.native_unit_of_measurement
            value = round(converter.convert(value, unit, UnitOfTemperature.CELSIUS), 6)
        # The limits on offer are rounded, and may lie just outside the real ones.
        description = self.entity_description
        low, high = description.native_min_value, description.native_max_value
        await description.set_fn(self.part, min(max(value, low), high))

    @property
    def _whole_fahrenheit(self) -> bool:
        return (
            self.device_class is NumberDeviceClass.TEMPERATURE
            and self.native_unit_of_measurement == UnitOfTemperature.FAHRENHEIT
        )

    def _shown(self, value: float) -> float:
        if (converter := _CONVERTERS.get(self.device_class)) is None:
            return value
        unit = self.native_unit_of_measurement
        value = converter.convert(value, UnitOfTemperature.CELSIUS, unit)
        return round(float(value), 0 if self._whole_fahrenheit else 1)
