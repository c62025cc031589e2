"""What a Stoker's probes and blowers share."""

from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any, override

from ..core.part import EntryContext, Part
from ..protocols.stoker import BlowerReading, Changes, ProbeReading, Snapshot
from .connection import Connection
from .manual import ManualMode

MANUFACTURER = "Rock's Bar-B-Que"


class Component[ReadingT: (ProbeReading, BlowerReading)](Part):
    """Something plugged into a Stoker. Its key is its OneWire ID."""

    manufacturer = MANUFACTURER

    def __init__(
        self,
        reading: ReadingT,
        context: EntryContext,
        connection: Connection,
        manual: ManualMode,
        via_device_id: str,
    ) -> None:
        super().__init__(context, reading.id, reading.name, via_device_id=via_device_id)
        self.connection = connection
        self._manual = manual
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
        async with self.connection.lock:
            await self.connection.async_change(self.key, changes)

    @override
    def register(self, **details: Any) -> None:
        super().register(serial_number=self.key)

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
