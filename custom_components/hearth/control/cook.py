"""Follow a food probe: when the meat will be done, its rate of rise and its phase.

The trail holds the readings, the forecast turns them into a time, and the stage
names the phase. This puts them together, and decides when a time is fit to show.
"""

import math
from collections.abc import Mapping
from itertools import pairwise
from typing import Any

from . import retired
from .durations import HOUR_S, MINUTE_S
from .forecast import Forecast, forecast
from .phase import BEGUN_RATE, STOPPED_RATE, Phase, Stage
from .shown import Shown, loaded, saved
from .trail import LONGEST_AWAY_S, Point, Trail, is_number, slope

__all__ = ["CookEstimator", "Phase"]


# The answers outlast the probe's last reading in the meat by this long.
HOLD_S = 6 * MINUTE_S
# A longer forecast is no forecast.
LONGEST_FORECAST_S = 48 * HOUR_S
# Any cook is finishing this near to its target.
FINISHING_C = 5.0


class CookEstimator:
    """The cook assistant of one food probe."""

    def __init__(self) -> None:
        self._now_s: float | None = None
        self._trail = Trail()
        self._stage = Stage(Phase.IDLE, 0.0)
        self._shown: Shown | None = None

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
        if self.phase(target_c) is Phase.DONE:
            return 0.0
        ahead = self._forecast(target_c)
        return None if ahead is None else ahead.left_s

    def bounds(self, target_c: float) -> tuple[float, float] | None:
        """Return the least and the most seconds to a target; None with no basis.

        They are meant to hold the truth four times in five.
        """
        if self.phase(target_c) is Phase.DONE:
            return 0.0, 0.0
        ahead = self._forecast(target_c)
        return None if ahead is None else ahead.bounds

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

        It moves in small steps unless the target changes, and is None while its
        range is useless.
        """
        shown = self._show(target_c)
        return None if shown is None else shown.time_s

    def done_between(self, target_c: float) -> tuple[float, float] | None:
        """Return the earliest and the latest done time, which `done_at` lies within."""
        shown = self._show(target_c)
        return None if shown is None else shown.between

    def save(self) -> dict[str, Any]:
        """Return what a restart must not lose, fit for JSON."""
        return {
            "now_s": self._now_s,
            "trail": self._trail.save(),
            "stage": [self._stage.phase.value, self._stage.lowest_c],
            **saved(self._shown),
        }

    def restore(self, state: Mapping[str, Any]) -> None:
        """Take up a saved state, or raise ValueError and change nothing."""
        needed = {"now_s", "trail", "stage", "shown"}
        if not isinstance(state, Mapping) or set(state) - {"between"} != needed:
            raise ValueError("Not a cook estimator's saved state")
        now_s, trail = state["now_s"], Trail()
        trail.restore(state["trail"])
        if (now_s is not None or trail.latest_s > -math.inf) and not (
            is_number(now_s) and now_s >= trail.latest_s
        ):
            raise ValueError("The saved time does not follow the saved readings")
        stage = _loaded_stage(state["stage"])
        shown = loaded(state["shown"], state.get("between"))
        self._now_s, self._trail, self._stage, self._shown = now_s, trail, stage, shown

    def _points(self) -> list[Point]:
        """Return the cook so far, or nothing if the probe has left it for long."""
        points = self._trail.points
        if self._now_s is None or not points:
            return []
        return points if self._now_s - points[-1].time_s <= HOLD_S else []

    def _forecast(self, target_c: float) -> Forecast | None:
        if not (points := self._points()):
            return None
        if self.phase(target_c) is Phase.IDLE:
            # A steak is well on its way before the phase is sure of it.
            rate = self.rate()
            if rate is not None and rate < BEGUN_RATE:
                return None
        ahead = forecast(points, target_c)
        return ahead if ahead and ahead.left_s <= LONGEST_FORECAST_S else None

    def _show(self, target_c: float) -> Shown | None:
        """Bring what is shown up to date, and return it."""
        if (now_s := self._now_s) is None:
            return None
        phase, shown = self.phase(target_c), self._shown
        arrived = phase is Phase.DONE
        if shown and (shown.target_c, shown.arrived) != (target_c, arrived):
            shown = None
        if arrived:
            time_s = shown.time_s if shown else _arrival_s(self._points(), target_c)
            shown = Shown(target_c, time_s, True, time_s, (time_s, time_s))
        elif phase is Phase.IDLE or (ahead := self._forecast(target_c)) is None:
            # Keep the time for when the probe is back, unless it has gone by.
            if shown and shown.time_s <= now_s:
                self._shown = None
            return None
        elif self._waits_for_pit(target_c, showing=shown is not None):
            shown = None
        elif shown:
            shown = shown.following(now_s, ahead)
        elif ahead.useful:
            shown = Shown.first(target_c, now_s, ahead)
        self._shown = shown
        return shown

    def _waits_for_pit(self, target_c: float, *, showing: bool) -> bool:
        """Return whether there is no latest time until somebody turns the pit up.

        It takes more to bring a time back than to keep it, so that it cannot flicker.
        """
        points = self._points()
        since_s = points[-1].time_s - LONGEST_AWAY_S
        pits_c = [p.pit_c for p in points if p.time_s > since_s and p.pit_c is not None]
        if not pits_c or max(pits_c) > target_c + (0 if showing else FINISHING_C):
            return False
        # Meat that gains on a pit cooler than itself is not in that pit.
        gains = (self.rate() or 0) > (-STOPPED_RATE if showing else STOPPED_RATE)
        return not (gains and max(pits_c) < points[-1].meat_c)

    def _shift_clock(self, step_s: float) -> None:
        self._trail.shift_clock(step_s)
        self._shown = self._shown and self._shown.shifted(step_s)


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


__getattr__ = retired.lookup(__name__, retired.COOK)
