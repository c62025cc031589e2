"""A Stoker's blower."""

from collections import Counter
from collections.abc import Collection
from typing import override

from ..core.errors import RefusedError
from ..protocols.stoker import BlowerReading, Changes, Snapshot
from .component import Component

_NO_BLOWER = "none"


def choices(blowers: Collection[BlowerReading]) -> dict[str, str | None]:
    """Return the IDs that a probe can be given, each under a name of its own."""
    uses = Counter([_NO_BLOWER, *(blower.name for blower in blowers)])
    return {_NO_BLOWER: None} | {
        b.name if uses[b.name] == 1 else f"{b.name} ({b.id})": b.id for b in blowers
    }


class Blower(Component[BlowerReading]):
    """A blower."""

    model = "Blower"

    @property
    def blowing(self) -> bool:
        """Whether the blower is at work, or in a pause of its duty cycle."""
        return self.available and (self.reading.on or self.reading.duty > 0)

    @override
    def find(self, snapshot: Snapshot) -> BlowerReading | None:
        return snapshot.blowers.get(self.key)

    @override
    def shown(self) -> object:
        return self.reading

    async def async_set_duty_limits(self, **limit: int) -> None:
        """Set the `minimum` or the `maximum` duty cycle."""
        async with self.coordinator.async_informed_turn():
            limits = self.reading.duty_limits._replace(**limit)
            await self.coordinator.async_change(self, Changes(duty_limits=limits))

    async def async_switch(self, on: bool) -> None:
        """Switch the blower, in manual mode."""
        coordinator = self.coordinator
        manual = coordinator.controller.manual
        async with coordinator.turns:
            await coordinator.async_read()  # Which may end manual mode.
            if not manual.active:
                raise RefusedError("not_in_manual_mode")
            if on:
                await manual.async_take_charge(self.key)  # Whoever began the mode.
            await coordinator.async_change(self, Changes(on=on), lasting=False)
