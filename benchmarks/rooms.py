"""Score radiator-valve controllers on simulated rooms, seen as a COHEAT hub sees them.

    python -m benchmarks.rooms [MODULE:CLASS ...]

A controller is made with no arguments and offers
``update(now_s, room_c, target_c, pipe_c) -> percent``. Readings are floored to
0.25 C and 0.5 C. A poll sets the valve before its reply arrives, and the valve moves
two minutes later. The rooms are a model. Their fastest one-hour rise is 1.5 to 4.2 C
(10th to 90th percentile); five real rooms have daily medians of 1.5 to 2.6 C.

run() takes the poll times as a parameter. Code that has its own clock, such as the
real scheduler, can drive a Simulation directly. Either leaves a trace for plotting.
"""

import importlib
import math
import random
import statistics
import sys
from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from custom_components.hearth.control.thermostat import Thermostat

STEP, POLL, HOUR, DAY = 60, 300, 3600, 86400
DAYS, UNSCORED_DAYS = 10, 3
NIGHT_C, COMFORT_HOURS, SCORED_HOURS = 17.0, (6, 23), (8, 23)
# The thermostat's constants were chosen on SEEDS and on range(1000, 1120, 2).
# A room's weather takes its seed plus one, hence the even numbers.
SEEDS, UNSEEN_SEEDS = range(0, 60, 2), range(5000, 5200, 2)


class Controller(Protocol):
    """What the benchmark asks of a controller."""

    def update(
        self, now_s: float, room_c: float, target_c: float, pipe_c: float | None
    ) -> float:
        """Return the valve's position in per cent."""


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


def usual_room(seed: int) -> Room:
    """Draw a room from the ranges that the targets are set on."""
    pick = random.Random(seed).uniform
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
        return Score(error_c, sum(moves) / days, len(moves) / days, error_c)

    def _step(self) -> None:
        room, hour, outdoor = self.room, self.now_s % DAY / HOUR, self.outdoor_c
        air, wall, water = self.air_c, self.wall_c, self.water_c
        self._on_the_way.append(self.percent)
        lift = self._on_the_way.popleft() - room.opens_at
        opening = min(1, max(0, lift / (room.full_at - room.opens_at)))
        supplied = 3 * room.radiator * opening * (room.flow_c - water) * self.boiler_on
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


# The time of the next poll, given this one's and whether a new position is waiting.
type Polls = Callable[[float, bool], float]


def every(interval_s: float, follow_up_s: float = 30) -> Polls:
    """Poll at an interval, and sooner to carry a new position."""
    return lambda now_s, waiting: now_s + (follow_up_s if waiting else interval_s)


def uneven(shortest_s: float, longest_s: float) -> Polls:
    """Poll at seeded random intervals, even when a new position is waiting."""
    return lambda now_s, _: now_s + random.Random(now_s).uniform(shortest_s, longest_s)


def run(
    room: Room, controller: Controller, polls: Polls | None = None, *, pipe: bool = True
) -> Simulation:
    """Let a controller heat a room, and return the finished simulation.

    With no polls given, it is called every five minutes with the previous poll's
    readings. Otherwise it is called as the integration calls it: on each reply, for
    the next poll to carry, and on a change of target, which is polled at once.
    """
    simulation = Simulation(room)

    def ask(now_s: float, seen: tuple[float, float]) -> int:
        if isinstance(controller, Versatile):
            controller.outdoor_c = simulation.outdoor_c
        pipe_c = seen[1] if pipe else None
        return round(controller.update(now_s, seen[0], simulation.target_c, pipe_c))

    seen = simulation.air_c, simulation.water_c
    wanted, due_s, target_c = 0, 0.0, simulation.target_c
    for now_s in range(0, DAYS * DAY, STEP):
        if polls is not None:
            if simulation.target_c != target_c:
                wanted, due_s, target_c = ask(now_s, seen), now_s, simulation.target_c
            while due_s <= now_s:
                simulation.percent, seen = wanted, simulation.read()
                wanted = ask(due_s, seen)
                due_s = polls(due_s, wanted != simulation.percent)
        elif now_s % POLL == 0:
            simulation.percent, seen = ask(now_s, seen), simulation.read()
        simulation.advance(now_s + STEP)
    return simulation


def score(
    make: Callable[[], Controller],
    rooms: Iterable[Room],
    polls: Polls | None = None,
    *,
    pipe: bool = True,
) -> Score:
    """Run a new controller in each room, and combine the scores."""
    return combine(run(room, make(), polls, pipe=pipe).score() for room in rooms)


def combine(scores: Iterable[Score]) -> Score:
    """Average the scores of several rooms, and keep the worst room's error."""
    errors, travels, moves, worst = zip(*scores, strict=True)
    mean = statistics.fmean
    return Score(mean(errors), mean(travels), mean(moves), max(worst))


class Hysteresis:
    """Home Assistant's generic_thermostat at its defaults: 0.3 C either side."""

    percent = 0

    def update(
        self, now_s: float, room_c: float, target_c: float, pipe_c: float | None
    ) -> float:
        """Return fully open or shut."""
        if abs(target_c - room_c) >= 0.3:
            self.percent = 100 if room_c < target_c else 0
        return self.percent


class Versatile:
    """Versatile Thermostat 10.2's valve law at its defaults, given the weather."""

    percent, outdoor_c = 0, 0.0

    def update(
        self, now_s: float, room_c: float, target_c: float, pipe_c: float | None
    ) -> float:
        """Return a position in proportion to the indoor and outdoor shortfalls."""
        demand = 0.6 * (target_c - room_c) + 0.01 * (target_c - self.outdoor_c)
        percent = round(100 * min(1, max(0, demand)))
        if percent < 10:
            self.percent = 0
        elif abs(percent - self.percent) >= 10:
            self.percent = percent
        return self.percent


class SmartPid:
    """HASmartThermostat's law with its README's gains (50, 0.01, 2000)."""

    percent, integral = 0.0, 0.0
    last: tuple[float, float, float] | None = None

    def update(
        self, now_s: float, room_c: float, target_c: float, pipe_c: float | None
    ) -> float:
        """Return the sum of the three terms."""
        then, was, old_target = self.last or (now_s, room_c, target_c)
        error, elapsed = target_c - room_c, now_s - then
        if 0 < self.percent < 100 and target_c == old_target:
            self.integral = min(100, max(0, self.integral + 0.01 * error * elapsed))
        slope = (room_c - was) / elapsed if elapsed else 0
        self.percent = min(100, max(0, 50 * error + self.integral - 2000 * slope))
        self.last = now_s, room_c, target_c
        return self.percent


PEERS: tuple[type[Controller], ...] = (Hysteresis, Versatile, SmartPid)
TARGET = Score(error_c=0.14, travel=400, moves=30, worst_c=0.45)


def _print_row(name: str, result: Score, note: str = "") -> None:
    print(
        f"  {name:20} {result.error_c:7.3f} {result.travel:13.0f}"
        f" {result.moves:10.1f} {result.worst_c:13.3f}  {note}".rstrip(),
        flush=True,
    )


def _misses(result: Score) -> str:
    figures = zip(Score._fields, result, TARGET, strict=True)
    missed = [name for name, figure, limit in figures if figure > limit]
    return f"over target: {', '.join(missed)}" if missed else ""


def main(arguments: Iterable[str]) -> None:
    """Print the figures of the peers, the thermostat and any named controllers."""
    ours = [Thermostat]
    for module, name in (argument.split(":") for argument in arguments):
        ours.append(getattr(importlib.import_module(module), name))
    usual = [usual_room(seed) for seed in SEEDS]
    unseen = [usual_room(seed) for seed in UNSEEN_SEEDS]
    wider = [wider_room(seed) for seed in UNSEEN_SEEDS]
    cases = (
        ("30 rooms, 5-minute polls", usual, None, PEERS),
        ("30 rooms, 10-minute polls with follow-up", usual, every(600), PEERS),
        ("30 rooms, 3-minute polls with follow-up", usual, every(180), ()),
        ("30 rooms, 1 to 15 minutes, no follow-up", usual, uneven(60, 900), ()),
        ("100 unseen rooms, 5-minute polls", unseen, None, ()),
        ("100 unseen rooms, 10-minute polls with follow-up", unseen, every(600), ()),
        ("100 wider rooms, 10-minute polls with follow-up", wider, every(600), PEERS),
    )
    print(f"  {'controller':20} error C  travel %/day  moves/day  worst room C")
    _print_row("target", TARGET)
    for title, rooms, polls, peers in cases:
        print(title)
        for peer in peers:
            _print_row(peer.__name__, score(peer, rooms, polls))
        for make in ours:
            for name, pipe in ((make.__name__, True), ("  with no pipe probe", False)):
                result = score(make, rooms, polls, pipe=pipe)
                _print_row(name, result, _misses(result))


if __name__ == "__main__":
    main(sys.argv[1:])
