"""Remember one cook's temperatures, in a few dozen points and without the jumps.

Meat changes slowly, so a jump is the probe's doing. The cook is then set aside.
If the probe settles near where it left off, it was moved, and the cook is shifted
to meet it. If not, the cook is over, and the readings since begin the next.
"""

import math
from collections.abc import Mapping
from statistics import linear_regression
from typing import Any, NamedTuple

from .durations import MINUTE_S

# The newest points are this far apart, and older ones up to this share of their age.
SPACING_S = 30.0
SPACING_PER_AGE = 0.2
MOST_POINTS = 80
# After a longer silence, this may be other meat.
LONGEST_GAP_S = 120 * MINUTE_S

# A slope is taken over the time that it needs to stand clear of the noise.
SLOPE_OVER_C = 3.0
SHORTEST_SLOPE_S, LONGEST_SLOPE_S = 2 * MINUTE_S, 30 * MINUTE_S

# A jump is a change of more than this, over and above what meat could have done.
JUMP_C = 3.0
FASTEST_FALL_C_PER_S = 0.5 / MINUTE_S
FASTEST_RISE_C_PER_S = 10.0 / MINUTE_S  # a thin steak, until the real rate is known
SPURT_C_PER_S = 1.0 / MINUTE_S  # on top of twice the known rate
SLOWEST_POLL_S = 5 * MINUTE_S
# A probe takes up a new temperature within this time.
SETTLE_S = MINUTE_S
# Two spots in one joint differ by less than this. Meat that cools by more is served.
SAME_MEAT_C = 15.0
# Wrapping or turning a joint takes less than this.
LONGEST_AWAY_S = 30 * MINUTE_S
# A probe that has warmed by this much, or is this warm, is in meat that cooks.
COOKING_RISE_C, WARM_C = 5.0, 45.0
# Meat is mostly water, so a probe that settles above this is in the pit's air.
BOILING_C = 100.0


class Point(NamedTuple):
    """The meat at a time, and the pit's mean since the point before."""

    time_s: float
    meat_c: float
    pit_c: float | None


class Trail:
    """The history of the meat that a probe is in. It always keeps its hottest point."""

    def __init__(self) -> None:
        self._points: list[Point] = []  # since the last jump; the last is the latest
        self._aside: list[Point] = []  # the cook before that jump
        self._jumped_s = -math.inf
        self._changed_s = -math.inf  # when the reading last changed

    @property
    def points(self) -> list[Point]:
        """Return the cook so far, oldest first."""
        return self._aside or self._points

    @property
    def latest_s(self) -> float:
        """Return the time of the latest reading that is kept."""
        return max((p.time_s for p in self._aside + self._points), default=-math.inf)

    def add(self, point: Point) -> bool:
        """Take a reading, if it is the latest. Return whether the cook goes on."""
        gap_s = point.time_s - self.latest_s
        if gap_s <= 0:
            return True
        if gap_s > LONGEST_GAP_S:
            self._points = []
        if self._points and self._is_jump(point):
            self._set_aside(point)
        if not self._points or point.meat_c != self._points[-1].meat_c:
            self._changed_s = point.time_s

        settled = point.time_s - self._jumped_s >= SETTLE_S
        in_air = len(self._points) < 2 and point.meat_c > BOILING_C
        continues = bool(self._points) and settled and not in_air
        if continues:
            self._append(point)
        else:
            self._points = [] if in_air else [point]
        if in_air:
            self._jumped_s = point.time_s
        if self._aside:
            return self._resume_or_forget(point, settled=continues)
        return continues

    def shift_clock(self, step_s: float) -> None:
        """Follow a step of the clock."""
        self._points = _shifted(self._points, step_s, 0)
        self._aside = _shifted(self._aside, step_s, 0)
        self._jumped_s += step_s
        self._changed_s += step_s

    def save(self) -> dict[str, Any]:
        """Return the trail, fit for JSON."""
        return {
            "points": [list(point) for point in self._points],
            "aside": [list(point) for point in self._aside],
        }

    def restore(self, state: Mapping[str, Any]) -> None:
        """Take up a saved trail, or raise ValueError and change nothing."""
        if not isinstance(state, Mapping) or set(state) != {"points", "aside"}:
            raise ValueError("Not a saved trail")
        self._points, self._aside = _loaded(state["points"]), _loaded(state["aside"])

    def _is_jump(self, point: Point) -> bool:
        # Not the latest point, or a probe that is read every second could creep away.
        older = (p for p in self._points[::-1] if point.time_s - p.time_s >= SPACING_S)
        before = next(older, self._points[0])
        change_c = point.meat_c - before.meat_c
        if abs(change_c) <= JUMP_C:
            return False
        elapsed_s = max(SPACING_S, point.time_s - before.time_s)
        if change_c < 0:
            return -change_c > JUMP_C + FASTEST_FALL_C_PER_S * elapsed_s
        # A source that repeats a stale reading catches up all at once.
        elapsed_s = max(elapsed_s, min(SLOWEST_POLL_S, point.time_s - self._changed_s))
        rate = slope(self._points)
        if rate is None or point.time_s - self._jumped_s < SLOWEST_POLL_S:
            return change_c > JUMP_C + FASTEST_RISE_C_PER_S * elapsed_s
        return change_c > JUMP_C + (SPURT_C_PER_S + 2 * max(0, rate)) * elapsed_s

    def _set_aside(self, jump: Point) -> None:
        points, self._points, self._jumped_s = self._points, [], jump.time_s
        # The latest points are part of the jump if they lean its way.
        while (
            len(points) > 1
            and jump.time_s - points[-1].time_s <= SPACING_S
            and (jump.meat_c > points[-1].meat_c)
            == (points[-1].meat_c > points[-2].meat_c)
        ):
            points.pop()
        cooking_c = min(WARM_C, points[0].meat_c + COOKING_RISE_C)
        if not self._aside and len(points) > 1 and points[-1].meat_c >= cooking_c:
            self._aside = points

    def _resume_or_forget(self, point: Point, *, settled: bool) -> bool:
        """Return whether the cook that was set aside goes on, or still may."""
        last = self._aside[-1]
        away_s = point.time_s - last.time_s
        if away_s <= LONGEST_AWAY_S:
            if not settled:
                return True
            offset_c = point.meat_c - last.meat_c
            if abs(offset_c) <= SAME_MEAT_C:
                offset_c -= (slope(self._aside) or 0) * away_s  # It went on cooking.
                self._points, self._aside = _shifted(self._aside, 0, offset_c), []
                self._append(point)
                return True
            if offset_c < 0 and point.meat_c < self._points[0].meat_c + COOKING_RISE_C:
                return True
        self._aside = []
        return False

    def _append(self, point: Point) -> None:
        points = self._points
        points.append(point)
        peak_s = max(reversed(points), key=lambda p: p.meat_c).time_s
        if (
            len(points) > 2
            and points[-2].time_s - points[-3].time_s < SPACING_S
            and points[-2].time_s != peak_s
        ):
            _drop(points, len(points) - 2)  # It only stood for the latest reading.
            return
        for index in range(len(points) - 3, 0, -1):
            before, middle, after = points[index - 1 : index + 2]
            spacing_s = SPACING_PER_AGE * (point.time_s - after.time_s)
            if after.time_s - before.time_s < spacing_s and middle.time_s != peak_s:
                _drop(points, index)
        while len(points) > MOST_POINTS or (
            max(p.meat_c for p in points) > point.meat_c + SAME_MEAT_C
        ):
            del points[0]


def slope(points: list[Point]) -> float | None:
    """Return the meat's latest rise in C a second; None if too little is known."""
    ages_s: list[float] = []
    falls_c: list[float] = []
    for point in reversed(points):
        ages_s.append(age_s := points[-1].time_s - point.time_s)
        falls_c.append(fall_c := points[-1].meat_c - point.meat_c)
        clear = abs(fall_c) >= SLOPE_OVER_C
        if age_s >= (SHORTEST_SLOPE_S if clear else LONGEST_SLOPE_S):
            break
    if not points or ages_s[-1] < SHORTEST_SLOPE_S:
        return None
    return linear_regression(ages_s, falls_c).slope


def is_number(value: Any) -> bool:
    """Return whether a value is a usable time or temperature."""
    return type(value) in (int, float) and abs(value) < 1e12


def _drop(points: list[Point], index: int) -> None:
    """Remove a point, and fold its mean of the pit into the next one's."""
    before, middle, after = points[index - 1 : index + 2]
    if middle.pit_c is not None and after.pit_c is not None:
        share = (middle.time_s - before.time_s) / (after.time_s - before.time_s)
        after = after._replace(pit_c=after.pit_c + share * (middle.pit_c - after.pit_c))
    points[index : index + 2] = [after]


def _shifted(points: list[Point], by_s: float, by_c: float) -> list[Point]:
    return [Point(p.time_s + by_s, p.meat_c + by_c, p.pit_c) for p in points]


def _loaded(saved: object) -> list[Point]:
    if not isinstance(saved, list) or len(saved) > MOST_POINTS:
        raise ValueError("Not a saved list of points")
    points: list[Point] = []
    for row in saved:
        if not (
            isinstance(row, list)
            and len(row) == 3
            and all(map(is_number, row[:2] if row[2] is None else row))
            and (not points or points[-1].time_s < row[0])
        ):
            raise ValueError("Not a saved point")
        points.append(Point(*row))
    return points
