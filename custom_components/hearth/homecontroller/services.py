"""HomeController's action."""

import re

import probatio
from homeassistant.core import HomeAssistant, ServiceCall
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.typing import VolDictType

from ..core.errors import RefusedError
from ..core.services import register_light_action
from .strip import Strip

_DATA = "data"
_FIELDS: VolDictType = {probatio.Required(_DATA): cv.string}


def setup_services(hass: HomeAssistant) -> None:
    """Register the action."""
    register_light_action(hass, "interrupt_program", Strip, _FIELDS, _async_interrupt)


async def _async_interrupt(strip: Strip, call: ServiceCall) -> None:
    try:
        data = bytes.fromhex(re.sub(r"\b0[xX]|[\s,:-]", " ", call.data[_DATA]))
    except ValueError:
        raise RefusedError("invalid_hex") from None
    await strip.async_interrupt(data)
