"""Tell an open window from the fall in a room's temperature.

A room that has only lost its heating cools through its walls, by a degree or two
an hour at most. Outside air cools it several times faster. Once the fall has ended,
temperature cannot tell an open window from a shut one, so heating gets another try.
"""

import math
from collections.abc import Mapping
from typing import Any

# Four steps of a relay's reading. Sun going in, or a door, often makes three.
LEAST_FALL_C = 1.0
# The least fall within 800 s, which spans the slowest routine poll.
LEAST_RATE_C_PER_S = 4.5 / 3600
# A room that cools more slowly may only be missing the heat that was paused.
STILL_OPEN_C_PER_S = 3 / 3600
# Far enough back to see a fall across a lost poll.
MEMORY_S = 30 * 60
# The window counts as open for this long after the fall has eased...
HOLD_S = 30 * 60
# ...or until the room rebounds by two steps. One step may be flicker.
REBOUND_C = 0.5


class WindowDetector:
    """Open-window detection for a room that has no contact."""

    def __init__(self) -> None:
        # The recent (time, reading) pairs that are warmer than every later one.
        self._peaks: list[tuple[float, float]] = []
        # While open: when the room was last seen falling, and its lowest reading.
        self._open: tuple[float, float] | None = None

    def update(self, now_s: float, room_c: float) -> bool:
        """Return whether a window seems to be open.

        Raise ValueError, and change nothing, if an argument is not finite.
        """
        if not (math.isfinite(now_s) and math.isfinite(room_c)):
            raise ValueError("The time and the temperature must be finite")
        if self._peaks and now_s < self._peaks[-1][0]:
            self._peaks, self._open = [], None  # The clock stepped back.
        self._peaks = [
            (then_s, was_c)
            for then_s, was_c in self._peaks
            if was_c > room_c and now_s - then_s <= MEMORY_S
        ]
        # It takes a sharp fall to open the window, but a slower one keeps it open.
        rate = LEAST_RATE_C_PER_S if self._open is None else STILL_OPEN_C_PER_S
        falling = any(
            was_c - room_c >= max(LEAST_FALL_C, rate * (now_s - then_s))
            for then_s, was_c in self._peaks
        )
        if self._open is not None:
            fell_s, lowest_c = self._open
            if falling and room_c < lowest_c:
                fell_s = now_s
            self._open = fell_s, min(lowest_c, room_c)
            if room_c - lowest_c >= REBOUND_C or not 0 <= now_s - fell_s < HOLD_S:
                self._peaks, self._open = [], None  # One fall counts once.
        elif falling:
            self._open = now_s, room_c
        self._peaks.append((now_s, room_c))
        return self._open is not None

    def save(self) -> dict[str, Any]:
        """Return what a restart must not lose, fit for JSON."""
        return {
            "peaks": [list(peak) for peak in self._peaks],
            "open": None if self._open is None else list(self._open),
        }

    def restore(self, state: Mapping[str, Any]) -> None:
        """Take up a saved state, or raise ValueError and change nothing."""
        if (
            not isinstance(state, Mapping)
            or set(state) != {"peaks", "open"}
            or not isinstance(state["peaks"], list)
        ):
            raise ValueError("Not a window detector's saved state")
        peaks = [_pair(peak) for peak in state["peaks"]]
        opened = None if state["open"] is None else _pair(state["open"])
        self._peaks, self._open = peaks, opened


def _pair(saved: object) -> tuple[float, float]:
    """Return a saved time and temperature, or raise ValueError."""
    if (
        not isinstance(saved, list)
        or len(saved) != 2
        or not all(type(value) in (int, float) and abs(value) < 1e12 for value in saved)
    ):
        raise ValueError("Not a saved time and temperature")
    return saved[0], saved[1]
