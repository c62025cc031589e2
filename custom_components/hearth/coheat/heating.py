"""Decide a valve's position from a room's settings and senses."""

from ..control.thermostat import HALF_STEP_C, Thermostat
from ..protocols.coheat import KEEP_ALIVE_S
from .senses import Senses
from .settings import SAFE_VALVE, Settings

_WINDOW_INTERVAL_S = 180
_HEATING_INTERVAL_S = 600
_NEAR_C = 1
_FROST_RISK_C = 3


class Heating:
    """A room's heating. An open window changes the valve, never the settings."""

    def __init__(self, senses: Senses) -> None:
        self.settings = Settings()
        self.thermostat = Thermostat()
        self.valve = SAFE_VALVE  # Only a relay that was just added starts from this.
        self.last_room_c: float | None = None
        self._senses = senses

    @property
    def relay_c(self) -> float | None:
        """The relay's own reading of the room, corrected by the offset."""
        reply = self._senses.reply
        if reply is None or reply.room_c is None:
            return None
        return reply.room_c + self.settings.offset

    @property
    def room_c(self) -> float | None:
        """The temperature to go by, if any can be trusted."""
        outside = self._senses.outside_c
        return self.relay_c if outside is None else outside

    @property
    def active(self) -> bool:
        """Whether the room is being heated to its setpoint."""
        return self.settings.on and not self._senses.window_open

    @property
    def interval_s(self) -> float:
        """How soon a new reading would be worth its airtime."""
        settings, room_c = self.settings, self.room_c
        if settings.manual or not settings.on:
            return KEEP_ALIVE_S
        if self._senses.uses_contact:
            return _WINDOW_INTERVAL_S
        near = room_c is not None and room_c < settings.setpoint + _NEAR_C
        return _HEATING_INTERVAL_S if self.valve or near else KEEP_ALIVE_S

    def decide(self, now: float, *, awaiting_reply: bool) -> None:
        """Set `valve`. While a first reply is awaited, no temperature is no fault."""
        settings, room_c = self.settings, self.room_c
        if room_c is not None:
            self.last_room_c = room_c
        if settings.manual:
            freezing = self._colder_than(settings.frost)
            self.valve = max(round(settings.manual_position), SAFE_VALVE * freezing)
        elif room_c is not None:
            # The thermostat expects a reading that is rounded down, as a relay's is.
            floored = room_c if self._senses.outside_c is None else room_c - HALF_STEP_C
            target = settings.setpoint if self.active else settings.frost
            pipe_c = self._senses.reply.pipe_c if self._senses.reply else None
            self.valve = self.thermostat.update(now, floored, target, pipe_c)
        # A relay reports a frozen room as it does a broken sensor.
        elif not self.active and not self._colder_than(settings.frost + _FROST_RISK_C):
            self.valve = 0
        elif not awaiting_reply:
            self.valve = SAFE_VALVE

    def _colder_than(self, celsius: float) -> bool:
        return self.last_room_c is not None and self.last_room_c < celsius
