"""Poll a server's strips, each on its own connection."""

import asyncio
from typing import override

from homeassistant.config_entries import ConfigSubentry
from homeassistant.core import HomeAssistant

from ..core.coordinator import HearthConfigEntry, HearthCoordinator
from .const import POLL_S
from .server import Server
from .strip import Strip

_WAIT_S = 0.4  # Short enough that a dead strip does not put off the next poll.


class HomeControllerCoordinator(HearthCoordinator):
    """Starts each strip's poll."""

    def __init__(self, hass: HomeAssistant, entry: HearthConfigEntry) -> None:
        super().__init__(hass, entry, POLL_S)
        self.server = Server(self.context)

    @override
    def create_part(self, subentry: ConfigSubentry) -> Strip:
        """Make a strip."""
        return Strip(self.context, subentry, self.server)

    @override
    async def async_poll(self) -> None:
        """Poll the strips that are due."""
        strips = [part for part in self.data.values() if isinstance(part, Strip)]
        if polls := [poll for strip in strips if (poll := strip.start_poll())]:
            await asyncio.wait(polls, timeout=_WAIT_S)
