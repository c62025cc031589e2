"""A Stoker's blower."""

from typing import override

from ..core.errors import RefusedError
from ..protocols.stoker import BlowerReading, Changes, Snapshot
from .component import Component


class Blower(Component[BlowerReading]):
    """A blower."""

    model = "Blower"

    @override
    def find(self, snapshot: Snapshot) -> BlowerReading | None:
        return snapshot.blowers.get(self.key)

    @override
    def shown(self) -> object:
        return self.reading

    async def async_set_duty_limits(self, **limit: int) -> None:
        """Set the `minimum` or the `maximum` duty cycle."""
        async with self.connection.lock_and_refresh():
            limits = self.reading.duty_limits._replace(**limit)
            await self.connection.async_change(self.key, Changes(duty_limits=limits))

    async def async_switch(self, on: bool) -> None:
        """Switch the blower, in manual mode."""
        connection = self.connection
        async with connection.lock:
            await connection.async_read()  # Which may end manual mode.
            if not self._manual.active:
                raise RefusedError("not_in_manual_mode")
            if on:
                await self._manual.async_take_charge(self.key)  # Whoever began it.
            await connection.async_change(self.key, Changes(on=on), save=False)


def blower_effort(blower: BlowerReading | None, *, has_duty: bool) -> float:
    """Return the share of its allowed maximum that a blower is working at."""
    if blower is None or not blower.blowing:
        return 0
    if not has_duty:
        return 1  # HTTP tells only whether it is on at this instant.
    return min(1, blower.duty / max(1, blower.duty_limits.maximum))
