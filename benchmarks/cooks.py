"""Score done-time estimators on real cooks, and count the pit's alerts.

    python -m benchmarks.cooks [--long] [MODULE:CLASS ...]

An estimator is made with no arguments and offers ``add(now_s, meat_c, pit_c)``
(either temperature may be None) and ``remaining(target_c) -> seconds | None``. It is
fed every 30 s and asked every minute from 20 % to 95 % of the way to the target. The
error is |estimated - true remaining time| as a share of the whole cook, capped at
50 %; no answer counts as 50 %. Each cook weighs the same. The exit status is 1 if the
mean is over its target.

The logs are read from ../shared/data/cooks. Four are from DevinBerchtold/TempFit
(MIT), and one is read off a chart in gbak/stoker-web (GPL-3.0-or-later).
"""

import argparse
import bisect
import csv
import importlib
import statistics
import sys
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import groupby
from pathlib import Path
from typing import Protocol

from custom_components.hearth.control.cook import CookEstimator
from custom_components.hearth.control.pit import PitWatcher

from .durations import HOUR
from .joints import Cook, Series, hot_cook, slow_cook

DATA = Path(__file__).resolve().parents[2] / "shared" / "data" / "cooks"
ABSENT = f"the cooks' logs are not part of the project; none in {DATA}"
CAP, TARGET = 0.5, 0.12
STOKER, DIPS = "stokerweb_20120331", "tempfit_20211113"
# File, meat channel, pit channel, target in F.
CASES = (
    (STOKER, "meat", "pit", 190),
    (DIPS, "probe1", "probe4", 200),
    ("tempfit_20211125", "probe1", None, 160),
    ("tempfit_20211215", "probe1", None, 188),
    ("tempfit_20220328", "probe2", None, 190),
)
# The other probes in the same logs, and other targets.
OTHER_CASES = tuple(
    (name, meat, pit, target_f)
    for name, meat, pit, targets_f in (
        (STOKER, "meat", "pit", (135, 165, 180)),
        (DIPS, "probe1", "probe4", (135, 165, 190)),
        (DIPS, "probe2", "probe4", (135, 165, 200)),
        (DIPS, "probe3", "probe4", (135, 165, 195)),
        ("tempfit_20211125", "probe1", None, (135,)),
        ("tempfit_20211125", "probe2", None, (135, 165, 180)),
        ("tempfit_20211125", "probe3", None, (135, 160)),
        ("tempfit_20211125", "probe4", None, (135, 160)),
        ("tempfit_20211215", "probe1", None, (165, 180)),
        ("tempfit_20220328", "probe2", None, (135, 165, 180)),
    )
    for target_f in targets_f
)
# The forecast's constants were chosen on both of the above and on seeds 0 to 15.
UNSEEN_SEEDS = range(100, 130)


class Estimator(Protocol):
    """What the benchmark asks of an estimator."""

    def add(self, now_s: float, meat_c: float | None, pit_c: float | None) -> None:
        """Take a reading."""

    def remaining(self, target_c: float) -> float | None:
        """Return the seconds to a target, if known."""


def celsius(fahrenheit: float) -> float:
    """Convert a temperature."""
    return (fahrenheit - 32) / 1.8


@cache
def load(name: str, channel: str | None) -> Series:
    """Return one channel of a log."""
    with (DATA / f"{name}.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["channel"] == channel]
    return [(float(row["seconds"]), celsius(float(row["temp_f"]))) for row in rows]


def real_cook(name: str, meat: str, pit: str | None, target_f: float) -> Cook:
    """Return one of the cases."""
    return Cook(name, load(name, meat), load(name, pit), celsius(target_f))


def reading(series: Series, now_s: float) -> float | None:
    """Return the latest reading in the Stoker's steps of 1/8 C; None off the log."""
    if not series or not series[0][0] <= now_s <= series[-1][0] + 60:
        return None
    latest = bisect.bisect(series, now_s, key=lambda row: row[0]) - 1
    return round(series[latest][1] * 8) / 8


def replay(
    estimator: Estimator, cook: Cook, every_s: int = 30, until: float = 1
) -> Iterator[int]:
    """Feed a share of a cook, and yield the seconds gone after each reading."""
    for elapsed_s in range(0, int(until * (cook.done_s - cook.start_s)), every_s):
        now_s = cook.start_s + elapsed_s
        estimator.add(now_s, reading(cook.meat, now_s), reading(cook.pit, now_s))
        yield elapsed_s


def miss(left_s: float | None, elapsed_s: float, whole_s: float) -> float:
    """Return the error of one answer."""
    return CAP if left_s is None else min(CAP, abs((elapsed_s + left_s) / whole_s - 1))


def error(estimator: Estimator, cook: Cook, every_s: int = 30) -> float:
    """Return an estimator's mean error over one cook."""
    whole_s = cook.done_s - cook.start_s
    return statistics.fmean(
        miss(estimator.remaining(cook.target_c), elapsed_s, whole_s)
        for elapsed_s in replay(estimator, cook, every_s, until=0.95)
        if elapsed_s % 60 == 0 and elapsed_s >= 0.2 * whole_s
    )


class HourLine:
    """HeaterMeter's method: a line through the last hour, once half of it is known."""

    window_s, needs_s = 3600, 1800

    def __init__(self) -> None:
        self.points: deque[tuple[float, float]] = deque()

    def add(self, now_s: float, meat_c: float | None, pit_c: float | None) -> None:
        """Take a reading."""
        if meat_c is not None:
            self.points.append((now_s, meat_c))
            while self.points[0][0] < now_s - self.window_s:
                self.points.popleft()

    def remaining(self, target_c: float) -> float | None:
        """Return the seconds to a target, if the meat gains 1 F an hour."""
        if not self.points or self.points[-1][0] - self.points[0][0] < self.needs_s:
            return None
        times_s, meats_c = zip(*self.points, strict=True)
        slope = statistics.linear_regression(times_s, meats_c).slope
        rising = slope > 1 / 1.8 / HOUR
        return (target_c - self.points[-1][1]) / slope if rising else None


class ShortLine(HourLine):
    """A line through the last ten minutes, for cooks too short for the above."""

    window_s, needs_s = 600, 240


PEERS = (HourLine, ShortLine)


def alerts(
    pit: Series, target_c: float, blower: float, every_s: int = 5
) -> tuple[list[tuple[float, float]], list[tuple[float, float]]]:
    """Return the first and last second of each open lid, and of each dying fire."""
    watcher = PitWatcher()
    lid, fire = [], []
    for now_s in range(int(pit[0][0]) + 1, int(pit[-1][0]), every_s):
        if (pit_c := reading(pit, now_s)) is not None:
            watcher.add(now_s, pit_c, target_c, blower)
            lid.append((now_s, watcher.lid_open))
            fire.append((now_s, watcher.fire_dying))
    return _spells(lid), _spells(fire)


def sharp_dips(pit: Series) -> list[float]:
    """Return when a pit was first 15 C below its median of the last ten minutes."""
    dips: list[float] = []
    for now_s, pit_c in pit:
        before = [was_c for then_s, was_c in pit if 0 <= now_s - then_s <= 600]
        if pit_c < statistics.median(before) - 15 and (
            not dips or now_s > dips[-1] + 600
        ):
            dips.append(now_s)
    return dips


def _spells(states: Sequence[tuple[float, bool]]) -> list[tuple[float, float]]:
    runs = (list(run) for on, run in groupby(states, lambda row: row[1]) if on)
    return [(run[0][0], run[-1][0]) for run in runs]


def _print_steadiness(cooks: list[Cook]) -> None:
    print("As shown, fed every 5 s: changes an hour, error, phases")
    for cook in cooks:
        estimator, whole_s = CookEstimator(), cook.done_s - cook.start_s
        times, phases, errors = [], [], []
        for elapsed_s in replay(estimator, cook, 5):
            times.append(done_at := estimator.done_at(cook.target_c))
            phases.append(estimator.phase(cook.target_c))
            if 0.2 <= elapsed_s / whole_s < 0.95:
                left_s = done_at and done_at - cook.start_s - elapsed_s
                errors.append(miss(left_s, elapsed_s, whole_s))
        changes = len(list(groupby(times))) - 1
        print(
            f"  {cook.name:20} {changes * HOUR / whole_s:4.1f}"
            f" {statistics.fmean(errors):6.1%} ",
            *(phase for phase, _ in groupby(phases)),
        )


def _print_alerts() -> None:
    print("Pit alerts, fed every 5 s. The logs have no blower, so both ends are tried")
    stoker = [row for row in load(STOKER, "pit") if row[0] <= 18 * HOUR]
    for blower, label in ((0, "idle"), (1, "flat out")):
        lid, fire = alerts(stoker, celsius(225), blower)
        print(f"  {STOKER} to hour 18, {label}: {len(lid)} lid, {len(fire)} fire")
        lid, fire = alerts(load(DIPS, "probe4"), celsius(240), blower)
        print(f"  {DIPS}, {label}: {len(lid)} lid, {len(fire)} fire")
    dips = sharp_dips(load(DIPS, "probe4"))
    caught = sum(any(on - 60 <= dip <= off + 60 for on, off in lid) for dip in dips)
    print(f"  {DIPS}: {caught} of {len(dips)} sharp dips caught; lid open at hours")
    print("   ", *(f"{on / HOUR:.2f}" for on, _ in lid))


def _print_means(
    title: str,
    makers: list[Callable[[], Estimator]],
    cooks: list[Cook],
    every_s: int = 30,
) -> None:
    means = (
        statistics.fmean(error(make(), cook, every_s) for cook in cooks)
        for make in makers
    )
    print(f"  {title:42}", *(f"{mean:13.1%}" for mean in means), flush=True)


def _print_long(makers: list[Callable[[], Estimator]], cooks: list[Cook]) -> None:
    print(f"{'Mean error':44}", *(f"{make.__name__:>13}" for make in makers))
    for every_s in (5, 300):
        _print_means(f"5 cooks, fed every {every_s} s", makers, cooks, every_s)
    for title, group in (
        ("5 cooks", cooks),
        ("25 other probes and targets", [real_cook(*case) for case in OTHER_CASES]),
        ("30 simulated slow cooks", [slow_cook(seed) for seed in UNSEEN_SEEDS]),
        ("30 simulated hot cooks", [hot_cook(seed) for seed in UNSEEN_SEEDS]),
    ):
        _print_means(title, makers, group)
        _print_means("  with no pit", makers, [replace(c, pit=[]) for c in group])


def main() -> int:
    """Print the figures of the peers, the estimator and any named estimators."""
    parser = argparse.ArgumentParser(description="Score done-time estimators.")
    parser.add_argument("--long", action="store_true", help="add other cooks")
    parser.add_argument("named", nargs="*", metavar="MODULE:CLASS")
    arguments = parser.parse_args()
    if not DATA.is_dir():
        print(f"Skipped: {ABSENT}")
        return 0
    makers: list[Callable[[], Estimator]] = [*PEERS, CookEstimator]
    for module, name in (argument.split(":") for argument in arguments.named):
        makers.append(getattr(importlib.import_module(module), name))
    cooks = [real_cook(*case) for case in CASES]
    means = {}
    for make in makers:
        errors = [error(make(), cook) for cook in cooks]
        mean = means[make] = statistics.fmean(errors)
        print(f"{make.__name__:14} mean {mean:5.1%}  ", *(f"{e:5.1%}" for e in errors))
    print(f"{'target':14} mean {TARGET:5.1%}")
    _print_steadiness(cooks)
    _print_alerts()
    if arguments.long:
        _print_long(makers, cooks)
    return 0 if means[CookEstimator] <= TARGET else 1


if __name__ == "__main__":
    sys.exit(main())
