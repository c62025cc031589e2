"""Watch over a Stoker's cook: what takes more than one probe, or none at all."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from datetime import datetime

from homeassistant.core import CALLBACK_TYPE, callback
from homeassistant.helpers.event import async_call_later

from ..control.guard import OFFLINE_S, PitGuard, Status
from ..control.scheduler import Food
from ..core.connection import retry_delay
from ..core.part import EntryContext
from ..protocols.errors import DeviceError
from .connection import Connection
from .cook_alerts import CookAlerts
from .probe import Probe

# The longest times between polls, whatever the options say. Each is a little over an
# interval that can be chosen, so that it adds no poll to that.
_COOKING_S, _URGENT_S = 31.5, 6.5
_STARTING_S = 2 * 60  # After a power cut, the network may be the last to come back.


class Cook:
    """Keeps the statuses, the alerts and the targets in step with the readings."""

    def __init__(
        self,
        context: EntryContext,
        connection: Connection,
        probes: Callable[[], Sequence[Probe]],
    ) -> None:
        self._context = context
        self._connection = connection
        self._probes = probes
        self._alerts = CookAlerts(context)
        self._started = context.now()
        self._seen: float | None = None
        self._cancel_timer: CALLBACK_TYPE | None = None
        self._stopped = False

    def follow(self, *, answered: bool) -> None:
        """Decide, once the probes have taken in a poll or the loss of the Stoker."""
        now, probes = self._context.now(), self._probes()
        if answered:
            self._seen = now
        for probe in probes:
            if not probe.available:
                probe.take_nothing(unplugged=answered)
        guards = [probe.pit.guard for probe in probes if probe.pit.guard]
        foods = _foods(probes, guards)
        meats = [food.meat for food in foods.values()]
        began = min((guard.began_at for guard in guards), default=now)
        finished = not any(meat.cooking for meat in meats) and any(
            meat.finished and meat.done_at >= began for meat in meats
        )
        gone = not answered and self._gone(now, guards)

        for probe in probes:
            pit = probe.pit
            if pit.guard and probe.reading_valid:
                pit.scheduler.decide(now, probe.target, pit.guard, pit.settings, foods)
            pit.away = not answered and (pit.away or gone)
            pit.status = self._status(probe, finished=finished)
            watched = bool(guards) and probe.key in foods and not pit.away
            self._alerts.follow_food(probe, watched=watched)
            self._alerts.follow_pit(probe)
            probe.save_critical_state()
            probe.refresh()
        self._alerts.follow_stoker(probes)
        self.watch()

    def _gone(self, now: float, guards: Sequence[PitGuard]) -> bool:
        seen = self._seen or max((g.air.last_at or 0 for g in guards), default=0)
        return now - seen >= OFFLINE_S and now - self._started >= _STARTING_S

    def _status(self, probe: Probe, *, finished: bool) -> Status:
        if (guard := probe.pit.guard) is None:
            return Status.OFF
        if probe.pit.away:
            # Pulling the plug is how most cooks end.
            return Status.OFFLINE if guard.has_fire and not finished else Status.OFF
        if not guard.trouble and self._alerts.manual_mode_just_ended:
            return Status.MANUAL_MODE_ENDED
        return guard.status

    async def async_act(self) -> None:
        """Put right what the Stoker has otherwise than it should. Hold the lock."""
        for probe in self._probes():
            with suppress(DeviceError):  # The next poll tries again.
                await probe.async_reconcile()

    def watch(self) -> None:
        """See that the next poll comes soon enough for a pit that is on."""
        self._cancel()
        probes, misses = self._probes(), self._connection.misses
        pits = [probe for probe in probes if probe.pit.guard or probe.held]
        if self._stopped or not any(p.pit.guard or p.available for p in pits):
            return
        delay = _URGENT_S if any(pit.urgent for pit in pits) else _COOKING_S
        if misses:
            delay = retry_delay(misses) + _URGENT_S - retry_delay(1)
        self._cancel_timer = async_call_later(self._context.hass, delay, self._poll)

    def stop(self) -> None:
        """Stop polling. A pit whose air is held stays so, and its fire dies down."""
        self._stopped = True
        self._cancel()

    def _cancel(self) -> None:
        if self._cancel_timer:
            self._cancel_timer()
            self._cancel_timer = None

    @callback
    def _poll(self, _now: datetime) -> None:
        self._cancel_timer = None
        self._context.create_task(self._context.poll())


def _foods(probes: Sequence[Probe], guards: Sequence[PitGuard]) -> Mapping[str, Food]:
    """Return the food probes that are plugged in, or were since a pit was lit."""
    began = min((guard.began_at for guard in guards), default=None)
    return {
        probe.key: Food(probe.meat, probe.meat_c)
        for probe in probes
        if probe.is_food
        and (
            probe.available
            or (began is not None and (probe.meat.last_at or 0) >= began - 1)
        )
    }
