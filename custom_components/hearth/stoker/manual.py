"""Manual mode, in which nothing but this module keeps a blower from feeding a fire."""

import asyncio
from datetime import datetime
from enum import StrEnum
from typing import TYPE_CHECKING

from homeassistant.core import CALLBACK_TYPE, callback
from homeassistant.helpers.event import async_call_later

from ..const import LOGGER
from ..core.errors import RefusedError
from ..protocols.errors import DeviceError
from ..protocols.stoker import CommandFailedError, commands
from .const import CONF_MANUAL_MINUTES, DEFAULT_MANUAL_MINUTES

if TYPE_CHECKING:
    from .controller import Controller
    from .probe import Probe

OVERSHOOT_C = 25
_WATCH_S = 4  # Just under the default poll, which it then replaces.
STUCK = "manual_mode_stuck"


class Ending(StrEnum):
    """Why we ended manual mode, as the key of the repair that says so."""

    TIME_LIMIT = "manual_mode_time_limit"
    OVERHEATED = "manual_mode_overheated"
    PROBE_LOST = "manual_mode_probe_lost"
    INTERRUPTED = "manual_mode_interrupted"
    STOPPED = "manual_mode_stopped"


class ManualMode:
    """Holds the duty to end manual mode. Callers have a turn on the connection.

    The duty is on disk before the mode begins, and is dropped only once the Stoker has
    confirmed the end, so that neither a crash nor a lost connection can lose it.
    """

    def __init__(self, controller: Controller) -> None:
        self.owed = False
        self._controller = controller
        self._coordinator = controller.coordinator
        self._connection: int | None = None  # None for a duty that was found on disk.
        self._pits: dict[Probe, str] = {}  # Each with its last blower's ID.
        self._due: Ending | None = None  # The first reason stands until the end.
        self._warned = False
        self._cancel_timer: CALLBACK_TYPE | None = None
        self._watching: asyncio.Task[None] | None = None

    @property
    def active(self) -> bool:
        """Whether the Stoker is in manual mode. Without a probe, it does not say."""
        snapshot = self._coordinator.snapshot
        if snapshot is None or snapshot.manual_mode is None:
            return self.owed
        return snapshot.manual_mode

    async def async_start(self) -> None:
        """Enter manual mode. Asking again does not extend the time limit."""
        await self._coordinator.async_read()
        was_active = self.active
        await self.async_take_charge()
        try:
            await self._coordinator.binary.execute(commands.set_manual_mode(True))
        except CommandFailedError:
            if not was_active:
                self._release()
            raise

    async def async_take_charge(self, starting: str | None = None) -> None:
        """Take on the duty, just after a reading; perhaps for `starting` a blower."""
        coordinator = self._coordinator
        if not self.owed:
            self._pits = {}
        self._note_pits()
        if pit := self._overheated(starting):
            raise RefusedError("pit_too_hot", name=pit.name)
        if self.owed:
            return
        self.owed = True
        self._connection = coordinator.binary.connection
        options = coordinator.config_entry.options
        limit_s = 60 * options.get(CONF_MANUAL_MINUTES, DEFAULT_MANUAL_MINUTES)
        self._cancel_timer = async_call_later(coordinator.hass, limit_s, self._expire)
        for ending in Ending:
            self._controller.issues.clear(ending)
        self.watch()
        await coordinator.storage.async_save()

    async def async_enforce(self, ending: Ending | None = None) -> bool:
        """End our manual mode for this reason, or for any in the last reading.

        Return whether it was ended.
        """
        if not self.owed:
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
        coordinator, name = self._coordinator, self._controller.name
        snapshot = coordinator.snapshot
        known = [blower.key for blower in coordinator.blowers]
        await coordinator.binary.end_manual_mode(
            snapshot.blowers if snapshot else known
        )
        if self._due:
            LOGGER.warning("Ended manual mode on %s: %s", name, self._due)
            self._controller.issues.announce(self._due, name=name)
        self._release()

    def watch(self) -> None:
        """Keep polling while the duty stands, whatever the polling options say."""
        if self._watching is None or self._watching.done():
            self._watching = self._controller.create_task(self._async_watch())

    def stop(self) -> None:
        """Stop the time limit and the watch."""
        self._stop_timer()
        if self._watching:
            self._watching.cancel()

    def _danger(self) -> Ending | None:
        if self._connection is None:
            return Ending.INTERRUPTED if self.active else None
        if self._connection != self._coordinator.binary.connection:
            return Ending.INTERRUPTED
        if not all(pit.available for pit in self._pits):
            return Ending.PROBE_LOST
        return Ending.OVERHEATED if self._overheated() else None

    def _note_pits(self) -> None:
        # A probe that loses its blower stays, as the blower runs on at the same fire.
        for probe in self._coordinator.probes:
            if probe.available and (blower_id := probe.reading.blower_id):
                self._pits[probe] = blower_id

    def _overheated(self, starting: str | None = None) -> Probe | None:
        running = {starting} | {b.key for b in self._coordinator.blowers if b.blowing}
        for pit, blower_id in self._pits.items():
            excess = (pit.reading.temperature or 0) - pit.reading.target
            # A pit that is off and left alone may take hours to cool, and is no danger.
            if excess >= OVERSHOOT_C and (pit.has_target or blower_id in running):
                return pit
        return None

    async def _async_watch(self) -> None:
        while self.owed:
            await asyncio.sleep(_WATCH_S)
            await self._coordinator.async_refresh()

    @callback
    def _expire(self, _now: datetime) -> None:
        self._cancel_timer = None
        self._due = self._due or Ending.TIME_LIMIT
        self._controller.create_task(self._coordinator.async_refresh())

    def _warn(self) -> None:
        if not self._warned:
            self._warned = True
            name = self._controller.name
            LOGGER.warning("Could not end manual mode on %s: check the fire", name)
            self._controller.issues.announce(STUCK, name=name)

    def _release(self) -> None:
        self.owed = self._warned = False
        self._due = None
        self._stop_timer()
        self._controller.issues.clear(STUCK)
        self._controller.save()

    def _stop_timer(self) -> None:
        if self._cancel_timer:
            self._cancel_timer()
            self._cancel_timer = None
