"""A relay's LED."""

from typing import Any, override

from homeassistant.components.light import (
    ATTR_EFFECT,
    ATTR_HS_COLOR,
    EFFECT_OFF,
    LightEntity,
)
from homeassistant.components.light.const import ColorMode, LightEntityFeature
from homeassistant.const import EntityCategory

from ...core.entities.light import Light, read_effect
from ...core.entity import HearthEntity, Table
from ...core.errors import translate_errors
from ...protocols.coheat import LedColor, LedPattern
from ..relay import Relay

_HUES = {LedColor.RED: 0, LedColor.BOTH: 60, LedColor.GREEN: 120}
_EFFECTS = {
    EFFECT_OFF: LedPattern.STEADY,
    "Single flash": LedPattern.SINGLE_FLASH,
    "Double flash": LedPattern.DOUBLE_FLASH,
}
_NAMES = {pattern: name for name, pattern in _EFFECTS.items()}
_PALE = 25


def _nearest(hue: float, saturation: float) -> LedColor:
    if saturation < _PALE:
        return LedColor.BOTH
    return min(_HUES, key=lambda color: abs((hue - _HUES[color] + 180) % 360 - 180))


class RelayLed(HearthEntity[Relay], LightEntity):
    """Red, green, or both for yellow; any other colour becomes the nearest of those."""

    _attr_color_mode = ColorMode.HS
    _attr_supported_color_modes = {ColorMode.HS}  # noqa: RUF012
    _attr_supported_features = LightEntityFeature.EFFECT
    _attr_effect_list = list(_EFFECTS)  # noqa: RUF012
    _attr_brightness = 255  # It cannot be dimmed.

    @property
    @override
    def is_on(self) -> bool:
        """Return whether the LED has time left."""
        return self.part.led.until is not None

    @property
    @override
    def hs_color(self) -> tuple[float, float]:
        """Return the colour."""
        return _HUES[self.part.led.color], 100

    @property
    @override
    def effect(self) -> str:
        """Return the pattern."""
        return _NAMES[self.part.led.pattern]

    @translate_errors
    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        """Light the LED for its duration."""
        led, color = self.part.led, kwargs.get(ATTR_HS_COLOR)
        self.part.set_led(
            _nearest(*color) if color else led.color,
            read_effect(kwargs.get(ATTR_EFFECT), _EFFECTS) or led.pattern,
            self.part.room.settings.led_seconds,
        )

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        """Put the LED out."""
        self.part.set_led(self.part.led.color, self.part.led.pattern, None)


# With a category, no area action or voice assistant takes it for a room light.
# The device class is our own: by it, the editor offers `light_led` for relays alone.
RELAY = (
    Light[Relay](
        key="led",
        translation_key="led",
        device_class="led",
        entity_category=EntityCategory.CONFIG,
    ),
)

TABLE = Table(RelayLed, {Relay: RELAY})
