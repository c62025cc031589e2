"""Manual mode, in which nothing but this module keeps a blower from feeding a fire."""

import asyncio
from datetime import datetime
from enum import StrEnum

from homeassistant.core import CALLBACK_TYPE, callback
from homeassistant.helpers.event import async_call_later

from ..const import LOGGER
from ..core.errors import RefusedError
from ..core.part import EntryContext
from ..core.repairs import Repairs
from ..core.storage import SETTING_DELAY_S
from ..core.units import format_difference
from ..protocols.errors import DeviceError
from ..protocols.stoker import CommandFailedError, ProbeReading, Snapshot, commands
from .connection import Connection
from .const import CONF_MANUAL_MINUTES, CONTROLLER, DEFAULT_MANUAL_MINUTES
from .wiring import Wiring

OVERSHOOT_C = 25
_WATCH_S = 4  # Just under the default poll, which it then replaces.
STUCK = "manual_mode_stuck"
KIND = "manual_mode_ended"


class Ending(StrEnum):
    """Why we ended manual mode, as the key of the alert that says so."""

    TIME_LIMIT = "manual_mode_time_limit"
    OVERHEATED = "manual_mode_overheated"
    PROBE_LOST = "manual_mode_probe_lost"
    INTERRUPTED = "manual_mode_interrupted"
    STOPPED = "manual_mode_stopped"


class ManualMode:
    """Holds the duty to end manual mode. Callers hold the connection's lock.

    The duty is on disk before the mode begins, and is dropped only once the Stoker has
    confirmed the end, so that neither a crash nor a lost connection can lose it.
    """

    def __init__(
        self, context: EntryContext, connection: Connection, wiring: Wiring
    ) -> None:
        self.must_end = False
        self._context = context
        self._connection = connection
        self._wiring = wiring
        self._repairs = Repairs(context.hass, context.entry.entry_id, CONTROLLER)
        for ending in Ending:
            self._repairs.clear(ending)  # Release 0.1 left these as repairs.
        self._begun_on: int | None = None  # Which socket; None if found on disk.
        self._pits: dict[str, str] = {}  # Each probe's ID, with its last blower's.
        self._due: Ending | None = None  # The first reason stands until the end.
        self._warned = False
        self._cancel_timer: CALLBACK_TYPE | None = None
        self._watching: asyncio.Task[None] | None = None

    @property
    def active(self) -> bool:
        """Whether the Stoker is in manual mode. Without a probe, it does not say."""
        snapshot = self._connection.snapshot
        if snapshot is None or snapshot.manual_mode is None:
            return self.must_end
        return snapshot.manual_mode

    async def async_start(self) -> None:
        """Enter manual mode. Asking again does not extend the time limit."""
        await self._connection.async_read()
        was_active = self.active
        await self.async_take_charge()
        try:
            await self._connection.binary.execute(commands.set_manual_mode(True))
        except CommandFailedError:
            if not was_active:
                self._release()
            raise

    async def async_take_charge(self, starting: str | None = None) -> None:
        """Take on the duty, just after a reading; perhaps for `starting` a blower."""
        context = self._context
        if not self.must_end:
            self._pits = {}
        self._note_pits()
        if pit := self._overheated(starting):
            raise RefusedError("pit_too_hot", name=pit.name)
        if self.must_end:
            return
        self.must_end = True
        self._begun_on = self._connection.binary.connection
        options = context.entry.options
        limit_s = 60 * options.get(CONF_MANUAL_MINUTES, DEFAULT_MANUAL_MINUTES)
        self._cancel_timer = async_call_later(context.hass, limit_s, self._expire)
        for ending in Ending:
            context.alerts.end(CONTROLLER, ending)
        self.watch()
        await context.storage.async_save()

    async def async_safeguard(self, pits_seen: bool) -> bool:
        """End our manual mode if a reading has failed, or shows a danger."""
        return await self.async_enforce(None if pits_seen else Ending.INTERRUPTED)

    async def async_enforce(self, ending: Ending | None = None) -> bool:
        """End our manual mode for this reason, or for any in the last reading.

        Return whether it was ended.
        """
        if not self.must_end:
            return False
        self._note_pits()
        self._due = self._due or ending or self._danger()
        # A mode that does not show is ended too, in case the Stoker is only slow.
        if self.active and not self._due:
            return False
        try:
            await self.async_end()
        except DeviceError:
            self._warn()
            raise
        return True

    async def async_end(self) -> None:
        """Switch the blowers off and leave manual mode, whoever began it."""
        snapshot, name = self._connection.snapshot, self._context.entry.title
        await self._connection.binary.end_manual_mode(
            snapshot.blowers if snapshot else self._wiring.known_blowers
        )
        if self._due:
            LOGGER.warning("Ended manual mode on %s: %s", name, self._due)
            alerts = self._context.alerts
            overshoot = format_difference(self._context.hass, OVERSHOOT_C)
            alerts.begin(
                CONTROLLER, self._due, kind=KIND, name=name, overshoot=overshoot
            )
        self._release()

    def watch(self) -> None:
        """Keep polling while the duty stands, whatever the polling options say."""
        if self._watching is None or self._watching.done():
            self._watching = self._context.create_task(self._async_watch())

    def stop(self) -> None:
        """Stop the time limit and the watch."""
        self._stop_timer()
        if self._watching:
            self._watching.cancel()

    @property
    def _seen(self) -> Snapshot:
        return self._connection.real_snapshot

    def _danger(self) -> Ending | None:
        if self._begun_on is None:
            return Ending.INTERRUPTED if self.active else None
        if self._begun_on != self._connection.binary.connection:
            return Ending.INTERRUPTED
        if self._pits.keys() - self._seen.probes.keys():
            return Ending.PROBE_LOST
        return Ending.OVERHEATED if self._overheated() else None

    def _note_pits(self) -> None:
        # A probe that loses its blower stays, as the blower runs on at the same fire.
        for probe in self._seen.probes.values():
            if probe.blower_id:
                self._pits[probe.id] = probe.blower_id

    def _overheated(self, starting: str | None = None) -> ProbeReading | None:
        running = {starting} | {b.id for b in self._seen.blowers.values() if b.blowing}
        for pit in self._seen.probes.values():
            blower_id = self._pits.get(pit.id)
            too_hot = (pit.temperature or 0) - pit.target >= OVERSHOOT_C
            # A pit that is off and left alone may take hours to cool, and is no danger.
            if blower_id and too_hot and (pit.has_target or blower_id in running):
                return pit
        return None

    async def _async_watch(self) -> None:
        while self.must_end:
            await asyncio.sleep(_WATCH_S)
            await self._context.poll()

    @callback
    def _expire(self, _now: datetime) -> None:
        self._cancel_timer = None
        self._due = self._due or Ending.TIME_LIMIT
        self._context.create_task(self._context.poll())

    def _warn(self) -> None:
        if not self._warned:
            self._warned = True
            name = self._context.entry.title
            LOGGER.warning("Could not end manual mode on %s: check the fire", name)
            self._repairs.announce(STUCK, name=name, outlives_entry=True)
            self._context.alerts.begin(
                CONTROLLER,
                STUCK,
                kind=KIND,
                repeat=True,
                outlives_entry=True,
                name=name,
            )

    def _release(self) -> None:
        self.must_end = self._warned = False
        self._due = None
        self._stop_timer()
        self._repairs.clear(STUCK)
        self._context.alerts.end(CONTROLLER, STUCK)
        self._context.storage.save_within(SETTING_DELAY_S)

    def _stop_timer(self) -> None:
        if self._cancel_timer:
            self._cancel_timer()
            self._cancel_timer = None
