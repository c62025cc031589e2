"""Forecast how long meat needs to reach a temperature."""

import math
from itertools import pairwise

from .trail import Point

USUAL_PIT_C = 125.0
STALL_C = 72.0
STALL_WIDTH_C = 18.0
EVAPORATION_C = 30.0
MOST_EVAPORATED = 0.75
RECENT = 0.25
STEPS = 16


def time_to(points: list[Point], target_c: float) -> float | None:
    """Return the seconds from the last point to a target; None with no basis."""
    last = points[-1]
    span_s = last.time_s - points[0].time_s
    if span_s < 120 or (last.pit_c or USUAL_PIT_C) <= target_c:
        return None
    rise_c = driven = 0.0
    for before, after in pairwise(points):
        weight = math.exp((after.time_s - last.time_s) / (RECENT * span_s))
        rise_c += weight * (after.meat_c - before.meat_c)
        driven += (
            weight * _drive(after.meat_c, after.pit_c) * (after.time_s - before.time_s)
        )
    if rise_c <= 0 or driven <= 0:
        return None
    step_c = (target_c - last.meat_c) / STEPS
    steps = (last.meat_c + (n + 0.5) * step_c for n in range(STEPS))
    return sum(step_c / _drive(c, last.pit_c) for c in steps) * driven / rise_c


def _drive(meat_c: float, pit_c: float | None) -> float:
    pit_c = pit_c or USUAL_PIT_C
    share = min(MOST_EVAPORATED, EVAPORATION_C / max(1, pit_c - STALL_C))
    share *= math.exp(-((min(0, meat_c - STALL_C) / STALL_WIDTH_C) ** 2))
    return max(1, pit_c - meat_c) * (1 - share)
