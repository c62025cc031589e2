"""The one way to a Stoker: take the lock, read, change and read back, save."""

import asyncio
import math
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager, suppress
from dataclasses import replace
from typing import Any

from homeassistant.const import CONF_HOST, CONF_PORT
from homeassistant.helpers.aiohttp_client import async_get_clientsession

from ..const import LOGGER
from ..core.connection import MISSES_TO_OUTAGE, DeviceLock, OutageLog
from ..core.part import EntryContext
from ..protocols.errors import DeviceError, InvalidValueError, NotAppliedError
from ..protocols.stoker import (
    BinaryOnlyError,
    Changes,
    CommandFailedError,
    Snapshot,
    StokerClient,
    StokerHttpClient,
    Unit,
    commands,
)
from .const import CONF_HTTP_ONLY, CONF_HTTP_PORT, CONF_UNIT
from .hold import Hold, changes_between

_SECOND_LOOK_S = 0.5
_FRESH_S = 6  # The default poll is always fresh enough to decide by.
_SAVE_AFTER_S = 8  # From the first change of a burst.
_TOLERANCE_C = 0.3  # Half a degree F: what a Stoker that keeps whole ones would lose.

# Is told whether a reading succeeded, and returns whether it has changed the Stoker.
type Safeguard = Callable[[bool], Awaitable[bool]]


class Connection:
    """Whoever talks to the Stoker holds `lock`, which no method here takes unasked."""

    def __init__(
        self,
        context: EntryContext,
        publish: Callable[[Snapshot | None], Awaitable[None]],
    ) -> None:
        data = context.entry.data
        self.unit = Unit(data[CONF_UNIT])
        self.client = (
            StokerHttpClient(
                async_get_clientsession(context.hass),
                data[CONF_HOST],
                data[CONF_HTTP_PORT],
            )
            if data[CONF_HTTP_ONLY]
            else StokerClient(data[CONF_HOST], data[CONF_PORT], self.unit)
        )
        self.lock = DeviceLock()
        self.safeguards: list[
            Safeguard
        ] = []  # Run after every reading, not only polls.
        self.snapshot: Snapshot | None = None  # None while the Stoker is away.
        self.holds: dict[str, Hold] = {}  # By probe.
        self.misses = 0
        self.unsaved = False
        self._context = context
        self._publish = publish
        self._read_at = -math.inf
        self._outage = OutageLog(context.entry.title)
        self._saver: asyncio.Task[None] | None = None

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
    def real_snapshot(self) -> Snapshot:
        """What is plugged in, as it would be if no pit's air were held."""
        seen = self.snapshot or Snapshot({}, {})
        held = {
            key: hold.real(seen.probes[key], seen)
            for key, hold in self.holds.items()
            if key in seen.probes
        }
        return replace(seen, probes=seen.probes | held)

    @asynccontextmanager
    async def lock_and_refresh(self) -> AsyncIterator[None]:
        """Take the lock for a change that depends on settings the keypad can alter."""
        async with self.lock:
            if self._context.now() - self._read_at > _FRESH_S:
                with suppress(DeviceError):  # Off must be tried in any case.
                    await self.async_read()
            yield

    async def async_read(self) -> None:
        """Read and publish; and again, if a safeguard has stepped in."""
        try:
            await self._async_read()
        except DeviceError:
            if not any([await safeguard(False) for safeguard in self.safeguards]):
                raise
        else:
            if not any([await safeguard(True) for safeguard in self.safeguards]):
                return
        await self._async_read()

    async def _async_read(self) -> None:
        self.snapshot = await self.client.read()
        self.misses, self._read_at = 0, self._context.now()
        self._outage.end()
        await self._publish(self.snapshot)

    async def async_missed(self, error: DeviceError) -> None:
        """Count a failed poll. A miss or two is routine, and is not shown."""
        self.misses += 1
        if self.snapshot is None or self.misses >= MISSES_TO_OUTAGE:
            self._outage.begin(error)
            self.snapshot = None
            await self._publish(None)

    async def async_change(
        self, component_id: str, changes: Changes, *, save: bool = True
    ) -> None:
        """Change a probe or a blower, and read the changes back."""
        try:
            await self.client.change(component_id, changes)
        except InvalidValueError:
            save = False
            raise
        finally:
            # Also after a failure, since some or all of it may have been done.
            if save and self.has_binary:
                self.save_soon()
        with suppress(DeviceError):
            await self.async_read()
            if self._shows(component_id, changes):
                return
        await asyncio.sleep(_SECOND_LOOK_S)
        await self.async_read()
        if not self._shows(component_id, changes):
            raise NotAppliedError

    def _shows(self, component_id: str, changes: Changes) -> bool:
        snapshot = self.snapshot or Snapshot({}, {})
        reading = snapshot.probes.get(component_id) or snapshot.blowers.get(
            component_id
        )
        return reading is not None and all(
            _same(getattr(reading, field), value) for field, value in changes.items()
        )

    def save_soon(self) -> None:
        """Have the Stoker's settings written to its flash, once for a whole burst."""
        self.unsaved = True
        if self._saver is None or self._saver.done():
            self._saver = self._context.create_task(self._async_save_burst())

    async def async_save(self) -> None:
        """Write the Stoker's settings to its flash, but never a hold of the air.

        A held pit has its real settings for the length of this one stream.
        """
        if self.holds:
            await self.async_read()  # The keypad may just have stepped in.
        stream = [commands.DB_SAVE]
        probes = self.real_snapshot.probes
        for key, hold in self.holds.items():
            if (real := probes.get(key)) is None:
                hold.in_flash = True
            else:
                held = hold.held(real)
                before = changes_between(held, real)
                stream[:0] = commands.for_changes(key, before, self.unit)
                if not hold.ending:
                    after = changes_between(real, held)
                    stream += commands.for_changes(key, after, self.unit)
                    hold.request.shown = False
        await self.binary.execute(*stream)
        self.unsaved = False

    async def _async_save_burst(self) -> None:
        while self.unsaved:
            await asyncio.sleep(_SAVE_AFTER_S)
            try:
                if self.unsaved and self.snapshot:
                    async with self.lock:
                        await self.async_save()
            except CommandFailedError as err:
                name = self._context.entry.title
                LOGGER.warning("%s did not save its settings: %s", name, err)
                return
            except DeviceError:
                continue

    async def async_close(self, leave_safe: Callable[[], Awaitable[object]]) -> None:
        """Refuse all others, have the last word, save what is unsaved, and hang up."""
        await self.lock.async_close()
        if self._saver:
            self._saver.cancel()
        for _ in range(2):  # The first try may find the connection stale.
            with suppress(DeviceError):
                await leave_safe()
            if self.unsaved:
                with suppress(DeviceError):
                    await self.async_save()
        if self.has_binary:
            self.binary.close()


def _same(actual: Any, wanted: Any) -> bool:
    if isinstance(actual, float):
        return bool(abs(actual - wanted) <= _TOLERANCE_C)
    return bool(actual == wanted)
