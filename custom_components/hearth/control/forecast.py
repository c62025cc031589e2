"""Forecast how long meat needs to reach a temperature, and how far out that may be.

    rate of rise = pace * soaked * (dry * (pit - meat) + wet * (wet bulb - meat))

The *dry* share of the surface feels the pit. Evaporation holds the *wet* share at the
wet-bulb temperature, so it gives no heat to meat that has got there: the stall. Cold
meat lags at first, until heat has *soaked* through to the probe. *Pace* stands for the
joint's size and shape, and is the only unknown. It is measured on the cook so far, and
the same equation then gives the time for each degree that is left.
"""

import math
from itertools import pairwise
from typing import NamedTuple

from . import retired
from .durations import HOUR_S
from .trail import WARM_C, Point

# The constants down to DOUBT are those that benchmarks/cook_tuning.py finds.
DRY_SHARE = 0.25
# Nobody finishes a cook in a cooler pit: it is warming up, open, or will be turned up.
COOLEST_PIT_C = 115.0
# The wet bulb in that pit. It climbs with the pit, so a hot one hardly stalls.
WET_BULB_C = 58.0
WET_BULB_PER_PIT = 0.15
# With no probe in the pit: a usual one, and hotter the faster the meat has risen.
USUAL_PIT_C = 145.0
HOTTER_BY_RISE_IN_S = 600.0
# A probe in cold meat gathers its full pace over about this rise.
SOAKS_OVER_C = 20.0
# A halt does not last: the pace is at least this share of the whole cook's.
LEAST_PACE = 0.8

# Halfway through a cook of an hour, the forecast may be out by this share of it.
DOUBT = 0.175
# The share grows by a power of the time ahead over the time behind, and by a power of
# the hours, since a longer cook has more stall and more meddling.
REACH_POWER, LENGTH_POWER = 1 / 3, 0.1
# One time is of no use as a guide to another if it is less than this share of it.
SOONEST = 0.25

# A cook begins when the meat leaves its lowest reading by more than noise.
NOISE_C = 0.5
# The latest pace fades over the time that this rise has taken on average.
MEMORY_RISE_C = 1.0
# The degrees that are left are summed in this many steps.
STEPS = 24


class Forecast(NamedTuple):
    """The seconds that the meat has been rising, and those that it still needs."""

    gone_s: float
    left_s: float

    @property
    def doubt_s(self) -> float:
        """Return how far out the forecast may be, either way."""
        whole_s = self.gone_s + self.left_s
        reach = math.pow(self.left_s / self.gone_s, REACH_POWER)
        return DOUBT * whole_s * reach * math.pow(whole_s / HOUR_S, LENGTH_POWER)

    @property
    def bounds(self) -> tuple[float, float]:
        """Return the least and the most seconds left, right four times in five."""
        left_s, doubt_s = self.left_s, self.doubt_s
        return max(SOONEST * left_s, left_s - doubt_s), left_s + doubt_s

    @property
    def useful(self) -> bool:
        """Return whether the shortest and longest cook are near enough to plan by."""
        least_s, most_s = self.bounds
        return self.gone_s + least_s >= SOONEST * (self.gone_s + most_s)


def forecast(points: list[Point], target_c: float) -> Forecast | None:
    """Look from the last point to a target above it.

    Return None if the meat has not risen, or no pit like this could get it there.
    """
    points = _since_lowest(points)
    first, last = points[0], points[-1]
    gone_s, rise_c = last.time_s - first.time_s, last.meat_c - first.meat_c
    if rise_c <= 0:
        return None
    guessed_pit_c = USUAL_PIT_C + HOTTER_BY_RISE_IN_S * rise_c / gone_s
    memory_s = gone_s * MEMORY_RISE_C / rise_c

    driven = recent_driven = recent_rise_c = recent_pit = recent_s = 0.0
    for before, after in pairwise(points):
        step_s = after.time_s - before.time_s
        pit_c = guessed_pit_c if after.pit_c is None else after.pit_c
        pit_c = max(COOLEST_PIT_C, pit_c)
        drive_c = _drive_c((before.meat_c + after.meat_c) / 2, pit_c, first.meat_c)
        age = (last.time_s - after.time_s + step_s / 2) / memory_s
        weight = age * math.exp(-age)  # from zero, or the last reading's noise rules
        driven += drive_c * step_s
        recent_driven += weight * drive_c * step_s
        recent_rise_c += weight * (after.meat_c - before.meat_c)
        recent_pit += weight * pit_c * step_s
        recent_s += weight * step_s
    if not recent_driven or (pit_c := recent_pit / recent_s) <= target_c:
        return None
    # A change of pace may last or may pass, so it counts by half.
    whole_pace, recent_pace = rise_c / driven, recent_rise_c / recent_driven
    pace = max((whole_pace + recent_pace) / 2, LEAST_PACE * whole_pace)

    step_c = (target_c - last.meat_c) / STEPS
    ahead = (last.meat_c + (step + 0.5) * step_c for step in range(STEPS))
    left_s = sum(step_c / _drive_c(c, pit_c, first.meat_c) for c in ahead) / pace
    return Forecast(gone_s, left_s)


def time_to(points: list[Point], target_c: float) -> float | None:
    """Return only the seconds that a forecast has left."""
    ahead = forecast(points, target_c)
    return None if ahead is None else ahead.left_s


def _since_lowest(points: list[Point]) -> list[Point]:
    """Leave out the time that the probe spent waiting."""
    waiting_c = min(point.meat_c for point in points) + NOISE_C
    return points[max(i for i, p in enumerate(points) if p.meat_c <= waiting_c) :]


def _drive_c(meat_c: float, pit_c: float, start_c: float) -> float:
    """Return the rate of rise over the pace. It is always above zero."""
    wet_bulb_c = WET_BULB_C + WET_BULB_PER_PIT * (pit_c - COOLEST_PIT_C)
    dry_c, wet_c = max(NOISE_C, pit_c - meat_c), max(0, wet_bulb_c - meat_c)
    drive_c = DRY_SHARE * dry_c + (1 - DRY_SHARE) * wet_c
    if start_c >= WARM_C:
        return drive_c
    # The first rise goes with the square of time, so its rate goes with its root.
    risen_c = max(NOISE_C, meat_c - start_c)
    return drive_c * math.sqrt(1 - math.exp(-risen_c / SOAKS_OVER_C))


__getattr__ = retired.lookup(__name__, retired.FORECAST)
