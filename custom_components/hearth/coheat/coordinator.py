"""Run a hub's driver, which pushes to the hub and its relays."""

import asyncio
from functools import partial
from typing import override

from homeassistant.config_entries import ConfigSubentry
from homeassistant.const import CONF_DEVICE
from homeassistant.core import HomeAssistant

from ..core.coordinator import HearthConfigEntry, HearthCoordinator
from ..core.storage import Records
from .follows import leader_of
from .hub import Hub
from .port import async_open
from .relay import Relay


class CoheatCoordinator(HearthCoordinator):
    """Has no interval of its own: the driver's scheduler decides when to poll."""

    def __init__(self, hass: HomeAssistant, entry: HearthConfigEntry) -> None:
        super().__init__(hass, entry)
        opener = partial(async_open, entry.data[CONF_DEVICE])
        self.hub = Hub(
            self.context, opener, self._hub_came_or_went, self._house_changed
        )
        self._driving: asyncio.Task[None] | None = None

    @property
    def relays(self) -> list[Relay]:
        """Every relay."""
        return [part for part in self.data.values() if isinstance(part, Relay)]

    @override
    def load_parts(self, records: Records) -> None:
        """Add the hub."""
        self.add_part(self.hub, records.get(self.hub.key))

    @override
    def create_part(self, subentry: ConfigSubentry) -> Relay:
        """Make a relay."""
        return Relay(self.context, subentry, self.hub)

    @override
    def parts_changed(self) -> None:
        """Put each relay in its own room, or in the one that it follows."""
        relays = {relay.key: relay for relay in self.relays}
        follows = {key: relay.follows for key, relay in relays.items()}
        rooms: dict[str, list[Relay]] = {key: [] for key in relays}
        for key, relay in relays.items():
            leader = leader_of(key, follows)
            rooms[leader].insert(0 if leader == key else len(rooms[leader]), relay)
            relay.join(relays[leader].own_room)
        for key, members in rooms.items():
            relays[key].own_room.set_radiators(members)
            for follower in members[1:]:
                follower.add_entities()

    def _house_changed(self) -> None:
        for relay in self.relays:
            relay.own_room.update()

    def _hub_came_or_went(self) -> None:
        for relay in self.relays:
            relay.forget_readings()
        self.context.create_task(self.async_show_all())

    @override
    async def async_start(self) -> None:
        """Start the driver, without waiting for a hub that takes seconds to boot."""
        self._driving = self.context.create_task(self.hub.driver.run())
        self.hub.house.start()
        await super().async_start()

    @override
    async def async_stop(self) -> None:
        """Switch the boiler off and close the port. The valves stay where they are."""
        await self.hub.house.async_stop()
        if self._driving:
            if not self._driving.cancelling():
                self._driving.cancel()
            await asyncio.wait([self._driving])
