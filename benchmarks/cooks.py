"""Score done-time estimators on real cooks, and count the pit's alerts.

    python -m benchmarks.cooks [--long] [MODULE:CLASS ...]

An estimator is made with no arguments and offers ``add(now_s, meat_c, pit_c)``
(either temperature may be None) and ``remaining(target_c) -> seconds | None``. It is
fed every 30 s and asked every minute from 20 % to 95 % of the way to the target. The
error is |estimated - true remaining time| as a share of the whole cook, capped at
50 %; no answer counts as 50 %. Each cook weighs the same. The exit status is 1 if the
mean is over its target.

`harness.cooks` says where the logs come from.
"""

import argparse
import importlib
import statistics
import sys
from collections.abc import Callable
from dataclasses import replace
from itertools import groupby

from custom_components.hearth.control.cook import CookEstimator
from harness.clock import HOUR
from harness.cooks import (
    ABSENT,
    CASES,
    DATA,
    DIPS,
    OTHER_CASES,
    PEERS,
    STOKER,
    TARGET,
    UNSEEN_SEEDS,
    Estimator,
    alerts,
    celsius,
    error,
    load,
    miss,
    real_cook,
    replay,
    sharp_dips,
)
from harness.joints import Cook, hot_cook, slow_cook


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
