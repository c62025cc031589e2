"""Check how much the forecast owes to the cooks that its constants were chosen on.

    python -m benchmarks.cook_tuning

Each log is left out in turn. The constants are searched for afresh on every case in
the other four logs, and that forecast is scored on the log left out. The form of the
equation was chosen with all five in view, which this cannot undo.
"""

import statistics
from functools import cache
from unittest.mock import patch

from custom_components.hearth.control import forecast
from custom_components.hearth.control.trail import Point, Trail
from harness.cooks import ABSENT, CASES, DATA, OTHER_CASES, miss, reading, real_cook

# The search starts from the middle of each row, and not from the value in use.
CHOICES = {
    "STALL_C": (66, 69, 72, 75, 78),
    "BUILDS_OVER_C": (8, 12, 16, 20, 24),
    "DRIES_OVER_C": (4, 7, 10, 15, 20),
    "LEFT_WHEN_DRY": (0.0, 0.2, 0.4, 0.6, 0.8),
    "EVAPORATION_C": (15, 25, 35, 45, 55),
    "MOST_EVAPORATED": (0.5, 0.6, 0.7, 0.8, 0.9),
    "SOAKS_OVER_C": (1, 4, 8, 12, 16),
    "USUAL_PIT_C": (105, 115, 125, 135, 145),
    "MEMORY": (0.03, 0.06, 0.1, 0.15, 0.25),
}
QUESTIONS, ROUNDS = 15, 2

type Case = tuple[str, str, str | None, int]
type Constants = tuple[float, ...]


@cache
def _questions(case: Case) -> list[tuple[int, list[Point]]]:
    """Return the trail at even steps through the part of a cook that is scored."""
    cook, trail = real_cook(*case), Trail()
    whole_s = cook.done_s - cook.start_s
    asked: list[tuple[int, list[Point]]] = []
    for elapsed_s in range(0, int(0.95 * whole_s), 30):
        now_s = cook.start_s + elapsed_s
        if (meat_c := reading(cook.meat, now_s)) is not None:
            trail.add(Point(now_s, meat_c, reading(cook.pit, now_s)))
        if elapsed_s / whole_s >= 0.2 + 0.75 * (len(asked) + 0.5) / QUESTIONS:
            asked.append((elapsed_s, list(trail.points)))
    return asked


@cache
def _error(case: Case, constants: Constants) -> float:
    cook = real_cook(*case)
    whole_s = cook.done_s - cook.start_s
    with patch.dict(vars(forecast), zip(CHOICES, constants, strict=True)):
        return statistics.fmean(
            miss(forecast.time_to(points, cook.target_c), elapsed_s, whole_s)
            for elapsed_s, points in _questions(case)
        )


def _search(without: str) -> Constants:
    """Improve one constant at a time. The five cooks weigh as much as the rest."""
    groups = [[c for c in cases if c[0] != without] for cases in (CASES, OTHER_CASES)]

    def cost(constants: Constants) -> float:
        return sum(statistics.fmean(_error(c, constants) for c in g) for g in groups)

    best: Constants = tuple(row[len(row) // 2] for row in CHOICES.values())
    for _ in range(ROUNDS):
        for index, row in enumerate(CHOICES.values()):
            tried = [(*best[:index], value, *best[index + 1 :]) for value in row]
            best = min(tried, key=cost)
    return best


def main() -> None:
    """Print each cook's error with constants that were chosen without its log."""
    if not DATA.is_dir():
        print(f"Skipped: {ABSENT}")
        return
    errors = []
    for case in CASES:
        constants = _search(without=case[0])
        errors.append(_error(case, constants))
        print(f"{case[0]:20} {errors[-1]:5.1%}  ", *constants, flush=True)
    print(f"{'mean':20} {statistics.fmean(errors):5.1%}")


if __name__ == "__main__":
    main()
