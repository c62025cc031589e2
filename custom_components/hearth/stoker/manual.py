"""Manual mode, in which nothing but this module keeps a blower from feeding a fire."""

import asyncio
from datetime import datetime
from enum import StrEnum
from typing import TYPE_CHECKING

from homeassistant.core import CALLBACK_TYPE, callback
from homeassistant.helpers.event import async_call_later

from ..const import LOGGER
from ..errors import RefusedError
from ..protocols.stoker import commands
from .const import CONF_MANUAL_MINUTES, DEFAULT_MANUAL_MINUTES

if TYPE_CHECKING:
    from .controller import Controller
    from .probe import Probe

OVERSHOOT_C = 25
_WATCH_S = 5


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
        self._connection: int | None = None
        self._pits: list[Probe] = []
        self._expired = self._warned = False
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
        await self.async_take_charge()
        await self._coordinator.binary.execute(commands.set_manual_mode(True))

    async def async_take_charge(self) -> None:
        """Take on the duty to end manual mode."""
        coordinator = self._coordinator
        # The pits must be seen as they are now, and on the connection that will count.
        await coordinator.async_read()
        if pit := self._overheated():
            raise RefusedError("pit_too_hot", name=pit.name)
        if self.owed:
            return
        self.owed, self._expired = True, False
        self._connection = coordinator.binary.connection
        self._pits = [p for p in coordinator.probes if p.available and p.is_pit]
        options = coordinator.config_entry.options
        limit_s = 60 * options.get(CONF_MANUAL_MINUTES, DEFAULT_MANUAL_MINUTES)
        self._cancel_timer = async_call_later(coordinator.hass, limit_s, self._expire)
        for ending in Ending:
            self._controller.issues.clear(ending)
        self.watch()
        await coordinator.storage.async_save()

    async def async_check(self) -> bool:
        """After a reading, end manual mode if it must end; return whether it did."""
        if not self.owed:
            return False
        if ending := self._ending():
            await self.async_end(ending)
            return True
        if not self.active:  # Someone else has ended it, or it never began.
            self._release()
        return False

    async def async_end(self, ending: Ending | None) -> None:
        """Switch the blowers off and leave manual mode; with no `ending`, anyone's."""
        if ending and not self.owed:
            return
        coordinator = self._coordinator
        blowers = [blower.key for blower in coordinator.blowers]
        await coordinator.binary.end_manual_mode(blowers)
        self._release()
        if ending:
            LOGGER.warning("Ended manual mode on %s: %s", self._controller.name, ending)
            self._controller.issues.announce(ending, name=self._controller.name)

    def warn_if_owed(self) -> None:
        """Tell the user that a blower may be running out of our reach."""
        if self.owed and not self._warned:
            self._warned = True
            self._controller.issues.announce(
                "manual_mode_stuck", name=self._controller.name
            )

    def watch(self) -> None:
        """Keep polling while the duty stands, whatever the polling options say."""
        if self._watching is None or self._watching.done():
            self._watching = self._controller.create_task(self._async_watch())

    def stop(self) -> None:
        """Stop the time limit and the watch."""
        self._stop_timer()
        if self._watching:
            self._watching.cancel()

    def _ending(self) -> Ending | None:
        if self._expired:
            return Ending.TIME_LIMIT
        if self._connection != self._coordinator.binary.connection:
            return Ending.INTERRUPTED
        if self._overheated():
            return Ending.OVERHEATED
        if not all(pit.available for pit in self._pits):
            return Ending.PROBE_LOST
        return None

    def _overheated(self) -> Probe | None:
        for probe in self._coordinator.probes:
            reading = probe.reading
            # A pit that is off and left alone may take hours to cool, and is no danger.
            watched = probe.is_pit and (probe.has_target or probe.blowing)
            excess = (reading.temperature or 0) - reading.target
            if probe.available and watched and excess >= OVERSHOOT_C:
                return probe
        return None

    async def _async_watch(self) -> None:
        coordinator = self._coordinator
        while self.owed:
            await asyncio.sleep(_WATCH_S)
            if self.owed and coordinator.now() - coordinator.polled_at >= _WATCH_S - 1:
                await coordinator.async_poll()

    @callback
    def _expire(self, _now: datetime) -> None:
        self._cancel_timer = None
        self._expired = True
        self._controller.create_task(self._coordinator.async_poll())

    def _release(self) -> None:
        self.owed = self._warned = False
        self._stop_timer()
        self._controller.issues.clear("manual_mode_stuck")
        self._controller.save()

    def _stop_timer(self) -> None:
        if self._cancel_timer:
            self._cancel_timer()
            self._cancel_timer = None
