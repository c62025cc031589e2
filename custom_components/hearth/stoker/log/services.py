"""The cook log's actions. Unfinished: there are none yet."""

from collections.abc import Callable

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant

from .recorder import CookLog


def setup_log(
    hass: HomeAssistant, log_of: Callable[[ConfigEntry], CookLog | None]
) -> None:
    """Register the actions and the download."""
