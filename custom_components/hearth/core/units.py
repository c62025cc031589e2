"""Write figures for a message, in the user's unit."""

from homeassistant.const import UnitOfTemperature
from homeassistant.core import HomeAssistant
from homeassistant.util.unit_conversion import (
    TemperatureConverter,
    TemperatureDeltaConverter,
)


def format_temperature(hass: HomeAssistant, celsius: float, digits: int = 0) -> str:
    """Return a temperature with its unit."""
    unit = hass.config.units.temperature_unit
    value = TemperatureConverter.convert(celsius, UnitOfTemperature.CELSIUS, unit)
    return f"{value:z.{digits}f} {unit}"


def format_difference(hass: HomeAssistant, celsius: float) -> str:
    """Return a difference between temperatures with its unit."""
    unit = hass.config.units.temperature_unit
    value = TemperatureDeltaConverter.convert(celsius, UnitOfTemperature.CELSIUS, unit)
    return f"{value:z.0f} {unit}"
