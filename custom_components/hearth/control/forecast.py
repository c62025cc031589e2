"""Forecast how long meat needs to reach a temperature.

    rate of rise = pace * (pit - meat) * (1 - evaporated) * soaked

Heat flows in proportion to how much hotter the pit is. Near 70 C a share of it is
*evaporated* from the wet surface, which is the stall. Cold meat lags at first, until
heat has *soaked* through to the probe. *Pace* stands for the joint's size and shape,
and is the only unknown. It is measured on the latest part of the cook, and the same
equation then gives the time for each degree that is left.
"""

import math
from itertools import pairwise

from .trail import WARM_C, Point

# Evaporation builds up towards the stall, and ends sooner as the surface dries.
STALL_C = 70.0
BUILDS_OVER_C = 12.0
DRIES_OVER_C = 6.0
LEFT_WHEN_DRY = 0.3
# At its height it undoes this much of the pit's lead, so a hot pit hardly stalls.
EVAPORATION_C = 30.0
MOST_EVAPORATED = 0.8

# A probe in cold meat gathers its full pace over its first few degrees.
SOAKS_OVER_C = 6.0
FIRST_SOAKED = 0.1
# A cook begins when the meat leaves its lowest reading by more than noise.
NOISE_C = 0.5

# With no probe in the pit: a usual smoker, and hotter the faster the meat has risen.
USUAL_PIT_C = 130.0
HOTTER_BY_RISE_IN_S = 900.0

# The past fades over this share of the cook so far, which suits any length of cook.
# Early on it is longer, so as to span a rise that stands clear of the noise.
MEMORY = 0.07
MEMORY_RISE_C = 1.0
# A pause does not last: the pace is at least this share of the whole cook's.
LEAST_PACE = 0.2
# At the stall's height it is far more: a halt there is evaporation, not a slow joint.
LEAST_PACE_WHEN_WET = 0.85
# The degrees that are left are summed in this many steps.
STEPS = 24


def time_to(points: list[Point], target_c: float) -> float | None:
    """Return the seconds from the last point to a target above it.

    Return None if the meat has not risen, or the pit is too cool to get it there.
    """
    points = _since_lowest(points)
    first, last = points[0], points[-1]
    span_s, rise_c = last.time_s - first.time_s, last.meat_c - first.meat_c
    if rise_c <= 0:
        return None
    guessed_pit_c = USUAL_PIT_C + HOTTER_BY_RISE_IN_S * rise_c / span_s
    memory_s = span_s * max(MEMORY, MEMORY_RISE_C / rise_c)

    driven = recent_driven = recent_rise_c = recent_pit = recent_s = 0.0
    for before, after in pairwise(points):
        step_s = after.time_s - before.time_s
        pit_c = guessed_pit_c if after.pit_c is None else after.pit_c
        drive_c = _drive_c((before.meat_c + after.meat_c) / 2, pit_c, first.meat_c)
        age = (last.time_s - after.time_s + step_s / 2) / memory_s
        weight = age * math.exp(-age)  # from zero, or the last reading's noise rules
        driven += drive_c * step_s
        recent_driven += weight * drive_c * step_s
        recent_rise_c += weight * (after.meat_c - before.meat_c)
        recent_pit += weight * pit_c * step_s
        recent_s += weight * step_s
    least = max(LEAST_PACE, LEAST_PACE_WHEN_WET * _wet(last.meat_c))
    pace = max(recent_rise_c / recent_driven, least * rise_c / driven)
    pit_c = recent_pit / recent_s
    if pit_c <= target_c:
        return None

    step_c = (target_c - last.meat_c) / STEPS
    ahead = (last.meat_c + (step + 0.5) * step_c for step in range(STEPS))
    return sum(step_c / _drive_c(c, pit_c, first.meat_c) for c in ahead) / pace


def _since_lowest(points: list[Point]) -> list[Point]:
    """Leave out the time that the probe spent waiting."""
    waiting_c = min(point.meat_c for point in points) + NOISE_C
    return points[max(i for i, p in enumerate(points) if p.meat_c <= waiting_c) :]


def _drive_c(meat_c: float, pit_c: float, start_c: float) -> float:
    """Return the rate of rise over the pace. It is always above zero."""
    evaporated = _wet(meat_c) * min(
        MOST_EVAPORATED, EVAPORATION_C / max(1, pit_c - STALL_C)
    )
    soaked = 1.0
    if start_c < WARM_C:
        risen_c = max(0, meat_c - start_c)
        soaked -= (1 - FIRST_SOAKED) * math.exp(-risen_c / SOAKS_OVER_C)
    return max(1, pit_c - meat_c) * (1 - evaporated) * soaked


def _wet(meat_c: float) -> float:
    """Return evaporation as a share of its height."""
    if meat_c < STALL_C:
        return _bell((STALL_C - meat_c) / BUILDS_OVER_C)
    return max(LEFT_WHEN_DRY, _bell((meat_c - STALL_C) / DRIES_OVER_C))


def _bell(widths: float) -> float:
    return math.exp(-widths * widths)
