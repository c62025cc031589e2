"""Follow a food probe: when the meat will be done, its rate of rise and its phase.

The trail holds the readings, the forecast turns them into a time, and the stage
names the phase. This puts them together, and keeps the time that is shown steady.
"""

import math
from collections.abc import Mapping
from itertools import pairwise
from typing import Any, NamedTuple

from .durations import HOUR_S, MINUTE_S
from .forecast import time_to
from .phase import Phase, Stage
from .trail import Point, Trail, is_number, slope

__all__ = ["CookEstimator", "Phase"]


# The answers outlast the probe's last reading in the meat by this long.
HOLD_S = 6 * MINUTE_S
# A longer forecast is no forecast.
LONGEST_FORECAST_S = 48 * HOUR_S
# The time left may be out by this factor, either way.
DOUBT = 1.5
# Any cook is finishing this near to its target.
FINISHING_C = 5.0
# The time shown moves when it is out by this much, plus this share of what is left...
LEAST_MOVE_S = MINUTE_S
LEAST_MOVE_SHARE = 0.1
# ...and has been for this share of what is left, or this long.
PATIENCE_SHARE = 0.05
LONGEST_PATIENCE_S = 10 * MINUTE_S


class _Shown(NamedTuple):
    """The last answer of done_at."""

    target_c: float
    time_s: float
    arrived: bool
    agreed_s: float  # when the forecast last agreed with it


class CookEstimator:
    """The cook assistant of one food probe."""

    def __init__(self) -> None:
        self._now_s: float | None = None
        self._trail = Trail()
        self._stage = Stage(Phase.IDLE, 0.0)
        self._shown: _Shown | None = None
        self._ranged_s = 0.0  # when the time shown last moved

    def add(self, now_s: float, meat_c: float | None, pit_c: float | None) -> None:
        """Take a reading; None stands for a missing probe. Any interval will do.

        Raise ValueError, and change nothing, if an argument is not finite.
        """
        if not all(map(math.isfinite, (now_s, meat_c or 0, pit_c or 0))):
            raise ValueError("The time and the temperatures must be finite")
        if self._now_s is not None and now_s < self._now_s:
            self._shift_clock(now_s - self._now_s)
        self._now_s = now_s
        if meat_c is None:
            return
        if not self._trail.add(Point(now_s, meat_c, pit_c)):
            self._stage, self._shown = Stage(Phase.IDLE, meat_c), None
        elif (rate := self.rate()) is not None:
            points = self._trail.points
            self._stage = self._stage.after(points[-1].meat_c, _peak_c(points), rate)

    def remaining(self, target_c: float) -> float | None:
        """Return the seconds to a target: 0 when done, None with no basis."""
        phase = self.phase(target_c)
        if phase is Phase.DONE:
            return 0.0
        left_s = None if phase is Phase.IDLE else time_to(self._points(), target_c)
        return None if left_s is None or left_s > LONGEST_FORECAST_S else left_s

    def bounds(self, target_c: float) -> tuple[float, float] | None:
        """Return the least and the most seconds to a target; None with no basis."""
        left_s = self.remaining(target_c)
        return None if left_s is None else (left_s / DOUBT, left_s * DOUBT)

    def rate(self) -> float | None:
        """Return the rate of rise in C an hour; None in the first two minutes."""
        rate = slope(self._points())
        return None if rate is None else rate * HOUR_S

    def phase(self, target_c: float) -> Phase:
        """Return how far the cook has got. It stays done while the meat rests."""
        if not (points := self._points()):
            return Phase.IDLE
        short_c = target_c - _peak_c(points)
        if short_c <= 0:
            return Phase.DONE
        if short_c <= FINISHING_C and self._stage.phase is not Phase.IDLE:
            return Phase.FINISHING
        return self._stage.phase

    def done_at(self, target_c: float) -> float | None:
        """Return when the meat will be done, or was, steadily enough to show.

        The answer stands until the forecast really moves or the target changes.
        """
        if self._now_s is None or (left_s := self.remaining(target_c)) is None:
            return None
        now_s, shown, arrived = self._now_s, self._shown, left_s == 0
        if shown and (shown.target_c, shown.arrived) == (target_c, arrived):
            out_s = abs(now_s + left_s - shown.time_s)
            if out_s <= LEAST_MOVE_S + LEAST_MOVE_SHARE * left_s:
                shown = self._shown = shown._replace(agreed_s=now_s)
            patience_s = min(LONGEST_PATIENCE_S, PATIENCE_SHARE * left_s)
            if arrived or now_s < min(shown.time_s, shown.agreed_s + patience_s):
                return shown.time_s
        if arrived:
            time_s = _arrival_s(self._points(), target_c)
        else:
            time_s = now_s + max(LEAST_MOVE_S, left_s)
        self._shown = _Shown(target_c, time_s, arrived, now_s)
        self._ranged_s = now_s
        return time_s

    def done_between(self, target_c: float) -> tuple[float, float] | None:
        """Return the earliest and the latest done time, steadily enough to show."""
        if (time_s := self.done_at(target_c)) is None or self._shown is None:
            return None
        left_s = max(0, time_s - self._ranged_s)
        return time_s - left_s + left_s / DOUBT, time_s - left_s + left_s * DOUBT

    def save(self) -> dict[str, Any]:
        """Return what a restart must not lose, fit for JSON."""
        return {
            "now_s": self._now_s,
            "trail": self._trail.save(),
            "stage": [self._stage.phase.value, self._stage.lowest_c],
            "shown": None if self._shown is None else list(self._shown),
        }

    def restore(self, state: Mapping[str, Any]) -> None:
        """Take up a saved state, or raise ValueError and change nothing."""
        if not isinstance(state, Mapping) or set(state) != set(self.save()):
            raise ValueError("Not a cook estimator's saved state")
        now_s, trail = state["now_s"], Trail()
        trail.restore(state["trail"])
        if (now_s is not None or trail.latest_s > -math.inf) and not (
            is_number(now_s) and now_s >= trail.latest_s
        ):
            raise ValueError("The saved time does not follow the saved readings")
        stage, shown = _loaded_stage(state["stage"]), _loaded_shown(state["shown"])
        self._now_s, self._trail, self._stage, self._shown = now_s, trail, stage, shown
        self._ranged_s = now_s or 0.0

    def _points(self) -> list[Point]:
        """Return the cook so far, or nothing if the probe has left it for long."""
        points = self._trail.points
        if self._now_s is None or not points:
            return []
        return points if self._now_s - points[-1].time_s <= HOLD_S else []

    def _shift_clock(self, step_s: float) -> None:
        self._trail.shift_clock(step_s)
        self._ranged_s += step_s
        if shown := self._shown:
            self._shown = shown._replace(
                time_s=shown.time_s + step_s, agreed_s=shown.agreed_s + step_s
            )


def _peak_c(points: list[Point]) -> float:
    return max(point.meat_c for point in points)


def _arrival_s(points: list[Point], target_c: float) -> float:
    """Return when the meat first reached a target that it has reached."""
    if points[0].meat_c >= target_c:
        return points[0].time_s
    before, after = next(
        pair for pair in pairwise(points) if pair[1].meat_c >= target_c
    )
    share = (target_c - before.meat_c) / (after.meat_c - before.meat_c)
    return before.time_s + share * (after.time_s - before.time_s)


def _loaded_stage(saved: Any) -> Stage:
    match saved:
        case [str(phase), lowest_c] if phase != Phase.DONE and is_number(lowest_c):
            return Stage(Phase(phase), lowest_c)
    raise ValueError("Not a saved stage")


def _loaded_shown(saved: Any) -> _Shown | None:
    match saved:
        case None:
            return None
        case [target_c, time_s, bool(arrived), agreed_s]:
            if all(map(is_number, (target_c, time_s, agreed_s))):
                return _Shown(target_c, time_s, arrived, agreed_s)
    raise ValueError("Not a saved done time")
