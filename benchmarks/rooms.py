"""Score radiator-valve controllers on simulated rooms.

    python -m benchmarks.rooms [--long] [MODULE:CLASS ...]

A controller is made with no arguments and offers
``update(now_s, room_c, target_c, pipe_c) -> percent``. A poll sets the valve before
its reply arrives. The exit status is 1 if the thermostat misses a target. Those are
set on the first table.
"""

import argparse
import importlib
import sys
from collections.abc import Callable, Sequence
from statistics import fmean

from custom_components.hearth.control.thermostat import Thermostat
from harness import rooms
from harness.room_kinds import KINDS, TARGETS_C, UNSEEN_KINDS
from harness.room_model import WARM_WITHIN_C, Room, Score, combine, wider_room
from harness.room_polls import run_on_one_hub
from harness.rooms import PEERS, SEEDS, UNSEEN_SEEDS, Controller, Polls

MOST_MOVES, MOST_USUAL_MOVES, MOST_USUAL_TRAVEL = 50, 30, 400
MOST_LATE_MIN, MOST_EXTRA_HEAT = 20, 0.03

type Makers = Sequence[Callable[[], Controller]]


def _print_row(kind: str, name: str, result: Score) -> None:
    figures = "{:7.3f} {:13.0f} {:10.1f} {:13.3f} {:9.0f} {:7.2f}".format(*result)
    print(f"  {kind:24}{name:12} {figures}", flush=True)


def _compare(
    kind: str, makers: Makers, drawn: list[Room], polls: Polls | None = None
) -> Score:
    """Print a row for each controller, and return the last one's score."""
    for make in makers:
        result = rooms.score(make, drawn, polls)
        _print_row(kind, make.__name__, result)
    return result


def _misses(results: dict[str, Score]) -> list[str]:
    usual, scheduled = results["usual"], results["scheduled"]
    limits = [
        *((f"{k} error", results[k].error_c, most) for k, most in TARGETS_C.items()),
        *((f"{k} moves", result.moves, MOST_MOVES) for k, result in results.items()),
        ("usual moves", usual.moves, MOST_USUAL_MOVES),
        ("usual travel", usual.travel, MOST_USUAL_TRAVEL),
        ("lateness", scheduled.late_min, MOST_LATE_MIN),
        ("extra heat", scheduled.heat_c / usual.heat_c - 1, MOST_EXTRA_HEAT),
    ]
    return [name for name, figure, most in limits if figure > most]


def _print_thermometer(drawn: list[Room], noise_c: float) -> None:
    scores = (rooms.run_with_thermometer(r, Thermostat(), noise_c) for r in drawn)
    _print_row(f"thermometer, noise {noise_c}", "Thermostat", combine(scores))


def _print_unseen(makers: Makers) -> None:
    print("30 other rooms of each kind, and of kinds that were not tuned on")
    _print_thermometer(list(map(KINDS["usual"], UNSEEN_SEEDS)), 0.2)
    for name, kind in (KINDS | UNSEEN_KINDS | {"wider ranges": wider_room}).items():
        drawn = list(map(kind, UNSEEN_SEEDS))
        _compare(name, [Thermostat] if name in KINDS else makers, drawn)


def _print_conditions(makers: Makers) -> None:
    print("The 30 usual rooms, in other conditions")
    usual = list(map(KINDS["usual"], SEEDS))
    _compare("polls 3 to 15 min apart", makers, usual, rooms.uneven(180, 900))
    for name, loss in (("real scheduler", 0), ("the same, a fifth lost", 0.2)):
        simulations, _ = run_on_one_hub(usual, loss)
        _print_row(name, "Thermostat", combine(s.score() for s in simulations))
    for noise_c in (0, 0.2):
        _print_thermometer(usual, noise_c)
    scores = (rooms.run_with_resting_boiler(room, Thermostat()) for room in usual)
    _print_row("resting boiler", "Thermostat", combine(scores))
    for make in makers:
        days = [rooms.excess_after_a_day_off(room, make()) for room in usual]
        minutes = fmean(sum(c > WARM_WITHIN_C for c in day) for day in days)
        print(
            f"  after a mild day with the boiler off, {make.__name__} peaks"
            f" {fmean(map(max, days)):.2f} C over and is too warm for {minutes:.0f} min"
        )


def main() -> int:
    """Print the figures of the peers, any named controllers and the thermostat."""
    parser = argparse.ArgumentParser(description="Score valve controllers.")
    parser.add_argument("--long", action="store_true", help="add other polls and rooms")
    parser.add_argument("named", nargs="*", metavar="MODULE:CLASS")
    arguments = parser.parse_args()
    makers: list[Callable[[], Controller]] = [*PEERS]
    for module, name in (argument.split(":") for argument in arguments.named):
        makers.append(getattr(importlib.import_module(module), name))
    makers.append(Thermostat)

    print(f"{'':39}error C  travel %/day  moves/day  worst room C  late min  heat C")
    print("30 rooms of each kind, 5-minute polls")
    results = {
        name: _compare(name, makers, list(map(kind, SEEDS)))
        for name, kind in KINDS.items()
    }
    misses = _misses(results)
    print(f"Over target: {', '.join(misses)}" if misses else "Every target is met")
    if arguments.long:
        _print_conditions(makers)
        _print_unseen(makers)
    return 1 if misses else 0


if __name__ == "__main__":
    sys.exit(main())
