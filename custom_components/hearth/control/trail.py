"""Remember one cook's temperatures, in a few dozen points and without the jumps.

Meat changes slowly, so a jump is the probe's doing. The cook is then set aside.
If the probe settles near where it left off, it was moved, and the cook is shifted
to meet it. If not, the cook is over, and the readings since begin the next.
"""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

MINUTE_S = 60.0

# The newest points are this far apart, and older ones this share of their age.
SPACING_S = 30.0
SPACING_PER_AGE = 0.2
LONGEST_COOK_S = 48 * 60 * MINUTE_S
MOST_POINTS = 100  # more than the above can leave
# After a longer silence, this may be other meat.
LONGEST_GAP_S = 120 * MINUTE_S

# A jump is a change of more than this, over and above what meat could have done.
JUMP_C = 3.0
DRIFT_C_PER_S = 1.0 / MINUTE_S
FASTEST_RISE_C_PER_S = 10.0 / MINUTE_S  # a thin steak, until the real rate is known
# A probe takes up a new temperature within this time.
SETTLE_S = MINUTE_S
# Two spots in one joint differ by less than this.
SAME_MEAT_C = 15.0
# Wrapping or turning a joint takes less than this.
LONGEST_AWAY_S = 20 * MINUTE_S
# A probe that has warmed this much is in meat that cooks.
COOKING_RISE_C = 5.0
# Meat is mostly water, so a probe that settles above this is in the pit's air.
BOILING_C = 100.0


class Point(NamedTuple):
    """The meat at a time, and the pit's mean since the point before."""

    time_s: float
    meat_c: float
    pit_c: float | None


class Trail:
    """The history of the meat that a probe is in."""

    def __init__(self) -> None:
        self._points: list[Point] = []  # since the last jump; the last is the latest
        self._aside: list[Point] = []  # the cook before that jump
        self._jumped_s = -math.inf
        self._changed_s = -math.inf  # when the reading last changed

    @property
    def points(self) -> list[Point]:
        """Return the cook so far, oldest first."""
        return self._aside or self._points

    def add(self, point: Point) -> None:
        """Take a reading that is no older than the last."""
        if self._points and point.time_s - self._points[-1].time_s > LONGEST_GAP_S:
            self._points = []
        if self._points and self._is_jump(point):
            self._set_aside()
            self._jumped_s = point.time_s
        if not self._points or point.meat_c != self._points[-1].meat_c:
            self._changed_s = point.time_s

        if point.time_s - self._jumped_s < SETTLE_S:
            self._points = [point]
        elif len(self._points) > 1 or point.meat_c <= BOILING_C:
            self._append(point)
        else:
            self._points, self._jumped_s = [point], point.time_s
        if self._aside:
            self._resume_or_forget(point)

    def shift_clock(self, step_s: float) -> None:
        """Follow a step of the clock."""
        self._points = _shifted(self._points, step_s, 0)
        self._aside = _shifted(self._aside, step_s, 0)
        self._jumped_s += step_s
        self._changed_s += step_s

    def _is_jump(self, point: Point) -> bool:
        # Not the latest point, or a probe read every second could creep away.
        before = self._points[-2:][0]
        elapsed_s = max(SPACING_S, point.time_s - before.time_s)
        change_c = point.meat_c - before.meat_c
        if change_c < 0:
            return -change_c > JUMP_C + DRIFT_C_PER_S * elapsed_s
        # A source that repeats a stale reading catches up all at once.
        elapsed_s = max(elapsed_s, min(5 * MINUTE_S, point.time_s - self._changed_s))
        rate = slope(self._points, 5 * MINUTE_S)
        fastest = FASTEST_RISE_C_PER_S if rate is None else 2 * max(0, rate)
        return change_c > JUMP_C + (DRIFT_C_PER_S + fastest) * elapsed_s

    def _set_aside(self) -> None:
        if not self._aside and len(self._points) > 2:
            self._aside = self._points[:-1]  # The last may be part of the jump.
        self._points = []

    def _resume_or_forget(self, point: Point) -> None:
        last = self._aside[-1]
        offset_c = point.meat_c - last.meat_c
        settled = point.time_s - self._jumped_s >= SETTLE_S
        if point.time_s - last.time_s > LONGEST_AWAY_S:
            self._aside = []
        elif settled and abs(offset_c) <= SAME_MEAT_C:
            self._points = [*_shifted(self._aside, 0, offset_c), point]
            self._aside = []
        elif settled and (
            offset_c > 0 or point.meat_c - self._points[0].meat_c >= COOKING_RISE_C
        ):
            self._aside = []

    def _append(self, point: Point) -> None:
        points = self._points
        if len(points) > 1 and points[-1].time_s - points[-2].time_s < SPACING_S:
            points[-1] = _merged(points[-2], points[-1], point)
            return
        points.append(point)
        for index in range(len(points) - 3, 0, -1):
            before, middle, after = points[index - 1 : index + 2]
            age_s = point.time_s - after.time_s
            if after.time_s - before.time_s < SPACING_PER_AGE * age_s:
                points[index : index + 2] = [_merged(before, middle, after)]
        if point.time_s - points[0].time_s > LONGEST_COOK_S:
            del points[0]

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


def slope(points: list[Point], window_s: float) -> float | None:
    """Return the meat's latest rise in C a second; None if too little is known."""
    if not points or points[-1].time_s - points[0].time_s < 2 * MINUTE_S:
        return None
    last = points[-1]
    first = next(
        (p for p in reversed(points) if last.time_s - p.time_s >= window_s), points[0]
    )
    return (last.meat_c - first.meat_c) / (last.time_s - first.time_s)


def is_number(value: object) -> bool:
    """Return whether a saved value is a usable number."""
    return (
        isinstance(value, int | float) and type(value) is not bool and abs(value) < 1e12
    )


def _merged(before: Point, middle: Point, after: Point) -> Point:
    """Return the point to follow `before` when `middle` is dropped."""
    if middle.pit_c is None or after.pit_c is None or after.time_s == before.time_s:
        return after
    share = (middle.time_s - before.time_s) / (after.time_s - before.time_s)
    return after._replace(pit_c=after.pit_c + share * (middle.pit_c - after.pit_c))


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
            and (not points or points[-1].time_s <= row[0])
        ):
            raise ValueError("Not a saved point")
        points.append(Point(*row))
    return points
