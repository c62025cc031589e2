"""Decide when a cook begins and ends, from the probes alone.

A Stoker keeps its targets from one week to the next, so a target is no sign of a cook.
Heat is.
"""

import math
from collections import deque
from collections.abc import Mapping
from typing import Any, NamedTuple

from .durations import HOUR_S, MINUTE_S

LEAD_IN_S = 30 * MINUTE_S  # How far back a cook's beginning can be dated.
QUIET_S = 30 * MINUTE_S
AWAY_S = 2 * HOUR_S
LONGEST_S = 72 * HOUR_S

_WARM_C = 45  # More than the weather gives.
_COLD_SMOKE_C = 5  # A pit this near to its target is at work, however cool.
_RISE_C, _RISE_MINUTES, _RISES = 1, 5, 3  # In a row: a warm hand gives only one.
_FLAT_C = 0.5
_CLOCK_SLIP_S = 5 * MINUTE_S


class Heat(NamedTuple):
    """A probe's reading."""

    celsius: float
    target_c: float | None
    is_food: bool


class CookSpan:
    """The time from one cook's beginning to its end. The next takes a new one."""

    def __init__(self) -> None:
        self.began_s: float | None = None
        self.over = False
        self._worked_s = -math.inf
        self._was_working = False
        self._recent: deque[tuple[float, Mapping[str, Heat]]] = deque()

    def running(self, now_s: float) -> bool:
        """Return whether the cook has been seen at work lately."""
        begun = self.began_s is not None
        return begun and not self.over and now_s - self._worked_s < QUIET_S

    def update(self, now_s: float, probes: Mapping[str, Heat]) -> None:
        """Take the probes that have a reading: none, while the Stoker is away."""
        if self.began_s is not None:
            in_reach = -_CLOCK_SLIP_S <= now_s - self._worked_s < AWAY_S
            self.over |= not in_reach or now_s - self.began_s >= LONGEST_S
        if self.over or not probes:
            self._was_working = False
            return
        self._remember(now_s, probes)
        working = [key for key, heat in probes.items() if self._at_work(key, heat)]
        if self.began_s is not None:
            self.over = not working and not self.running(now_s)
        elif working and self._was_working:  # One wild reading begins nothing.
            rises = (self._rising_since(key, now_s) for key in working)
            self.began_s = min(self._worked_s, *rises)
        self._was_working = bool(working)
        if working:
            self._worked_s = now_s

    def _remember(self, now_s: float, probes: Mapping[str, Heat]) -> None:
        recent = self._recent
        if recent and recent[-1][0] // MINUTE_S == now_s // MINUTE_S:
            recent.pop()
        recent.append((now_s, probes))
        while recent[0][0] < now_s - LEAD_IN_S:
            recent.popleft()

    def _trail(self, key: str) -> list[tuple[float, float]]:
        return [(at, heats[key].celsius) for at, heats in self._recent if key in heats]

    def _at_work(self, key: str, heat: Heat) -> bool:
        if heat.target_c is None:
            return heat.is_food and heat.celsius >= _WARM_C
        held = not heat.is_food and abs(heat.celsius - heat.target_c) <= _COLD_SMOKE_C
        return held or heat.celsius >= _WARM_C or self._climbing(key)

    def _climbing(self, key: str) -> bool:
        *trail, (later_s, later_c) = self._trail(key)
        rises = 0
        for at_s, celsius in reversed(trail):
            if (minutes := later_s // MINUTE_S - at_s // MINUTE_S) >= _RISE_MINUTES:
                if later_c - celsius < _RISE_C * minutes / _RISE_MINUTES:
                    break
                rises, later_s, later_c = rises + 1, at_s, celsius
        return rises >= _RISES

    def _rising_since(self, key: str, now_s: float) -> float:
        trail = self._trail(key)
        flat_c = min(celsius for _, celsius in trail) + _FLAT_C
        return max((at for at, celsius in trail if celsius <= flat_c), default=now_s)

    def save(self) -> dict[str, Any]:
        """Return what a cook that has begun needs to outlive a restart."""
        return {"began": self.began_s, "worked": self._worked_s, "over": self.over}

    def restore(self, state: Mapping[str, Any]) -> None:
        """Take back what `save` gave."""
        self.began_s, self._worked_s = float(state["began"]), float(state["worked"])
        self.over = bool(state["over"])
