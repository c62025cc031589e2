"""Simulate cooks with a model that shares no formula with the estimator.

Heat is conducted through the layers of a slab, a cylinder or a ball. Its surface
loses water by its vapour pressure, less freely as it dries. The pit wanders, and
may start cold. The meat may be wrapped, which all but stops the loss of water.
"""

import math
import random
from dataclasses import dataclass
from functools import cached_property

type Series = list[tuple[float, float]]  # (seconds, C)

LAYERS, LOGGED_EVERY_S = 6, 30
CONDUCTIVITY, CAPACITY = 0.48, 3.6e6  # W/m/K, J/m3/K
LATENT_HEAT = 2.4e9  # J for the water of a cubic metre of meat
PSYCHROMETER_KPA_PER_C, PIT_VAPOUR_KPA = 0.066, 4.0
WRAPPED_WET, WRAPPED_HEAT = 0.2, 0.7  # what a wrap lets through
OUTDOORS_C = 20.0


@dataclass(frozen=True)
class Cook:
    """A log of a food probe and its pit, and the meat's target."""

    name: str
    meat: Series
    pit: Series
    target_c: float

    @property
    def start_s(self) -> float:
        """Return when the log begins."""
        return self.meat[0][0]

    @property
    def done_s(self) -> float:
        """Return when the meat first reached its target."""
        return next(now_s for now_s, meat_c in self.meat if meat_c >= self.target_c)

    @cached_property
    def whole_s(self) -> float:
        """Return how long the cook took."""
        return self.done_s - self.start_s


def slow_cook(seed: int) -> Cook:
    """Draw a brisket or a shoulder, cooked low and slow."""
    pick = random.Random(seed).uniform
    return _simulate(seed, pick(0.035, 0.07), pick(107, 135), pick(88, 95))


def wrapped_cook(seed: int) -> Cook:
    """Draw a slow cook whose meat is wrapped as it stalls."""
    pick = random.Random(seed).uniform
    joint = pick(0.035, 0.07), pick(107, 135), pick(88, 95)
    return _simulate(seed, *joint, wrap_c=pick(66, 76))


def cold_start(seed: int) -> Cook:
    """Draw ribs or a bird, put in a pit that has only just been lit."""
    pick = random.Random(seed).uniform
    joint = pick(0.02, 0.045), pick(110, 165), pick(72, 90)
    return _simulate(seed, *joint, warms_s=pick(600, 3000))


def hot_cook(seed: int) -> Cook:
    """Draw a steak, a chicken or a roast, cooked hot and fast."""
    pick = random.Random(seed).uniform
    return _simulate(seed, pick(0.015, 0.045), pick(150, 230), pick(52, 75))


KINDS = (slow_cook, wrapped_cook, cold_start, hot_cook)


def _simulate(
    seed: int,
    radius_m: float,
    set_c: float,
    target_c: float,
    *,
    wrap_c: float = math.inf,
    warms_s: float = 0,
) -> Cook:
    dice = random.Random(f"joint {seed}")
    shape = dice.choice((1, 2, 3))  # the dimensions that heat flows in
    transfer = dice.uniform(15, 30)  # W/m2/K
    wet = dice.uniform(0.04, 0.16)  # the share of the surface
    reserve = dice.uniform(0.05, 0.15)  # the loss of weight that leaves 1/e of that
    probed = dice.choice((0, 0, 1, 2, 3))  # few probes find the very centre
    layers = [dice.uniform(3, 15)] * LAYERS

    thick_m = radius_m / LAYERS
    areas = [(n * thick_m) ** (shape - 1) for n in range(1, LAYERS + 1)]
    within = [(n * thick_m) ** shape / shape for n in range(LAYERS + 1)]
    steps = math.ceil(LOGGED_EVERY_S * 5 * CONDUCTIVITY / CAPACITY / thick_m**2)
    step_s = LOGGED_EVERY_S / steps
    meat: Series = []
    pit: Series = []
    wander_c = 0.0
    while not meat or meat[-1][1] < target_c:
        now_s = float(len(meat) * LOGGED_EVERY_S)
        wander_c += dice.gauss(0, 0.6) - wander_c / 40
        meat.append((now_s, layers[probed] + dice.gauss(0, 0.05)))
        cold_c = (set_c - OUTDOORS_C) * math.exp(-now_s / warms_s) if warms_s else 0
        pit.append((now_s, set_c - cold_c + wander_c))
        if layers[probed] >= wrap_c:
            wet, transfer, wrap_c = wet * WRAPPED_WET, transfer * WRAPPED_HEAT, math.inf
        for _ in range(steps):
            vapour_kpa = 0.611 * math.exp(17.27 * layers[-1] / (layers[-1] + 237.3))
            cooling_c = (
                wet * max(0, vapour_kpa - PIT_VAPOUR_KPA) / PSYCHROMETER_KPA_PER_C
            )
            lost = transfer * areas[-1] * cooling_c * step_s / LATENT_HEAT / within[-1]
            wet *= 1 - lost / reserve
            inflows = [0.0] + [
                CONDUCTIVITY * areas[n] * (layers[n + 1] - layers[n]) / thick_m
                for n in range(LAYERS - 1)
            ]
            inflows.append(transfer * areas[-1] * (pit[-1][1] - layers[-1] - cooling_c))
            for n in range(LAYERS):
                capacity = CAPACITY * (within[n + 1] - within[n])
                layers[n] += (inflows[n + 1] - inflows[n]) * step_s / capacity
    return Cook(f"seed {seed}", meat, pit, target_c)
