"""Let a valve controller heat simulated rooms, and score it."""

import random
from collections.abc import Callable, Iterable
from typing import Protocol

from .clock import DAY
from .room_model import (
    DAYS,
    STEP,
    Room,
    Score,
    Simulation,
    combine,
)
from .room_peers import Hysteresis, SmartPid, Versatile

POLL = 300
# The thermostat's constants were chosen on SEEDS and on range(1000, 1120, 2).
# A room's weather takes its seed plus one, hence the even numbers.
SEEDS, UNSEEN_SEEDS = range(0, 60, 2), range(5000, 5200, 2)


class Controller(Protocol):
    """What the benchmark asks of a controller."""

    def update(
        self, now_s: float, room_c: float, target_c: float, pipe_c: float | None
    ) -> float:
        """Return the valve's position in per cent."""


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


PEERS: tuple[type[Controller], ...] = (Hysteresis, Versatile, SmartPid)
