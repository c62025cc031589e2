"""The hub: its link, what it overhears, and whether any room wants heat."""

from collections.abc import Callable, Mapping
from typing import Any, override

from ..core.connection import OutageLog
from ..core.part import EntryContext, Part
from ..protocols.coheat import Airtime, Alert, Driver, HouseCode
from ..protocols.coheat.client import Opener
from ..protocols.coheat.codec import Event, Status
from ..protocols.errors import DeviceError
from .const import HUB_KEY
from .house import House

MANUFACTURER = "OpenTRV"
MAX_HEARD = 20


class Hub(Part):
    """The hub. It counts as available until the first try to connect has failed."""

    manufacturer = MANUFACTURER
    model = "COHEAT hub"

    def __init__(
        self,
        context: EntryContext,
        opener: Opener,
        on_availability: Callable[[], None],
        on_house: Callable[[], None],
    ) -> None:
        super().__init__(context, HUB_KEY, context.entry.title)
        self.house = House(context, self.key, self.repairs, on_house, self.refresh)
        self.airtime = Airtime()
        self.driver = Driver(opener, self, self.airtime, context.now)
        self._on_availability = on_availability
        self.temperature: float | None = None
        self.heard: dict[HouseCode, float] = {}  # When each button was last pressed.
        self._open: set[str] = set()
        self._unheard: set[str] = set()
        self._error: DeviceError | None = None
        self._outage = OutageLog(self.name)

    @property
    @override
    def available(self) -> bool:
        return self._error is None

    @property
    def airtime_percent(self) -> float:
        """The share of the last hour that the hub has spent sending."""
        return round(self.airtime.percent(self.context.now()), 3)

    @override
    def shown(self) -> object:
        house = self.house.away.mode, self.house.away.until_s, self.house.boiler.on
        return self.temperature, self.airtime_percent, self.heat_demand, house

    @property
    def heat_demand(self) -> bool | None:
        """Whether a valve is open; unknown while one that has yet to answer may be."""
        if self._open:
            return True
        return None if self._unheard else False

    def note_valve(self, key: str, *, is_open: bool | None) -> None:
        """Learn whether a relay's valve is open, or None if it has yet to answer."""
        for keys, member in ((self._open, is_open), (self._unheard, is_open is None)):
            (keys.add if member else keys.discard)(key)

    def on_link(self, error: DeviceError | None) -> None:
        """Learn that the hub is connected, or why it is not."""
        changed = (error is None) != self.available
        self._error = error
        if error:
            self._outage.begin(error)
        else:
            self._outage.end()
        self.house.note_link(error)
        if changed:
            self._on_availability()

    def on_event(self, event: Event) -> None:
        """Take something that the hub printed."""
        if isinstance(event, Status):
            self.temperature = event.temperature_c
            self.refresh()
        elif isinstance(event, Alert):
            self.heard.pop(event.house_code, None)
            self.heard[event.house_code] = self.context.now()
            if len(self.heard) > MAX_HEARD:
                del self.heard[next(iter(self.heard))]

    @override
    def dump(self) -> dict[str, Any]:
        return self.airtime.save() | self.house.dump()

    @override
    def restore(self, record: Mapping[str, Any]) -> None:
        self.house.restore(record)
        self.airtime.restore(record)

    @override
    def diagnostics(self) -> dict[str, Any]:
        return {
            "last_error": self._error and self._error.reason,
            "temperature": self.temperature,
            "airtime_percent": self.airtime_percent,
            "recent_lines": list(self.driver.recent_lines),
        }
