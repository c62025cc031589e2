"""A strip's light."""

from collections.abc import Coroutine
from typing import Any, override

from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_EFFECT,
    ATTR_FLASH,
    ATTR_RGB_COLOR,
    ATTR_TRANSITION,
    EFFECT_OFF,
    FLASH_LONG,
    FLASH_SHORT,
    LightEntity,
)
from homeassistant.components.light.const import ColorMode, LightEntityFeature

from ...core.entities.light import Light, read_effect
from ...core.entity import HearthEntity, Table
from ...core.errors import translate_errors
from ...protocols.homecontroller import NO_PROGRAM, Color, Program
from ..state import LightState
from ..strip import Strip

_EFFECTS: dict[str, int] = {
    EFFECT_OFF: NO_PROGRAM,
    "Rainbow fade": Program.RAINBOW_FADE,
    "Rave": Program.RAVE,
}
_NAMES = {program: name for name, program in _EFFECTS.items()}
_BLINKS = {FLASH_SHORT: 1, FLASH_LONG: 5}


class StripLight(HearthEntity[Strip], LightEntity):
    """During an effect, colour and brightness are those that follow it."""

    _attr_color_mode = ColorMode.RGB
    _attr_supported_color_modes = {ColorMode.RGB}  # noqa: RUF012
    _attr_supported_features = (
        LightEntityFeature.EFFECT
        | LightEntityFeature.FLASH
        | LightEntityFeature.TRANSITION
    )
    _attr_effect_list = list(_EFFECTS)  # noqa: RUF012
    _preparing_action = False

    @override
    async def async_request_call[T](self, coro: Coroutine[Any, Any, T]) -> T:
        """Have a step or a toggle start from what the strip shows.

        Home Assistant works these out from `is_on` and `brightness`, between this call
        and `async_turn_on` or `async_turn_off`. At all other times the two properties
        give the end of a transition, which is what scenes and automations expect.
        """
        self._preparing_action = True
        try:
            return await super().async_request_call(coro)
        finally:
            self._preparing_action = False

    @override
    def _part_changed(self) -> None:
        self._preparing_action = False
        super()._part_changed()

    @property
    def _light(self) -> LightState:
        return self.part.current if self._preparing_action else self.part.state

    @property
    @override
    def is_on(self) -> bool:
        """Return whether the strip is lit."""
        return self._light.on

    @property
    @override
    def rgb_color(self) -> Color:
        """Return the colour."""
        return self.part.state.color

    @property
    @override
    def brightness(self) -> int:
        """Return the brightness."""
        return self._light.brightness

    @property
    @override
    def effect(self) -> str | None:
        """Return the effect; None for a program that we do not know."""
        return _NAMES.get(self.part.state.program)

    @translate_errors
    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        """Switch on, flash, or change the colour, the brightness or the effect."""
        self._preparing_action = False
        color, brightness = kwargs.get(ATTR_RGB_COLOR), kwargs.get(ATTR_BRIGHTNESS)
        program = read_effect(kwargs.get(ATTR_EFFECT), _EFFECTS)
        if flash := kwargs.get(ATTR_FLASH):
            await self.part.async_flash(_BLINKS[flash], color, brightness)
        else:
            transition_s = kwargs.get(ATTR_TRANSITION, 0)
            await self.part.async_turn_on(color, brightness, program, transition_s)

    @translate_errors
    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        """Switch off, with a flash if one is asked for."""
        self._preparing_action = False
        if flash := kwargs.get(ATTR_FLASH):
            await self.part.async_turn_off(blinks=_BLINKS[flash])
        else:
            await self.part.async_turn_off(kwargs.get(ATTR_TRANSITION, 0))


STRIP = (Light[Strip](key="light", translation_key="strip", name=None),)

TABLE = Table(StripLight, {Strip: STRIP})
