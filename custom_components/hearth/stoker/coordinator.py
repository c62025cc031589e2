"""Poll a Stoker, and confirm each change by reading it back."""

import asyncio
import math
from collections.abc import Mapping
from datetime import timedelta
from typing import Any, override

from homeassistant.const import CONF_HOST, CONF_PORT, CONF_SCAN_INTERVAL
from homeassistant.core import HomeAssistant
from homeassistant.helpers.aiohttp_client import async_get_clientsession

from ..coordinator import HearthConfigEntry, HearthCoordinator
from ..link import MISSES_TO_OUTAGE, Outage, Turns, retry_delay
from ..protocols.errors import BadReplyError, DeviceError, InvalidValueError
from ..protocols.stoker import (
    BinaryOnlyError,
    BlowerReading,
    Changes,
    CommandFailedError,
    ProbeReading,
    Snapshot,
    StokerClient,
    StokerHttpClient,
    Unit,
)
from ..storage import Records
from .blower import Blower, choices
from .component import Component, NotAppliedError
from .const import CONF_HTTP_ONLY, CONF_HTTP_PORT, CONF_UNIT, DEFAULT_SCAN_INTERVAL_S
from .controller import Controller
from .manual import Ending
from .probe import Probe

_SECOND_LOOK_S = 0.5


class StokerCoordinator(HearthCoordinator):
    """Whoever talks to the Stoker first takes one of its `turns`."""

    def __init__(self, hass: HomeAssistant, entry: HearthConfigEntry) -> None:
        self._interval_s = entry.options.get(
            CONF_SCAN_INTERVAL, DEFAULT_SCAN_INTERVAL_S
        )
        super().__init__(hass, entry, self._interval_s)
        data = entry.data
        self.client = (
            StokerHttpClient(
                async_get_clientsession(hass), data[CONF_HOST], data[CONF_HTTP_PORT]
            )
            if data[CONF_HTTP_ONLY]
            else StokerClient(data[CONF_HOST], data[CONF_PORT], Unit(data[CONF_UNIT]))
        )
        self.turns = Turns()
        self.snapshot: Snapshot | None = None  # None while the Stoker is away.
        self.blower_choices = choices(())
        self.polled_at = -math.inf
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
        self.polled_at = self.now()
        try:
            async with self.turns:
                was_away = self.snapshot is None
                await self.async_read()
                await self.controller.async_follow_up(was_away=was_away)
        except DeviceError as err:
            self._missed(err)
        else:
            self.update_interval = timedelta(seconds=self._interval_s)

    async def async_read(self) -> None:
        """Read and publish, and keep the fire safe. The caller has a turn."""
        manual = self.controller.manual
        try:
            self._publish(await self.client.read())
        except BadReplyError, CommandFailedError:
            await manual.async_end(Ending.INTERRUPTED)  # We cannot see the pits.
            raise
        if await manual.async_check():
            self._publish(await self.client.read())

    async def async_change(
        self, component: Component[Any], changes: Changes, *, lasting: bool = True
    ) -> None:
        """Make changes and read them back. The caller has a turn."""
        try:
            await self.client.change(component.key, changes)
        except InvalidValueError, CommandFailedError:
            lasting = False
            raise
        finally:
            # Also when the reply was lost, since the change may have been made.
            if lasting and self.has_binary:
                self.controller.save_soon()
        await self.async_read()
        if not component.shows(changes):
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
            self.controller.manual.warn_if_owed()
            self._publish(None)
        else:
            self.controller.refresh()

    def _publish(self, snapshot: Snapshot | None) -> None:
        self.snapshot = snapshot
        if snapshot:
            self.misses = 0
            self._outage.end()
            # Replaced only when it differs, since each probe compares it in turn.
            if (latest := choices(snapshot.blowers.values())) != self.blower_choices:
                self.blower_choices = latest
            self._discover(snapshot.blowers, Blower)
            self._discover(snapshot.probes, Probe)
        for part in self.data.values():
            if isinstance(part, Component):
                part.follow(snapshot)
        self.controller.refresh()

    def _discover[T: (ProbeReading, BlowerReading)](
        self, readings: Mapping[str, T], kind: type[Component[T]]
    ) -> None:
        for key, reading in readings.items():
            if key not in self.data:
                self.add_part(kind(self, reading))
