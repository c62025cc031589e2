"""Keep the done time and its range steady: they follow the forecast in small steps."""

from typing import Any, NamedTuple

from .durations import MINUTE_S
from .forecast import Forecast
from .trail import is_number

# A step is a minute plus a share of the time left, up to a limit.
LEAST_STEP_S, LARGEST_STEP_S = MINUTE_S, 30 * MINUTE_S
STEP_SHARE = 0.1
# A time moves once it has been out by a step for this share of a step.
PATIENCE = 1 / 3


class Shown(NamedTuple):
    """The done time as shown, with its earliest and latest."""

    target_c: float
    time_s: float
    arrived: bool
    agreed_s: float  # when the forecast last agreed with it
    between: tuple[float, float] | None  # format 1 did not store it

    @classmethod
    def first(cls, target_c: float, now_s: float, forecast: Forecast) -> Shown:
        """Return a forecast as it stands."""
        earliest_s, time_s, latest_s = _times(now_s, forecast)
        return cls(target_c, time_s, False, now_s, (earliest_s, latest_s))

    def following(self, now_s: float, forecast: Forecast) -> Shown:
        """Return what to show next. No time is ever in the past."""
        goals = _times(now_s, forecast)
        earliest_s, latest_s = self.between or (goals[0], goals[2])
        times = [earliest_s, self.time_s, latest_s]
        nearer_s = min(forecast.left_s, self.time_s - now_s)
        patience_s = PATIENCE * _step_s(nearer_s)
        if not goals[0] <= self.time_s <= goals[2]:  # Plainly wrong, so hurry.
            patience_s = min(LEAST_STEP_S, patience_s)
        due = now_s - self.agreed_s >= patience_s
        agreed = True
        for index, (goal_s, time_s) in enumerate(zip(goals, times, strict=True)):
            # The nearer of the two says what is too far out, the further how far to go.
            slack_s, step_s = sorted(map(_step_s, (goal_s - now_s, time_s - now_s)))
            out = abs(goal_s - time_s) > slack_s
            agreed = agreed and not out
            if (due and out) or time_s <= now_s:
                moved_s = min(time_s + step_s, max(time_s - step_s, goal_s))
                times[index] = max(now_s + LEAST_STEP_S, moved_s)
        return self._replace(
            time_s=times[1],
            agreed_s=now_s if due or agreed else self.agreed_s,
            between=(min(times[:2]), max(times[1:])),
        )

    def shifted(self, by_s: float) -> Shown:
        """Follow a step of the clock."""
        return self._replace(
            time_s=self.time_s + by_s,
            agreed_s=self.agreed_s + by_s,
            between=self.between and (self.between[0] + by_s, self.between[1] + by_s),
        )


def saved(shown: Shown | None) -> dict[str, Any]:
    """Return the keys that hold what is shown, fit for JSON."""
    state: dict[str, Any] = {"shown": shown and list(shown[:-1])}
    if shown and shown.between:
        state["between"] = list(shown.between)
    return state


def loaded(shown: Any, between: Any) -> Shown | None:
    """Return what those keys held, or raise ValueError."""
    match shown, between:
        case None, None:
            return None
        case [target_c, time_s, bool(arrived), agreed_s], None | [_, _]:
            if all(map(is_number, (target_c, time_s, agreed_s, *(between or ())))) and (
                not between or between[0] <= time_s <= between[1]
            ):
                ends = between and (between[0], between[1])
                return Shown(target_c, time_s, arrived, agreed_s, ends)
    raise ValueError("Not a saved done time")


def _times(now_s: float, forecast: Forecast) -> list[float]:
    least_s, most_s = forecast.bounds
    return [now_s + max(LEAST_STEP_S, s) for s in (least_s, forecast.left_s, most_s)]


def _step_s(left_s: float) -> float:
    return min(LARGEST_STEP_S, LEAST_STEP_S + STEP_SHARE * max(0, left_s))
