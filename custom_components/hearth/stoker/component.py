"""What a Stoker's probes and blowers share."""

from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import TYPE_CHECKING, Any, override

from ..core.part import Part
from ..protocols.stoker import BlowerReading, Changes, ProbeReading, Snapshot

if TYPE_CHECKING:
    from .coordinator import StokerCoordinator

MANUFACTURER = "Rock's Bar-B-Que"
_TOLERANCE_C = 0.3  # Half a degree F: what a Stoker that keeps whole ones would lose.


class Component[ReadingT: (ProbeReading, BlowerReading)](Part):
    """Something plugged into a Stoker. Its key is its OneWire ID."""

    manufacturer = MANUFACTURER
    coordinator: StokerCoordinator

    def __init__(self, coordinator: StokerCoordinator, reading: ReadingT) -> None:
        super().__init__(coordinator, reading.id, reading.name)
        self.reading: ReadingT = reading
        self._present = False

    @property
    @override
    def available(self) -> bool:
        return self._present

    @property
    @override
    def removable(self) -> bool:
        return not self._present

    @abstractmethod
    def find(self, snapshot: Snapshot) -> ReadingT | None:
        """Return this component's reading, if it is plugged in."""

    def follow(self, snapshot: Snapshot | None) -> None:
        """Take in a poll, or the loss of the Stoker."""
        reading = self.find(snapshot) if snapshot else None
        self._present = reading is not None
        if reading:
            self.take(reading)
        self.refresh()

    def take(self, reading: ReadingT) -> None:
        """Take in a reading."""
        self.reading = reading
        if reading.name != self.name:
            self.name = reading.name
            self.register()
            self.save()

    async def async_change(self, changes: Changes) -> None:
        """Make changes that need no check against the other settings."""
        async with self.coordinator.turns:
            await self.coordinator.async_change(self, changes)

    def shows(self, changes: Changes) -> bool:
        """Return whether the last reading has these changes in it."""

        def same(actual: Any, wanted: Any) -> bool:
            if isinstance(actual, float):
                return bool(abs(actual - wanted) <= _TOLERANCE_C)
            return bool(actual == wanted)

        return self._present and all(
            same(getattr(self.reading, field), value)
            for field, value in changes.items()
        )

    @override
    def register(self, **details: Any) -> None:
        controller = self.coordinator.controller
        super().register(serial_number=self.key, via_device_id=controller.device_id)

    @override
    def dump(self) -> dict[str, Any]:
        return {"kind": self.model, "name": self.name}

    @override
    def restore(self, record: Mapping[str, Any]) -> None:
        self.name = str(record["name"])
        self.reading = replace(self.reading, name=self.name)

    @override
    def diagnostics(self) -> dict[str, Any]:
        return {"reading": asdict(self.reading)}
