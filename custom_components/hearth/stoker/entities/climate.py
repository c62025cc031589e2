"""A Stoker's pit."""

from typing import Any, override

from homeassistant.components.climate.const import ATTR_HVAC_MODE, HVACAction, HVACMode

from ...core.entities.climate import Climate, HearthClimate
from ...core.entity import Table
from ...core.errors import translate_errors
from ...protocols.stoker import MAX_SETTING_C, MIN_SETTING_C
from ..probe import Probe


class PitClimate(HearthClimate[Probe]):
    """A probe that has a blower."""

    _attr_min_temp = MIN_SETTING_C
    _attr_max_temp = MAX_SETTING_C
    _attr_target_temperature_step = 1

    @property
    def native_current_temperature(self) -> float | None:
        """Return the pit's temperature."""
        return self.part.reading.temperature

    @property
    def native_target_temperature(self) -> float:
        """Return the target; while off, the one that heat will restore."""
        return (
            self.part.reading.target if self.part.has_target else self.part.heat_target
        )

    @property
    @override
    def hvac_mode(self) -> HVACMode:
        """Return whether the pit has a target."""
        return HVACMode.HEAT if self.part.has_target else HVACMode.OFF

    @property
    @override
    def hvac_action(self) -> HVACAction:
        """Return what the blower is doing, which in manual mode can be anything."""
        if self.part.blowing:
            return HVACAction.HEATING
        return HVACAction.IDLE if self.part.has_target else HVACAction.OFF

    @translate_errors
    @override
    async def async_set_hvac_mode(self, hvac_mode: HVACMode) -> None:
        """Switch the pit on or off."""
        await self.part.async_set_pit(heat=hvac_mode == HVACMode.HEAT)

    @translate_errors
    @override
    async def async_set_temperature(self, **kwargs: Any) -> None:
        """Set the target. That alone never lights a pit that is off."""
        celsius, mode = self.read_request(kwargs)
        heat = mode is HVACMode.HEAT if ATTR_HVAC_MODE in kwargs else None
        await self.part.async_set_pit(heat=heat, celsius=celsius)


PROBE = (
    Climate[Probe](
        key="pit",
        translation_key="pit",
        device_class="pit",  # Our own: by it, the editor offers plans for pits alone.
        exists_fn=lambda probe: probe.is_pit,
        kept_fn=lambda probe: probe.keeps_pit_entities,
    ),
)

TABLE = Table(PitClimate, {Probe: PROBE})
