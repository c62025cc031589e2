"""Follow a food probe: when the meat will be done, its rate of rise and its phase."""

import math
from collections.abc import Mapping
from enum import StrEnum
from typing import Any

from .forecast import time_to
from .trail import Point, Trail, slope


class Phase(StrEnum):
    """How far a cook has got."""

    IDLE = "idle"
    HEATING = "heating"
    STALL = "stall"
    FINISHING = "finishing"
    DONE = "done"


class CookEstimator:
    """The cook assistant of one food probe."""

    def __init__(self) -> None:
        self._trail = Trail()
        self._now_s = -math.inf
        self._shown_s: float | None = None

    def add(self, now_s: float, meat_c: float | None, pit_c: float | None) -> None:
        """Take a reading."""
        if now_s < self._now_s:
            self._trail.shift_clock(now_s - self._now_s)
        self._now_s = now_s
        if meat_c is not None:
            self._trail.add(Point(now_s, meat_c, pit_c))

    def remaining(self, target_c: float) -> float | None:
        """Return the seconds to a target: 0 when done, None with no basis."""
        if not (points := self._trail.points):
            return None
        return 0 if points[-1].meat_c >= target_c else time_to(points, target_c)

    def rate(self) -> float | None:
        """Return the rate of rise in C an hour."""
        rate = slope(self._trail.points, 900)
        return None if rate is None else rate * 3600

    def phase(self, target_c: float) -> Phase:
        """Return how far the cook has got."""
        left_s = self.remaining(target_c)
        return Phase.IDLE if left_s is None else Phase.HEATING if left_s else Phase.DONE

    def done_at(self, target_c: float) -> float | None:
        """Return when the meat will be done, steadily enough to show."""
        if (left_s := self.remaining(target_c)) is None:
            self._shown_s = None
        elif self._shown_s is None or (
            left_s and abs(self._now_s + left_s - self._shown_s) > 120 + left_s / 10
        ):
            self._shown_s = self._now_s + left_s
        return self._shown_s

    def save(self) -> dict[str, Any]:
        """Return what a restart must not lose, fit for JSON."""
        return self._trail.save()

    def restore(self, state: Mapping[str, Any]) -> None:
        """Take up a saved state, or raise ValueError and change nothing."""
        self._trail.restore(state)
