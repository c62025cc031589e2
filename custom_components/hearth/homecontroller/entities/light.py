"""A strip's light."""

from typing import Any, override

from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_EFFECT,
    ATTR_RGB_COLOR,
    ATTR_TRANSITION,
    EFFECT_OFF,
    LightEntity,
)
from homeassistant.components.light.const import ColorMode, LightEntityFeature

from ...core.entities.light import Light, read_effect
from ...core.entity import HearthEntity, Table
from ...core.errors import translate_errors
from ...protocols.homecontroller import NO_PROGRAM, Color, Program
from ..strip import Strip

_EFFECTS: dict[str, int] = {
    EFFECT_OFF: NO_PROGRAM,
    "Rainbow fade": Program.RAINBOW_FADE,
    "Rave": Program.RAVE,
}
_NAMES = {program: name for name, program in _EFFECTS.items()}


class StripLight(HearthEntity[Strip], LightEntity):
    """During an effect, colour and brightness are those that follow it."""

    _attr_color_mode = ColorMode.RGB
    _attr_supported_color_modes = {ColorMode.RGB}  # noqa: RUF012
    _attr_supported_features = LightEntityFeature.EFFECT | LightEntityFeature.TRANSITION
    _attr_effect_list = list(_EFFECTS)  # noqa: RUF012

    @property
    @override
    def is_on(self) -> bool:
        """Return whether the strip is lit."""
        return self.part.state.on

    @property
    @override
    def rgb_color(self) -> Color:
        """Return the colour."""
        return self.part.state.color

    @property
    @override
    def brightness(self) -> int:
        """Return the brightness."""
        return self.part.state.brightness

    @property
    @override
    def effect(self) -> str | None:
        """Return the effect; None for a program that we do not know."""
        return _NAMES.get(self.part.state.program)

    @translate_errors
    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        """Switch on, or change the colour, the brightness or the effect."""
        await self.part.async_turn_on(
            kwargs.get(ATTR_RGB_COLOR),
            kwargs.get(ATTR_BRIGHTNESS),
            read_effect(kwargs.get(ATTR_EFFECT), _EFFECTS),
            kwargs.get(ATTR_TRANSITION, 0),
        )

    @translate_errors
    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        """Switch off."""
        await self.part.async_turn_off(kwargs.get(ATTR_TRANSITION, 0))


STRIP = (Light[Strip](key="light", translation_key="strip", name=None),)

TABLE = Table(StripLight, {Strip: STRIP})
