"""Poll a server's strips, each on its own connection."""

import asyncio
from typing import override

from homeassistant.config_entries import ConfigSubentry
from homeassistant.core import HomeAssistant

from ..core.connection import Outage
from ..core.coordinator import HearthConfigEntry, HearthCoordinator
from ..protocols.errors import DeviceError
from ..protocols.homecontroller import BadLoginError, BadTokenError
from .connection import Clients
from .const import POLL_S
from .strip import Strip

_WAIT_S = 0.4  # Short enough that a dead strip does not put off the next poll.


class HomeControllerCoordinator(HearthCoordinator):
    """Starts each strip's poll, and holds what concerns the whole server."""

    def __init__(self, hass: HomeAssistant, entry: HearthConfigEntry) -> None:
        super().__init__(hass, entry, POLL_S)
        self.clients = Clients(hass, entry.data)
        self.outage = Outage(entry.title)
        self.refusal: type[DeviceError] | None = None

    @override
    def create_part(self, subentry: ConfigSubentry) -> Strip:
        """Make a strip."""
        return Strip(self, subentry)

    @override
    async def async_poll(self) -> None:
        """Poll the strips that are due."""
        strips = [part for part in self.data.values() if isinstance(part, Strip)]
        if polls := [poll for strip in strips if (poll := strip.start_poll())]:
            await asyncio.wait(polls, timeout=_WAIT_S)

    def check_credentials(self, error: DeviceError) -> None:
        """If they were refused, ask for new ones. No strip tries the old ones again."""
        if isinstance(error, BadTokenError | BadLoginError):
            self.refusal = type(error)
            self.config_entry.async_start_reauth(self.hass)
