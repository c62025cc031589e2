"""Simulate a room with a radiator, seen as a COHEAT hub sees it.

Readings are floored to 0.25 C and 0.5 C, and the valve moves two minutes after it is
told to. The rooms' fastest one-hour rise is 1.5 to 4.2 C (10th to 90th percentile);
five real rooms have daily medians of 1.5 to 2.6 C.
"""

import math
import random
import statistics
from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from .clock import DAY, HOUR

STEP = 60
DAYS, UNSCORED_DAYS = 10, 3
NIGHT_C, COMFORT_HOURS, SCORED_HOURS = 17.0, (6, 23), (8, 23)
WARM_WITHIN_C = 0.5


@dataclass(frozen=True)
class Room:
    """Air and furniture, wall mass and a radiator behind a quick-opening valve."""

    seed: int
    loss: float  # W/K
    air_capacity: float  # J/K
    wall_capacity: float  # J/K
    wall_coupling: float  # W/K
    radiator: float  # W/K
    radiator_capacity: float  # J/K
    opens_at: float  # per cent
    full_at: float  # per cent
    flow_c: float
    outdoor_c: float
    sun: float  # W
    comfort_c: float
    boiler_cycle_s: int | None = None  # The boiler fires for the first half of each.
    pipe: bool = True  # The relay has a pipe probe.
    scheduled: bool = False  # The controller is told of the next change of target.


def usual_room(seed: int, dice: random.Random | None = None) -> Room:
    """Draw a room from the usual ranges. Pass dice to draw more from them after."""
    pick = (dice or random.Random(seed)).uniform
    return Room(
        seed,
        loss=(loss := pick(20, 60)),
        air_capacity=loss * pick(6, 16) * HOUR,
        wall_capacity=loss * pick(20, 50) * HOUR,
        wall_coupling=loss * pick(2, 4),
        radiator=(radiator := loss * pick(0.9, 1.6)),
        radiator_capacity=radiator * pick(15, 30) * 60,
        opens_at=pick(3, 22),
        full_at=pick(50, 100),
        flow_c=pick(52, 70),
        outdoor_c=pick(-2, 11),
        sun=loss * pick(0, 5),
        comfort_c=round(pick(19.5, 21.5) * 2) / 2,
    )


def wider_room(seed: int) -> Room:
    """Draw a room from wider ranges. Some cannot reach their target at all."""
    pick = random.Random(seed).uniform
    return Room(
        seed,
        loss=(loss := pick(15, 90)),
        air_capacity=loss * pick(4, 20) * HOUR,
        wall_capacity=loss * pick(12, 70) * HOUR,
        wall_coupling=loss * pick(1.5, 5),
        radiator=(radiator := loss * pick(0.8, 2.2)),
        radiator_capacity=radiator * pick(10, 45) * 60,
        opens_at=pick(0, 32),
        full_at=pick(42, 100),
        flow_c=pick(48, 75),
        outdoor_c=pick(-6, 13),
        sun=loss * pick(0, 7),
        comfort_c=round(pick(18.5, 22.5) * 10) / 10,
    )


class Sample(NamedTuple):
    """One minute of a trace: what was asked for, and how things stood at its end."""

    time_s: int
    target_c: float
    percent: int
    air_c: float
    water_c: float


class Score(NamedTuple):
    """Mean absolute error by day, and the valve's travel and moves per day."""

    error_c: float
    travel: float
    moves: float
    worst_c: float  # the error of the worst room
    late_min: float  # a day, from the start of comfort until the room is warm
    heat_c: float  # the radiator's mean output over the room's loss


class Simulation:
    """A room as time passes. Set percent to command its valve."""

    def __init__(self, room: Room) -> None:
        self.room = room
        self.now_s = 0
        self.percent = 0
        self.boiler_on = True
        self.draught = 0.0  # W/K, through an open window
        self.air_c = self.wall_c = self.water_c = 18.5
        self.trace: list[Sample] = []
        self._noise = random.Random(room.seed + 1)
        self._brightness = self._noise.random()
        self._on_the_way = deque([0, 0])

    @property
    def target_c(self) -> float:
        """Return what the household wants now."""
        awake = COMFORT_HOURS[0] <= self.now_s % DAY / HOUR < COMFORT_HOURS[1]
        return self.room.comfort_c if awake else NIGHT_C

    @property
    def next_change(self) -> tuple[int, float]:
        """Return when the target next changes, and to what."""
        awake = self.target_c != NIGHT_C
        at_s = self.now_s + (COMFORT_HOURS[awake] * HOUR - self.now_s) % DAY
        return at_s, NIGHT_C if awake else self.room.comfort_c

    @property
    def outdoor_c(self) -> float:
        """Return the weather: a daily swing, and a slower one."""
        return (
            self.room.outdoor_c
            + 3 * math.sin((self.now_s % DAY / HOUR - 9) / 24 * math.tau)
            + 3 * math.sin(self.now_s / (4.3 * DAY) * math.tau)
        )

    def read(self) -> tuple[float, float]:
        """Return the room and pipe temperatures as a relay reports them."""
        air_c = self.air_c + self._noise.gauss(0, 0.03)
        return math.floor(air_c * 4) / 4, math.floor(self.water_c * 2) / 2

    def advance(self, to_s: float) -> None:
        """Run every whole minute that ends by a time."""
        while self.now_s + STEP <= to_s:
            self._step()

    def score(self) -> Score:
        """Score the trace, leaving out the first days."""
        start = UNSCORED_DAYS * DAY // STEP
        scored = self.trace[start:]
        error_c = statistics.fmean(
            abs(sample.air_c - sample.target_c)
            for sample in scored
            if SCORED_HOURS[0] <= sample.time_s % DAY / HOUR < SCORED_HOURS[1]
        )
        moves = [
            abs(sample.percent - before.percent)
            for before, sample in zip(self.trace[start - 1 :], scored, strict=False)
            if sample.percent != before.percent
        ]
        days = len(scored) * STEP / DAY
        late_s, warm = 0, False
        for sample in scored:
            awake = sample.target_c != NIGHT_C
            warm = awake and (warm or sample.air_c >= sample.target_c - WARM_WITHIN_C)
            late_s += STEP * (awake and not warm)
        above_c = statistics.fmean(sample.water_c - sample.air_c for sample in scored)
        return Score(
            error_c,
            travel=sum(moves) / days,
            moves=len(moves) / days,
            worst_c=error_c,
            late_min=late_s / 60 / days,
            heat_c=above_c * self.room.radiator / self.room.loss,
        )

    def _step(self) -> None:
        room, hour, outdoor = self.room, self.now_s % DAY / HOUR, self.outdoor_c
        air, wall, water = self.air_c, self.wall_c, self.water_c
        self._on_the_way.append(self.percent)
        lift = self._on_the_way.popleft() - room.opens_at
        opening = min(1, max(0, lift / (room.full_at - room.opens_at)))
        cycle_s = room.boiler_cycle_s
        firing = self.boiler_on and (not cycle_s or self.now_s % cycle_s < cycle_s / 2)
        supplied = 3 * room.radiator * opening * (room.flow_c - water) * firing
        emitted = room.radiator * (water - air)
        daylight = math.sin((hour - 8) / 9 * math.pi) if 8 < hour < 17 else 0
        gains = room.sun * self._brightness * daylight + 100 * (18 < hour < 22)
        to_wall = room.wall_coupling * (air - wall)
        air_loss = (room.loss / 2 + self.draught) * (air - outdoor)
        wall_loss = room.loss / 2 * (wall - outdoor)
        self.water_c += STEP * (supplied - emitted) / room.radiator_capacity
        self.air_c += STEP * (emitted + gains - to_wall - air_loss) / room.air_capacity
        self.wall_c += STEP * (to_wall - wall_loss) / room.wall_capacity
        self.trace.append(
            Sample(self.now_s, self.target_c, self.percent, self.air_c, self.water_c)
        )
        self.now_s += STEP
        if self.now_s % DAY == 0:
            self._brightness = self._noise.random()


def combine(scores: Iterable[Score]) -> Score:
    """Average the scores of several rooms, and keep the worst room's error."""
    rows = list(scores)
    means = Score(*map(statistics.fmean, zip(*rows, strict=True)))
    return means._replace(worst_c=max(row.worst_c for row in rows))
