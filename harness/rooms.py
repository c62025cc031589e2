"""Let a valve controller heat simulated rooms, and score it."""

import random
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Protocol

from custom_components.hearth.control.thermostat import HALF_STEP_C, Thermostat

from .clock import DAY, HOUR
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
# The targets are set on SEEDS. The thermostat was tuned on neither range.
# A room's weather takes its seed plus one, hence the even numbers.
SEEDS, UNSEEN_SEEDS = range(0, 60, 2), range(5000, 5060, 2)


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
        if room.scheduled and hasattr(controller, "expect"):
            controller.expect(*simulation.next_change)
        pipe_c = seen[1] if pipe and room.pipe else None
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


def run_with_thermometer(room: Room, thermostat: Thermostat, noise_c: float) -> Score:
    """Heat a room by a separate thermometer, which is read each minute."""
    simulation, dice = Simulation(room), random.Random(room.seed)
    for now_s in range(0, DAYS * DAY, STEP):
        if now_s % (2 * POLL) == 0:
            pipe_c = simulation.read()[1]
        room_c = dice.gauss(simulation.air_c, noise_c) - HALF_STEP_C
        simulation.percent = thermostat.update(
            now_s, room_c, simulation.target_c, pipe_c
        )
        simulation.advance(now_s + STEP)
    return simulation.score()


def run_with_resting_boiler(room: Room, thermostat: Thermostat) -> Score:
    """Heat a room from a boiler that says when it rests, whatever the room wants.

    It runs for 5 to 40 minutes and rests for 5 to 20. Polls are 3 to 15 apart.
    """
    simulation, dice = Simulation(room), random.Random(room.seed)
    poll_s = switch_s = 0
    for now_s in range(0, DAYS * DAY, STEP):
        if polled := now_s >= poll_s:
            room_c, pipe_c = simulation.read()
            poll_s = now_s + STEP * dice.randint(3, 15)
        if switched := now_s >= switch_s:
            on = simulation.boiler_on = not simulation.boiler_on
            switch_s = now_s + STEP * dice.randint(5, 40 if on else 20)
        if polled or switched or now_s % HOUR == 0:
            simulation.percent = thermostat.update(
                now_s, room_c, simulation.target_c, pipe_c, learn=simulation.boiler_on
            )
        simulation.advance(now_s + STEP)
    return simulation.score()


def excess_after_a_day_off(room: Room, controller: Controller) -> list[float]:
    """Stop the boiler for a mild day, from noon to noon, with no pipe probe to tell.

    Return how far above comfort the room is in each minute of the day after.
    """
    simulation = Simulation(replace(room, outdoor_c=14))
    back_s = 5 * DAY + 12 * HOUR
    for now_s in range(0, back_s + DAY, POLL):
        simulation.boiler_on = not back_s - DAY <= now_s < back_s
        room_c, target_c = simulation.read()[0], simulation.target_c
        simulation.percent = round(controller.update(now_s, room_c, target_c, None))
        simulation.advance(now_s + POLL)
    return [s.air_c - room.comfort_c for s in simulation.trace[back_s // STEP :]]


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
