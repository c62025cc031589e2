"""COHEAT's action."""

import probatio
from homeassistant.core import HomeAssistant, ServiceCall
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.typing import VolDictType

from ..core.services import register_light_action
from ..protocols.coheat import LED_STEP_S, MAX_LED_S, LedColor, LedPattern
from ..protocols.errors import in_range
from .relay import Relay

_COLOR, _PATTERN, _DURATION = "color", "pattern", "duration"
_COLORS = {color.name.lower(): color for color in LedColor if color}
_PATTERNS = {pattern.name.lower(): pattern for pattern in LedPattern}
_FIELDS: VolDictType = {
    probatio.Required(_COLOR): probatio.All(cv.slugify, probatio.In(list(_COLORS))),
    probatio.Optional(_PATTERN, default="steady"): probatio.All(
        cv.slugify, probatio.In(list(_PATTERNS))
    ),
    probatio.Optional(_DURATION): probatio.Coerce(float),
}


def setup_services(hass: HomeAssistant) -> None:
    """Register the action."""
    register_light_action(hass, "light_led", Relay, _FIELDS, _async_light_led)


async def _async_light_led(relay: Relay, call: ServiceCall) -> None:
    seconds = call.data.get(_DURATION, relay.room.settings.led_seconds)
    relay.set_led(
        _COLORS[call.data[_COLOR]],
        _PATTERNS[call.data[_PATTERN]],
        in_range(seconds, LED_STEP_S, MAX_LED_S),
    )
