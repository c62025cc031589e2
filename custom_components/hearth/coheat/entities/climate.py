"""A room's thermostat."""

from typing import Any, override

from homeassistant.components.climate.const import (
    ATTR_HVAC_MODE,
    ClimateEntityFeature,
    HVACAction,
    HVACMode,
)
from homeassistant.const import UnitOfTemperature

from ...core.entities.climate import FEATURES, Climate, HearthClimate
from ...core.entity import Table
from ...core.errors import translate_errors
from ..relay import Relay
from ..settings import BOOST, COMFORT, ECO, FROST, LIMITS, NO_PRESET


class RoomClimate(HearthClimate[Relay]):
    """A relay's room. Only a choice of mode changes the mode that outlasts a boost."""

    _attr_min_temp, _attr_max_temp = LIMITS["target"]
    _attr_preset_modes = [NO_PRESET, FROST, ECO, COMFORT, BOOST]  # noqa: RUF012
    _attr_supported_features = FEATURES | ClimateEntityFeature.PRESET_MODE

    @property
    def native_current_temperature(self) -> float | None:
        """Return the temperature that the thermostat goes by."""
        return self.part.room.room_c

    @property
    def native_target_temperature(self) -> float:
        """Return the target."""
        return self.part.room.settings.setpoint

    @property
    @override
    def target_temperature_step(self) -> float:
        """Return the step, which Home Assistant does not convert."""
        unit = self.hass.config.units.temperature_unit
        return 0.5 if unit is UnitOfTemperature.CELSIUS else 1

    @property
    @override
    def current_humidity(self) -> int | None:
        """Return the humidity."""
        reply = self.part.senses.reply
        return reply.humidity if reply else None

    @property
    @override
    def hvac_mode(self) -> HVACMode:
        """Return the mode."""
        return self.part.room.controls.mode

    @property
    @override
    def hvac_modes(self) -> list[HVACMode]:
        """Return the modes, which include auto if there is a schedule."""
        auto = [HVACMode.AUTO] if self.part.room.controls.has_schedule else []
        return [HVACMode.OFF, HVACMode.HEAT, *auto]

    @property
    @override
    def hvac_action(self) -> HVACAction | None:
        """Return what the valve is doing, as far as the relay has confirmed."""
        if self.part.valve_open is None:
            return None
        if self.part.valve_open:
            return HVACAction.HEATING
        return HVACAction.IDLE if self.part.room.settings.on else HVACAction.OFF

    @property
    @override
    def preset_mode(self) -> str:
        """Return the preset."""
        return (
            BOOST
            if self.part.room.settings.boosting
            else self.part.room.settings.preset
        )

    @override
    async def async_set_hvac_mode(self, hvac_mode: HVACMode) -> None:
        """Heat, follow the schedule, or only keep frost out."""
        self.part.room.controls.set_mode(hvac_mode)

    @override
    async def async_turn_on(self) -> None:
        """Go back to the mode that the room had before it was off."""
        controls = self.part.room.controls
        controls.set_mode(controls.mode_when_on)

    @translate_errors
    @override
    async def async_set_temperature(self, **kwargs: Any) -> None:
        """Set a target in place of the preset."""
        target, mode = self.read_request(kwargs)
        controls = self.part.room.controls
        controls.set_target(target, mode if ATTR_HVAC_MODE in kwargs else None)

    @override
    async def async_set_preset_mode(self, preset_mode: str) -> None:
        """Choose a preset."""
        self.part.room.controls.set_preset(preset_mode)


RELAY = (Climate[Relay](key="thermostat", translation_key="room"),)

TABLE = Table(RoomClimate, {Relay: RELAY})
