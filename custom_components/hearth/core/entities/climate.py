"""A climate entity that works alike in both supported releases of Home Assistant."""

from dataclasses import dataclass
from operator import attrgetter
from typing import Any

from homeassistant.components.climate import ClimateEntity, ClimateEntityDescription
from homeassistant.components.climate.const import (
    ATTR_HVAC_MODE,
    ClimateEntityFeature,
    HVACMode,
)
from homeassistant.const import ATTR_TEMPERATURE, UnitOfTemperature

from ...protocols.errors import in_range
from ..entity import Description, HearthEntity
from ..errors import RefusedError
from ..part import Part

FEATURES = (
    ClimateEntityFeature.TARGET_TEMPERATURE
    | ClimateEntityFeature.TURN_OFF
    | ClimateEntityFeature.TURN_ON
)


@dataclass(frozen=True, kw_only=True)
class Climate[PartT: Part](Description[PartT], ClimateEntityDescription):
    """Describes a climate entity, which takes the name of its device."""

    name: None = None


class HearthClimate[PartT: Part](HearthEntity[PartT], ClimateEntity):
    """Heats or is off. Subclasses give the native temperatures, in Celsius."""

    native_temperature_unit = UnitOfTemperature.CELSIUS
    _attr_hvac_modes = [HVACMode.OFF, HVACMode.HEAT]  # noqa: RUF012
    _attr_supported_features = FEATURES

    def read_request(self, request: dict[str, Any]) -> tuple[float, HVACMode]:
        """Return the target and the mode of a `set_temperature` action.

        Home Assistant checks neither the mode that comes with it, nor for NaN.
        """
        mode = request.get(ATTR_HVAC_MODE, self.hvac_mode)
        if mode not in self.hvac_modes:
            raise RefusedError("unsupported_mode", mode=mode)
        celsius = round(request[ATTR_TEMPERATURE], 6)
        return in_range(celsius, self.min_temp, self.max_temp), HVACMode(mode)


# 2026.10 knows only the old names, and 2026.12 warns of a class that has them.
if not hasattr(ClimateEntity, "native_temperature_unit"):
    for _name in ("temperature_unit", "current_temperature", "target_temperature"):
        setattr(HearthClimate, _name, property(attrgetter(f"native_{_name}")))
