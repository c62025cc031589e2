"""Poll a Stoker, and confirm each change by reading it back."""

import asyncio
import math
from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager, suppress
from datetime import timedelta
from typing import Any, override

from homeassistant.const import CONF_HOST, CONF_PORT, CONF_SCAN_INTERVAL
from homeassistant.core import HomeAssistant
from homeassistant.helpers.aiohttp_client import async_get_clientsession

from ..core.connection import MISSES_TO_OUTAGE, Outage, Turns, retry_delay
from ..core.coordinator import HearthConfigEntry, HearthCoordinator
from ..core.storage import Records
from ..protocols.errors import DeviceError, InvalidValueError, NotAppliedError
from ..protocols.stoker import (
    MIN_SETTING_C,
    BinaryOnlyError,
    BlowerReading,
    Changes,
    ProbeReading,
    Snapshot,
    StokerClient,
    StokerHttpClient,
    Unit,
)
from .blower import Blower, choices
from .component import Component
from .const import CONF_HTTP_ONLY, CONF_HTTP_PORT, CONF_UNIT, DEFAULT_SCAN_INTERVAL_S
from .controller import Controller
from .manual import Ending
from .probe import Probe

_SECOND_LOOK_S = 0.5
_FRESH_S = 6  # The default poll is always fresh enough to decide by.


def _only_pit(snapshot: Snapshot) -> float | None:
    """Return the pit's temperature. With two alight, the meat may be in either."""
    pits = [probe for probe in snapshot.probes.values() if probe.blower_id]
    pits = [pit for pit in pits if pit.target > MIN_SETTING_C] or pits
    return pits[0].temperature if len(pits) == 1 else None


class StokerCoordinator(HearthCoordinator):
    """Whoever talks to the Stoker first takes one of its `turns`."""

    def __init__(self, hass: HomeAssistant, entry: HearthConfigEntry) -> None:
        self._interval_s = entry.options.get(
            CONF_SCAN_INTERVAL, DEFAULT_SCAN_INTERVAL_S
        )
        super().__init__(hass, entry, self._interval_s)
        data = entry.data
        self.unit = Unit(data[CONF_UNIT])
        self.client = (
            StokerHttpClient(
                async_get_clientsession(hass), data[CONF_HOST], data[CONF_HTTP_PORT]
            )
            if data[CONF_HTTP_ONLY]
            else StokerClient(data[CONF_HOST], data[CONF_PORT], self.unit)
        )
        self.turns = Turns()
        self.snapshot: Snapshot | None = None  # None while the Stoker is away.
        self.blower_choices = choices(())
        self.pit_c: float | None = None  # Of the pit that all the food must be in.
        self._read_at = -math.inf
        self.misses = 0
        self.controller = Controller(self)
        self._outage = Outage(entry.title)

    @property
    def has_binary(self) -> bool:
        """Whether the Stoker is reached through its binary port."""
        return isinstance(self.client, StokerClient)

    @property
    def binary(self) -> StokerClient:
        """The client, for something that HTTP cannot do."""
        if not isinstance(self.client, StokerClient):
            raise BinaryOnlyError
        return self.client

    @property
    def probes(self) -> list[Probe]:
        """Every known probe, plugged in or not."""
        return [part for part in self.data.values() if isinstance(part, Probe)]

    @property
    def blowers(self) -> list[Blower]:
        """Every known blower, plugged in or not."""
        return [part for part in self.data.values() if isinstance(part, Blower)]

    @override
    def load_parts(self, records: Records) -> None:
        """Add the controller, and the probes and blowers that were there last time."""
        self.controller.load(records.get(self.controller.key))
        for key, record in records.items():
            if record.get("kind") == Probe.model:
                self.add_part(Probe(self, ProbeReading(key, key)), record)
            elif record.get("kind") == Blower.model:
                self.add_part(Blower(self, BlowerReading(key, key)), record)

    @override
    async def async_stop(self) -> None:
        """End our manual mode, save what is unsaved, and disconnect."""
        await self.turns.async_close()
        if self.has_binary:
            await self.controller.async_leave()
            self.binary.close()

    @override
    async def async_poll(self) -> None:
        """Read the Stoker. A miss or two is routine, and is not shown."""
        try:
            async with self.turns:
                was_away = self.snapshot is None
                await self.async_read()
                await self.controller.async_follow_up(was_away=was_away)
                for probe in self.probes:
                    await probe.async_restore_alarm()
        except DeviceError as err:
            self._missed(err)
        else:
            self.update_interval = timedelta(seconds=self._interval_s)

    @asynccontextmanager
    async def async_informed_turn(self) -> AsyncIterator[None]:
        """Take a turn for a change that depends on settings the keypad can alter."""
        async with self.turns:
            if self.now() - self._read_at > _FRESH_S:
                with suppress(DeviceError):  # Off must be tried in any case.
                    await self.async_read()
            yield

    async def async_read(self) -> None:
        """Read and publish, and keep the fire safe. The caller has a turn."""
        manual = self.controller.manual
        try:
            await self._async_take_reading()
        except DeviceError:
            if not await manual.async_enforce(Ending.INTERRUPTED):  # No pit is seen.
                raise
        else:
            if not await manual.async_enforce():
                return
        await self._async_take_reading()

    async def async_change(
        self, component: Component[Any], changes: Changes, *, lasting: bool = True
    ) -> None:
        """Make changes and read them back. The caller has a turn."""
        try:
            await self.client.change(component.key, changes)
        except InvalidValueError:
            lasting = False
            raise
        finally:
            # Also after a failure, since some or all of it may have been done.
            if lasting and self.has_binary:
                self.controller.save_soon()
        with suppress(DeviceError):
            await self.async_read()
            if component.shows(changes):
                return
        await asyncio.sleep(_SECOND_LOOK_S)
        await self.async_read()
        if not component.shows(changes):
            raise NotAppliedError

    def _missed(self, error: DeviceError) -> None:
        if not self.running:
            return
        self.misses += 1
        self.update_interval = timedelta(seconds=retry_delay(self.misses))
        if self.snapshot is None or self.misses >= MISSES_TO_OUTAGE:
            self._outage.begin(error)
            self._publish(None)
        else:
            self.controller.refresh()

    def _publish(self, snapshot: Snapshot | None) -> None:
        self.snapshot = snapshot
        if snapshot:
            self.misses, self._read_at = 0, self.now()
            self._outage.end()
            self.blower_choices = choices(snapshot.blowers.values())
            self.pit_c = _only_pit(snapshot)
        for blower in self.blowers:  # First, as a pit shows its blower's state.
            blower.follow(snapshot)
        for probe in self.probes:
            probe.follow(snapshot)
        self.controller.refresh()

    async def _async_take_reading(self) -> None:
        snapshot = await self.client.read()
        await self._async_discover(snapshot.blowers, Blower)
        await self._async_discover(snapshot.probes, Probe)
        self._publish(snapshot)

    async def _async_discover[T: (ProbeReading, BlowerReading)](
        self, readings: Mapping[str, T], kind: type[Component[T]]
    ) -> None:
        for key, reading in readings.items():
            if key not in self.data:
                self.add_part(kind(self, reading))
                await asyncio.sleep(0)  # Each brings a dozen entities.
