"""What a hub's rooms share: the house's mode, the boiler and the alerts."""

from collections.abc import Callable, Mapping
from datetime import datetime
from typing import Any

from homeassistant.util import dt as dt_util

from ..control.heating.away import Away, HouseMode
from ..control.heating.boiler import UNSEEN_S
from ..control.heating.valve import Valve
from ..core.errors import RefusedError
from ..core.part import EntryContext
from ..core.repairs import Repairs
from ..core.storage import SETTING_DELAY_S
from ..protocols.coheat.errors import HubKeyError
from ..protocols.errors import DeviceError
from .alarms import HouseAlarms
from .boiler import Boiler
from .timers import Timer, wall_clock

_TICK_S = 60
_BOILER_TICK_S = 15
_HUB_LOST_S = 10 * 60
_LONGEST_AWAY_DAYS = 730
_HUB_ALERTS = ("hub_lost", "hub_no_key")


class House:
    """`on_change` is called when every room must decide again."""

    def __init__(
        self,
        context: EntryContext,
        hub_key: str,
        repairs: Repairs,
        on_change: Callable[[], None],
        on_update: Callable[[], None],
    ) -> None:
        self.away = Away()
        self.boiler = Boiler(context, hub_key, repairs, on_change, on_update)
        self.alarms = HouseAlarms(context, hub_key)
        self.temperatures: dict[str, float | None] = {}  # Of the rooms, by key.
        self._context = context
        self._hub_key = hub_key
        self._repairs = repairs
        self._no_key = False
        self._on_change = on_change
        self._on_update = on_update
        self._ahead_s = 0.0  # The wall clock, of the clock that never jumps.
        self._timer = Timer(context.now, self._tick)

    @property
    def away_until(self) -> datetime | None:
        """When the household is back."""
        until = self.away.until_s
        return None if until is None else dt_util.utc_from_timestamp(until)

    def others_c(self, key: str) -> list[float]:
        """Return the temperatures of all rooms but one."""
        return [c for k, c in self.temperatures.items() if k != key and c is not None]

    async def async_set_mode(self, mode: HouseMode) -> None:
        """Choose the house's mode."""
        if mode is not self.away.mode:
            self.away.choose(mode)
            self._changed()
            self._tick()

    async def async_set_until(self, when: datetime) -> None:
        """Say when the household is back."""
        if not 0 < when.timestamp() - wall_clock() <= _LONGEST_AWAY_DAYS * 86400:
            raise RefusedError("invalid_return", days=_LONGEST_AWAY_DAYS)
        self.away.until_s = when.timestamp()
        self._changed()
        self._tick()

    def _changed(self) -> None:
        self._context.storage.save_within(SETTING_DELAY_S)
        self._on_change()
        self._on_update()

    def note_link(self, error: DeviceError | None) -> None:
        """Learn that the hub is there, or why it is not."""
        self._no_key = isinstance(error, HubKeyError)
        if self._no_key:
            self._repairs.report("hub_no_key", name=self._context.entry.title)
        if error is None:
            self.boiler.hub_lost_at = None
            self._repairs.clear("hub_no_key")
            for key in _HUB_ALERTS:
                self._context.alerts.end(self._hub_key, key)
        elif self.boiler.hub_lost_at is None:
            self.boiler.hub_lost_at = self._context.now()

    def forget(self, key: str, valve: Valve) -> None:
        """Stop counting a relay that has been removed."""
        self.temperatures.pop(key, None)
        self.alarms.forget(key)
        self.boiler.remove(valve)

    def start(self) -> None:
        """Begin to look after the boiler and the time."""
        self.boiler.start()
        self._tick()

    async def async_stop(self) -> None:
        """Leave the boiler off."""
        self._timer.stop()
        await self.boiler.async_stop()

    def _tick(self) -> None:
        now, wall = self._context.now(), wall_clock()
        wait_s: float = _BOILER_TICK_S if self.boiler.entity_id else _TICK_S
        if self.away.until_s is not None and self.away.until_s > wall:
            wait_s = min(wait_s, self.away.until_s - wall)
        lost_at = self.boiler.hub_lost_at
        if lost_at is not None and lost_at + UNSEEN_S > now:
            wait_s = min(wait_s, lost_at + UNSEEN_S - now)
        self._timer.set(now + wait_s)
        jumped, self._ahead_s = abs(wall - now - self._ahead_s) > 1, wall - now
        if self.away.update(wall) or jumped:
            self._changed()
        self.boiler.update()
        told = any(
            self._context.alerts.is_active(self._hub_key, key) for key in _HUB_ALERTS
        )
        if lost_at is not None and now - lost_at >= _HUB_LOST_S and not told:
            key = "hub_no_key" if self._no_key else "hub_lost"
            name = self._context.entry.title
            self._context.alerts.begin(self._hub_key, key, kind="hub_lost", name=name)

    def dump(self) -> dict[str, Any]:
        """Return what must outlive a restart."""
        return {"house": self.away.save(), "boiler": self.boiler.dump()}

    def restore(self, record: Mapping[str, Any]) -> None:
        """Take back a dump."""
        self.away.restore(record.get("house", {}))
        self.away.update(wall_clock())
        if "boiler" in record:
            self.boiler.restore(record["boiler"])
