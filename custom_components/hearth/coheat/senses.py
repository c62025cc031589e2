"""What one relay senses of its room, by itself or through other entities."""

from collections.abc import Callable, Mapping
from typing import Any

from homeassistant.const import ATTR_UNIT_OF_MEASUREMENT, UnitOfTemperature
from homeassistant.core import (
    CALLBACK_TYPE,
    Event,
    EventStateChangedData,
    HomeAssistant,
    State,
    callback,
)
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.event import async_track_state_change_event
from homeassistant.util.unit_conversion import TemperatureConverter

from ..control.heating.watch import StuckWatch
from ..control.window import WindowDetector
from ..core.part import EntryContext
from ..protocols.coheat import Reply
from .const import (
    CONF_TEMPERATURE_ENTITY,
    CONF_WINDOW_ENTITY,
    DEFAULT_OPTIONS,
    START_UP_S,
)
from .timers import Timer, wall_clock
from .windows import Windows, as_list

_PLAUSIBLE_C = (-20, 50)


def _celsius(hass: HomeAssistant, state: State) -> float | None:
    system_unit = hass.config.units.temperature_unit
    unit = state.attributes.get(ATTR_UNIT_OF_MEASUREMENT, system_unit)
    try:
        celsius = TemperatureConverter.convert(
            float(state.state), unit, UnitOfTemperature.CELSIUS
        )
    except ValueError, HomeAssistantError:
        return None
    return celsius if _PLAUSIBLE_C[0] <= celsius <= _PLAUSIBLE_C[1] else None


class Senses:
    """A relay's readings and chosen entities. `on_change` learns if it is urgent."""

    def __init__(
        self, context: EntryContext, key: str, on_change: Callable[[bool], None]
    ) -> None:
        self.options: Mapping[str, Any] = DEFAULT_OPTIONS
        self.reply: Reply | None = None  # None while the relay is not answering.
        self.lost = self.ever_heard = False
        self.offset_c = 0.0
        self.thermometer_c: float | None = None  # The chosen one's, if it is trusted.
        self.thermometer_late = False  # It has yet to appear after a start.
        self.window = Windows(context.hass, key, self._window_changed)
        self._hass = context.hass
        self._now = context.now
        self._on_change = on_change
        self._stuck = StuckWatch()
        self._started_up_at = 0.0
        self._timer = Timer(context.now, self._window_changed)
        self._unfollow: CALLBACK_TYPE = lambda: None

    @property
    def thermometer(self) -> str | None:
        """The chosen thermometer's entity ID."""
        return self.options.get(CONF_TEMPERATURE_ENTITY)

    @property
    def entity_ids(self) -> list[str]:
        """The chosen entities."""
        return as_list(self.thermometer) + as_list(self.options.get(CONF_WINDOW_ENTITY))

    @property
    def awaiting_reply(self) -> bool:
        """Whether the relay has neither answered nor been given up."""
        return self.reply is None and not self.lost

    @property
    def relay_c(self) -> float | None:
        """The relay's own reading of the room, corrected by the offset."""
        if self.reply is None or self.reply.room_c is None:
            return None
        return self.reply.room_c + self.offset_c

    def configure(self, options: Mapping[str, Any]) -> None:
        """Follow the entities that the user has chosen."""
        self._unfollow()
        self.options = options
        self.window.configure(options)
        self._unfollow = async_track_state_change_event(
            self._hass, as_list(self.thermometer), self._thermometer_changed
        )

    def stop(self) -> None:
        """Stop following entities and the time."""
        self._timer.stop()
        self.window.stop()
        self._unfollow()

    def replace_relay(self) -> None:
        """Forget what was known by way of the old relay's sensor."""
        self.lost = self.ever_heard = False
        self._stuck = StuckWatch()
        self.window.detector = WindowDetector()

    def take(self, reply: Reply) -> None:
        """Take in a reply."""
        news, self.reply = self.reply is None, reply
        self.window.take(reply, self._now())
        self._on_change(news)

    def update(self, now: float) -> None:
        """Read the entities, and judge them."""
        starting = now < self._started_up_at
        state = self._hass.states.get(self.thermometer) if self.thermometer else None
        celsius = _celsius(self._hass, state) if state else None
        self.thermometer_late &= starting and bool(self.thermometer) and celsius is None
        self.thermometer_c = None
        if state and celsius is not None:
            quiet_s = wall_clock() - state.last_reported_timestamp
            own_c = self.reply.room_c if self.reply else None
            if self._stuck.trusts(now, celsius, quiet_s, own_c, self.offset_c):
                self.thermometer_c = celsius
        self.window.update(now, self.reply, waiting=starting or self.awaiting_reply)
        waits = starting and (self.thermometer_late or self.window.pausing)
        self._timer.set(self.window.due or (self._started_up_at if waits else None))

    @callback
    def _thermometer_changed(self, _event: Event[EventStateChangedData]) -> None:
        self._on_change(self.thermometer_late)

    def _window_changed(self) -> None:
        self._on_change(True)

    def dump(self) -> dict[str, Any]:
        """Return what must outlive a restart."""
        return {
            "heard": self.ever_heard,
            "window": self.window.detector.save(),
            "window_pausing": self.window.pausing,
            "thermometer": self._stuck.save(),
        }

    def restore(self, record: Mapping[str, Any]) -> None:
        """Take back a dump, and give the chosen entities time to appear."""
        self._started_up_at, self.thermometer_late = self._now() + START_UP_S, True
        self.ever_heard = bool(record.get("heard", True))
        self.window.detector.restore(record["window"])
        self.window.pausing = bool(record.get("window_pausing"))
        self._stuck.restore(record.get("thermometer", {}), self._now())
