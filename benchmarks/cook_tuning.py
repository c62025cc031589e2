"""Score the forecast and its range on cooks that had no part in their tuning.

    python -m benchmarks.cook_tuning

Each log is left out in turn. The constants are searched for afresh on the other logs
and on simulated cooks, and the log left out is scored as `benchmarks.cooks` would. The
last line is the search on every log, which gives the constants in use. The form of
the equation was chosen with all eight in view, which this cannot undo.
"""

import statistics
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from unittest.mock import patch

from custom_components.hearth.control import forecast
from custom_components.hearth.control.trail import Point, Trail
from harness.cooks import (
    ABSENT,
    CASES,
    DATA,
    OTHER_CASES,
    TUNING_SEEDS,
    WIDEST,
    Score,
    mean_score,
    miss,
    reading,
    real_cook,
    score,
)
from harness.joints import KINDS, Cook

# The search starts from the middle of each row, and not from the value in use.
CHOICES = {
    "DRY_SHARE": (0.2, 0.25, 0.3, 0.35, 0.4),
    "WET_BULB_C": (52, 55, 58, 61, 64),
    "WET_BULB_PER_PIT": (0.1, 0.15, 0.2, 0.25, 0.3),
    "COOLEST_PIT_C": (105, 110, 115, 120, 125),
    "USUAL_PIT_C": (115, 125, 135, 145, 155),
    "HOTTER_BY_RISE_IN_S": (300, 600, 900, 1200, 1500),
    "SOAKS_OVER_C": (10, 15, 20, 25, 30),
    "LEAST_PACE": (0.5, 0.6, 0.7, 0.8, 0.9),
}
# The doubt is the greatest of these that leaves the range two points inside its limit.
DOUBTS, MARGIN = [n / 200 for n in range(20, 61)], 0.02
QUESTIONS, ROUNDS = 10, 2

type Constants = tuple[float, ...]


class Paper:
    """A cook's trail at even steps through the part that is scored."""

    def __init__(self, cook: Cook) -> None:
        self.cook, trail = cook, Trail()
        self._asked: list[tuple[int, list[Point]]] = []
        self._errors: dict[Constants, float] = {}
        for elapsed_s in range(0, int(0.95 * cook.whole_s), 30):
            now_s = cook.start_s + elapsed_s
            if (meat_c := reading(cook.meat, now_s)) is not None:
                trail.add(Point(now_s, meat_c, reading(cook.pit, now_s)))
            share = 0.2 + 0.75 * (len(self._asked) + 0.5) / QUESTIONS
            if elapsed_s >= share * cook.whole_s:
                self._asked.append((elapsed_s, list(trail.points)))

    def forecasts(self) -> Iterator[tuple[int, forecast.Forecast | None]]:
        """Yield the seconds gone and the forecast at each step."""
        for elapsed_s, points in self._asked:
            yield elapsed_s, forecast.forecast(points, self.cook.target_c)

    def error(self, constants: Constants) -> float:
        """Return the mean error with some constants."""
        if constants not in self._errors:
            with patch.dict(vars(forecast), zip(CHOICES, constants, strict=True)):
                self._errors[constants] = statistics.fmean(
                    miss(ahead and ahead.left_s, elapsed_s, self.cook.whole_s)
                    for elapsed_s, ahead in self.forecasts()
                )
        return self._errors[constants]

    def width(self) -> float:
        """Return the range's mean width."""
        ends = [ahead.bounds for _, ahead in self.forecasts() if ahead]
        return statistics.fmean(b - a for a, b in ends) / self.cook.whole_s


@cache
def _groups() -> list[list[Paper]]:
    """Return the real cooks, the other cases in their logs, and simulated cooks."""
    cooks = [real_cook(*case) for case in CASES]
    others = [real_cook(*case) for case in OTHER_CASES]
    others += [replace(cook, pit=[]) for cook in cooks if cook.pit]
    simulated = [draw(seed) for draw in KINDS for seed in TUNING_SEEDS]
    simulated[::3] = [replace(cook, pit=[]) for cook in simulated[::3]]
    return [list(map(Paper, group)) for group in (cooks, others, simulated)]


def _search(without: str | None) -> dict[str, float]:
    """Improve one constant at a time. Each group weighs the same."""
    groups = [[p for p in group if p.cook.name != without] for group in _groups()]

    def cost(constants: Constants) -> float:
        return sum(statistics.fmean(p.error(constants) for p in g) for g in groups)

    best: Constants = tuple(row[len(row) // 2] for row in CHOICES.values())
    for _ in range(ROUNDS):
        for index, row in enumerate(CHOICES.values()):
            tried = [(*best[:index], value, *best[index + 1 :]) for value in row]
            best = min(tried, key=cost)
    chosen = dict(zip(CHOICES, best, strict=True))

    def fits(doubt: float) -> bool:
        with patch.dict(vars(forecast), chosen, DOUBT=doubt):
            return statistics.fmean(p.width() for p in groups[0]) <= WIDEST - MARGIN

    return chosen | {"DOUBT": max(filter(fits, DOUBTS))}


def main() -> None:
    """Print each cook's figures with constants that were chosen without its log."""
    if not DATA.is_dir():
        print(f"Skipped: {ABSENT}")
        return
    print(f"{'Left out':27}", *(f"{field:>6}" for field in Score._fields))
    scores = []
    for case in CASES:
        chosen = _search(without=case[0])
        with patch.dict(vars(forecast), chosen):
            scores.append(score(real_cook(*case)))
        figures = (f"{figure:6.1%}" for figure in scores[-1])
        print(f"{case[0]:27}", *figures, " ", *chosen.values(), flush=True)
    print(f"{'mean':27}", *(f"{figure:6.1%}" for figure in mean_score(scores)))
    print("On every log:", *(f"{k}={v}" for k, v in _search(None).items()))


if __name__ == "__main__":
    main()
