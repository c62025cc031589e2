"""Decide a valve's position from a room's settings and senses."""

from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any

from ..control.thermostat import HALF_STEP_C, Thermostat
from ..protocols.coheat import DEADLINE_S, KEEP_ALIVE_S
from ..protocols.errors import in_range
from .senses import Senses
from .settings import SAFE_VALVE, Settings
from .timers import still_running

_WINDOW_INTERVAL_S = 180
_HEATING_INTERVAL_S = 600
_NEAR_C = 1
_FROST_RISK_C = 3


class Heating:
    """A room's heating. An open window changes the valve, never the settings."""

    def __init__(self, senses: Senses) -> None:
        self.settings = Settings()
        self.valve = SAFE_VALVE  # Only a relay that was just added starts from this.
        self.blind = False  # At the safe position, for want of a temperature.
        self._senses = senses
        self._thermostat = Thermostat()
        self._last_room_c: float | None = None
        # The thermostat's last decision, if the valve has been following it since.
        self._steered_at: float | None = None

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
    def interval_s(self) -> float:
        """How soon a new reading would be worth its airtime."""
        settings, room_c = self.settings, self.room_c
        if settings.by_hand or not settings.on:
            return KEEP_ALIVE_S
        if self._senses.uses_contact:
            return _WINDOW_INTERVAL_S
        near = room_c is not None and room_c < settings.setpoint + _NEAR_C
        useful = (self.valve or near) and self._senses.uses_reading
        return _HEATING_INTERVAL_S if useful else KEEP_ALIVE_S

    def decide(self, now: float, *, awaiting_reply: bool) -> None:
        """Set `valve`. While a first reply is awaited, no temperature is no fault."""
        settings, room_c = self.settings, self.room_c
        active = settings.on and not self._senses.window_open
        steered_at, self._steered_at, self.blind = self._steered_at, None, False
        if room_c is not None:
            self._last_room_c = room_c
        if settings.by_hand:
            position = round(settings.manual_position)
            margin_c = _NEAR_C if self.valve > position else 0  # Against flutter.
            freezing = self._colder_than(settings.frost + margin_c)
            self.valve = max(position, SAFE_VALVE) if freezing else position
        elif room_c is not None:
            if steered_at is None or now - steered_at > DEADLINE_S:
                self._thermostat.resume(self.valve)
            self._steer(now, room_c, settings.setpoint if active else settings.frost)
        # A relay reports a frozen room as it does a broken sensor.
        elif not active and not self._colder_than(settings.frost + _FROST_RISK_C):
            self.valve = 0
        elif not awaiting_reply:
            self.valve, self.blind = SAFE_VALVE, True

    def _steer(self, now: float, room_c: float, target_c: float) -> None:
        reply = self._senses.reply
        if self._senses.outside_c is not None:
            room_c -= HALF_STEP_C  # It expects a reading rounded down, as a relay's is.
        pipe_c = reply.pipe_c if reply else None
        self.valve = self._thermostat.update(now, room_c, target_c, pipe_c)
        self._steered_at = now if reply else None

    def _colder_than(self, celsius: float) -> bool:
        return self._last_room_c is not None and self._last_room_c < celsius

    def dump(self) -> dict[str, Any]:
        """Return what must outlive a restart."""
        return {
            "settings": asdict(self.settings),
            "valve": self.valve,
            "last_room_c": self._last_room_c,
            "steered_at": self._steered_at,
            "thermostat": self._thermostat.save(),
        }

    def restore(self, record: Mapping[str, Any], now: float) -> None:
        """Take back a dump, the most precious first, in case the rest is damaged."""
        settings = Settings(**record["settings"])
        until = still_running(settings.boost_until, now, settings.boost_minutes * 60)
        self.settings = replace(settings, boost_until=until)
        self.valve = in_range(int(record["valve"]), 0, 100)
        if record["last_room_c"] is not None:
            self._last_room_c = float(record["last_room_c"])
        self._thermostat.restore(record["thermostat"])
        if record["steered_at"] is not None:
            self._steered_at = float(record["steered_at"])
