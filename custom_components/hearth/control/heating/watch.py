"""Notice what would leave a room cold without a word."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from ..durations import HOUR_S, MINUTE_S
from ..saved import number, past

# No room with its windows shut cools faster.
COOLING_C_PER_S = 2 / HOUR_S
NEAR_FROST_C = 3
WARM_ROOM_C = 20  # A warmer pipe says no more of its room, and cools faster.
HINT_ABOVE_FROST_C = 1
HINT_LASTS_S = 30 * MINUTE_S

STUCK_AFTER_S = 2 * HOUR_S
STUCK_DRIFT_C = 2
# Many sensors report only changes, so silence alone takes a day to condemn one.
QUIET_AFTER_S = 24 * HOUR_S

STALLED_AFTER_S = 3 * HOUR_S
STALLING_AFTER_S = HOUR_S
WARMER_C = 0.5


class Lasting:
    """Times a condition."""

    def __init__(self) -> None:
        self.since_s: float | None = None

    def held(self, now_s: float, condition: object, for_s: float) -> bool:
        """Note whether the condition holds, and return whether it has for so long."""
        if not condition:
            self.since_s = None
            return False
        if self.since_s is None:
            self.since_s = now_s
        return now_s >= self.since_s + for_s


@dataclass
class _LastReading:
    """What a relay's sensor last said, before it read as nothing."""

    celsius: float | None = None
    at_s: float = 0.0
    died: bool = False  # The readings ended while it was too warm to freeze.

    def may_be_frozen(self, now_s: float, frost_c: float, *, answering: bool) -> bool:
        if self.celsius is None or self.died:
            return False
        coldest_c = self.celsius - COOLING_C_PER_S * (now_s - self.at_s)
        frozen = coldest_c < frost_c + NEAR_FROST_C
        self.died = answering and not frozen
        return frozen


class FrostWatch:
    """A relay reports a frozen room as it does a dead sensor. This tells them apart."""

    def __init__(self) -> None:
        self.likely = False  # By the room's own sensors, and not by other rooms'.
        self._room, self._pipe = _LastReading(), _LastReading()
        self._hinted_s = 0.0

    def note(self, now_s: float, room_c: float) -> None:
        """Take a reading."""
        self._room, self._pipe = _LastReading(room_c, now_s), _LastReading()
        self.likely, self._hinted_s = False, 0.0

    def suspects(
        self,
        now_s: float,
        frost_c: float,
        pipe_c: float | None,
        others_c: Iterable[float],
        *,
        answering: bool,
    ) -> bool:
        """Return whether a room with no reading may be freezing."""
        frozen = self._room.may_be_frozen(now_s, frost_c, answering=answering)
        self.likely = frozen and answering
        hints_c = list(others_c)
        if pipe_c is not None:
            self._pipe = _LastReading(min(pipe_c, WARM_ROOM_C), now_s)
            hints_c.append(pipe_c)
        elif self._pipe.may_be_frozen(now_s, frost_c, answering=answering):
            hints_c.append(0)  # A frozen pipe reads as no probe.
        # Heat warms the pipe at once, and so takes its hint away.
        if any(hint_c < frost_c + HINT_ABOVE_FROST_C for hint_c in hints_c):
            self._hinted_s = now_s
        return frozen or (self._hinted_s > 0 and now_s - self._hinted_s < HINT_LASTS_S)

    def save(self) -> dict[str, Any]:
        """Return what a restart must not lose, fit for JSON."""
        return {
            "last_room_c": self._room.celsius,
            "last_room_at": self._room.at_s,
            "sensor_died": self._room.died,
            "last_pipe_c": None if self._pipe.died else self._pipe.celsius,
            "last_pipe_at": self._pipe.at_s,
            "hinted_at": self._hinted_s,
        }

    def restore(self, state: Mapping[str, Any], now_s: float) -> None:
        """Take up a saved state. A reading with no time is as old as the last poll."""
        self._room = _LastReading(
            number(state["last_room_c"]),
            past(state.get("last_room_at", state.get("sent_at")), now_s) or 0,
            died=bool(state.get("sensor_died")),
        )
        self._pipe = _LastReading(
            number(state.get("last_pipe_c")),
            past(state.get("last_pipe_at"), now_s) or 0,
        )
        self._hinted_s = past(state.get("hinted_at"), now_s) or 0


class StuckWatch:
    """Tells a stuck thermometer from a steady room, by the relay's own sensor."""

    def __init__(self) -> None:
        self._value_c: float | None = None
        self._since_s = 0.0
        self._relay_c: float | None = None  # When the thermometer took that value.
        self._stuck = False

    def trusts(
        self,
        now_s: float,
        value_c: float,
        quiet_s: float,
        relay_c: float | None,
        offset_c: float,
    ) -> bool:
        """Return whether a thermometer works. Only a new value earns trust back."""
        if value_c != self._value_c:
            self._value_c, self._since_s = value_c, now_s
            self._relay_c, self._stuck = None, False
        if self._relay_c is None:
            self._relay_c = relay_c
        elif relay_c is not None and now_s - self._since_s > STUCK_AFTER_S:
            self._stuck |= abs(relay_c - self._relay_c) >= STUCK_DRIFT_C
        if quiet_s > QUIET_AFTER_S:
            if relay_c is None:
                return False
            self._stuck |= abs(relay_c + offset_c - value_c) >= STUCK_DRIFT_C
        return not self._stuck

    def save(self) -> dict[str, Any]:
        """Return what a restart must not lose, fit for JSON."""
        return {
            "value_c": self._value_c,
            "since": self._since_s,
            "relay_c": self._relay_c,
            "stuck": self._stuck,
        }

    def restore(self, state: Mapping[str, Any], now_s: float) -> None:
        """Take up a saved state, or an empty one."""
        self._value_c = number(state.get("value_c"))
        self._since_s = past(state.get("since"), now_s) or now_s
        self._relay_c = number(state.get("relay_c"))
        self._stuck = bool(state.get("stuck"))


class StallWatch:
    """Counts the time that a room has had all the heat there is, and got no warmer."""

    def __init__(self) -> None:
        self.stalled_s = 0.0
        self._lowest_c: float | None = None
        self._trying_s: float | None = None

    def update(
        self, now_s: float, room_c: float, *, wanting: bool, trying: bool
    ) -> None:
        """Take a reading. Time counts only while `trying`, so not a boiler's rests."""
        if self._trying_s is not None:
            self.stalled_s += min(now_s - self._trying_s, 30 * MINUTE_S)
        lowest_c = room_c if self._lowest_c is None else min(self._lowest_c, room_c)
        if not wanting or room_c - lowest_c >= WARMER_C or not self.stalled_s:
            self.stalled_s, lowest_c = 0.0, room_c
        self._lowest_c = lowest_c
        self._trying_s = now_s if wanting and trying else None

    def pause(self) -> None:
        """Count no time until the next reading."""
        self._trying_s = None

    def save(self) -> dict[str, Any]:
        """Return what a restart must not lose, fit for JSON."""
        return {"stalled_s": self.stalled_s, "lowest_c": self._lowest_c}

    def restore(self, state: Mapping[str, Any]) -> None:
        """Take up a saved state, or an empty one."""
        self.stalled_s = number(state.get("stalled_s")) or 0.0
        self._lowest_c = number(state.get("lowest_c"))
