"""Score radiator-valve controllers on simulated rooms.

    python -m benchmarks.rooms [--long] [MODULE:CLASS ...]

A controller is made with no arguments and offers
``update(now_s, room_c, target_c, pipe_c) -> percent``. A poll sets the valve before
its reply arrives. The exit status is 1 if the thermostat misses its target, which is
set on the first table.
"""

import argparse
import importlib
import sys
from collections.abc import Callable, Iterable

from custom_components.hearth.control.thermostat import Thermostat
from harness.room_model import (
    DAYS,
    Room,
    Score,
    combine,
    usual_room,
    wider_room,
)
from harness.room_polls import run_on_one_hub
from harness.rooms import (
    PEERS,
    SEEDS,
    UNSEEN_SEEDS,
    Controller,
    Polls,
    every,
    score,
    uneven,
)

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


def _print_table(
    title: str,
    makers: Iterable[Callable[[], Controller]],
    rooms: list[Room],
    polls: Polls | None = None,
) -> bool:
    """Print a row for each controller. Return whether ours met the target."""
    print(title)
    met = True
    for make in makers:
        result = score(make, rooms, polls)
        if make in PEERS:
            _print_row(make.__name__, result)
            continue
        _print_row(make.__name__, result, _misses(result))
        met &= make is not Thermostat or not _misses(result)
        result = score(make, rooms, polls, pipe=False)
        _print_row("  with no pipe probe", result, _misses(result))
    return met


def _print_hub(
    name: str, rooms: list[Room], loss: float = 0, *, pipe: bool = True
) -> None:
    simulations, polls = run_on_one_hub(rooms, loss, pipe=pipe)
    result = combine(simulation.score() for simulation in simulations)
    note = f"{polls / len(rooms) / DAYS:.0f} polls/day  {_misses(result)}"
    _print_row(name, result, note)


def main() -> int:
    """Print the figures of the peers, the thermostat and any named controllers."""
    parser = argparse.ArgumentParser(description="Score valve controllers.")
    parser.add_argument("--long", action="store_true", help="add other polls and rooms")
    parser.add_argument("named", nargs="*", metavar="MODULE:CLASS")
    arguments = parser.parse_args()
    ours: list[Callable[[], Controller]] = [Thermostat]
    for module, name in (argument.split(":") for argument in arguments.named):
        ours.append(getattr(importlib.import_module(module), name))
    everyone: list[Callable[[], Controller]] = [*PEERS, *ours]
    usual = [usual_room(seed) for seed in SEEDS]

    print(f"  {'controller':20} error C  travel %/day  moves/day  worst room C")
    _print_row("target", TARGET)
    met = _print_table("30 rooms, 5-minute polls", everyone, usual)
    print("30 rooms on one hub, polled by the real scheduler")
    _print_hub("Thermostat", usual)
    if arguments.long:
        _print_hub("  with no pipe probe", usual, pipe=False)
        _print_hub("  a fifth lost", usual, loss=0.2)
        unseen = [usual_room(seed) for seed in UNSEEN_SEEDS]
        wider = [wider_room(seed) for seed in UNSEEN_SEEDS]
        slow = "10-minute polls with follow-up"
        for title, makers, rooms, polls in (
            (f"30 rooms, {slow}", everyone, usual, every(600)),
            ("30 rooms, 3-minute polls with follow-up", ours, usual, every(180)),
            ("30 rooms, 1 to 15 minutes, no follow-up", ours, usual, uneven(60, 900)),
            ("100 unseen rooms, 5-minute polls", ours, unseen, None),
            (f"100 unseen rooms, {slow}", ours, unseen, every(600)),
            (f"100 wider rooms, {slow}", everyone, wider, every(600)),
        ):
            _print_table(title, makers, rooms, polls)
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
