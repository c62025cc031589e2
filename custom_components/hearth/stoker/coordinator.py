"""Poll a Stoker, and hand each reading to its probes and blowers."""

import asyncio
from datetime import timedelta
from functools import partial
from typing import override

from homeassistant.const import CONF_SCAN_INTERVAL
from homeassistant.core import HomeAssistant

from ..core.connection import retry_delay
from ..core.coordinator import HearthConfigEntry, HearthCoordinator
from ..core.storage import Records
from ..protocols.errors import DeviceError
from ..protocols.stoker import BlowerReading, ProbeReading, Snapshot
from .blower import Blower
from .connection import Connection
from .const import DEFAULT_SCAN_INTERVAL_S
from .controller import Controller
from .cook import Cook
from .log.recorder import CookLog
from .manual import Ending, ManualMode
from .probe import Probe
from .wiring import Wiring


class StokerCoordinator(HearthCoordinator):
    """Makes a part for whatever is plugged in."""

    def __init__(self, hass: HomeAssistant, entry: HearthConfigEntry) -> None:
        self._interval_s = entry.options.get(
            CONF_SCAN_INTERVAL, DEFAULT_SCAN_INTERVAL_S
        )
        super().__init__(hass, entry, self._interval_s)
        self.connection = Connection(self.context, self._async_publish)
        self._wiring = Wiring()
        self._manual = ManualMode(self.context, self.connection, self._wiring)
        self.connection.safeguards.append(self._manual.async_safeguard)
        self.controller = Controller(self.context, self.connection, self._manual)
        self._cook = Cook(self.context, self.connection, lambda: self.probes)
        self.log = CookLog(self.context)

    @property
    def probes(self) -> list[Probe]:
        """Every known probe, plugged in or not."""
        return [part for part in self.data.values() if isinstance(part, Probe)]

    @property
    def blowers(self) -> list[Blower]:
        """Every known blower, plugged in or not."""
        return [part for part in self.data.values() if isinstance(part, Blower)]

    @override
    async def async_load(self) -> None:
        """Make the known parts, and take up the cook that was being logged."""
        await super().async_load()
        await self.log.async_load()

    @override
    def load_parts(self, records: Records) -> None:
        """Add the controller, and the probes and blowers that were there last time."""
        self.add_part(self.controller, records.get(self.controller.key))
        for key, record in records.items():
            if record.get("kind") == Probe.model:
                self.add_part(self._make(ProbeReading(key, key)), record)
            elif record.get("kind") == Blower.model:
                self.add_part(self._make(BlowerReading(key, key)), record)
        self._wiring.known_blowers = [blower.key for blower in self.blowers]

    def _make(self, reading: ProbeReading | BlowerReading) -> Probe | Blower:
        shared = self.context, self.connection, self._manual, self.controller.device_id
        if isinstance(reading, ProbeReading):
            return Probe(reading, *shared, self._wiring)
        return Blower(reading, *shared)

    @override
    async def async_start(self) -> None:
        """Poll, and end any manual mode that a crash has left on."""
        self._manual.watch()
        await super().async_start()

    @override
    async def async_stop(self) -> None:
        """Leave the Stoker in charge of its blowers, and its settings saved."""
        self._cook.stop()
        await self.connection.async_close(
            partial(self._manual.async_enforce, Ending.STOPPED)
        )
        self._manual.stop()
        await self.log.async_stop()

    @override
    async def async_poll(self) -> None:
        """Read the Stoker."""
        connection, interval_s = self.connection, self._interval_s
        try:
            async with connection.lock:
                was_away = connection.snapshot is None
                await connection.async_read()
                await self.controller.async_follow_up(was_away=was_away)
                await self._cook.async_act()
        except DeviceError as err:
            if not self.running:
                return
            await connection.async_missed(err)
            self._cook.watch()
            self.controller.refresh()
            interval_s = retry_delay(connection.misses)
        self.update_interval = timedelta(seconds=interval_s)

    async def _async_publish(self, snapshot: Snapshot | None) -> None:
        if snapshot:
            for readings in (snapshot.blowers, snapshot.probes):
                for key, reading in readings.items():
                    if key not in self.data:
                        self.add_part(self._make(reading))
                        await asyncio.sleep(0)  # Each brings a dozen entities.
            self._wiring.known_blowers = [blower.key for blower in self.blowers]
            self._wiring.follow(snapshot)
        foods = [probe for probe in self.probes if probe.is_food]
        pits = [probe for probe in self.probes if not probe.is_food]
        now = self.now()
        for component in self.blowers + pits:
            component.follow(snapshot)
        self._wiring.pit_readings = [r for pit in pits if (r := pit.pit.reading(now))]
        self._wiring.awaited = {
            key for pit in pits for key in pit.pit.scheduler.awaited
        }
        for food in foods:
            food.follow(snapshot)
        self._cook.follow(answered=snapshot is not None)
        self.log.follow(self.probes if snapshot else None)
        self.controller.refresh()
