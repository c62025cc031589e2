"""Score done-time estimators on real cooks, and Hearth's range and steadiness.

    python -m benchmarks.cooks [--long] [MODULE:CLASS ...]

An estimator is made with no arguments and offers ``add(now_s, meat_c, pit_c)``
(either temperature may be None) and ``remaining(target_c) -> seconds | None``. It is
fed every 30 s and asked every minute from 20 % to 95 % of the way to the target. The
error is |estimated - true remaining time| as a share of the whole cook, capped at
50 %; no answer counts as 50 %. Each cook weighs the same. The exit status is 1 if the
mean is over its target. Hearth was tuned on these cooks: `benchmarks.cook_tuning`
gives the figures that it earns without them.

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
    LEAST_HELD,
    OTHER_CASES,
    PEERS,
    TARGET,
    UNSEEN_SEEDS,
    WIDEST,
    Estimator,
    error,
    largest_jump_s,
    mean_score,
    miss,
    real_cook,
    score,
    watch,
)
from harness.joints import KINDS, Cook


def _print_ranges(cooks: list[Cook]) -> None:
    print("The range: how often it held, and its width")
    scores = [score(cook) for cook in cooks]
    rows = [(cook.name, s.held, s.width) for cook, s in zip(cooks, scores, strict=True)]
    rows += [("mean", *mean_score(scores)[1:]), ("target", LEAST_HELD, WIDEST)]
    for name, held, width in rows:
        print(f"  {name:27} {held:6.1%} {width:6.1%}")


def _print_steadiness(cooks: list[Cook]) -> None:
    print(
        "As shown: first at, gaps after that, changes an hour, largest jump in minutes"
        "\n(of the time; of either end until the meat is done), error, range held"
    )
    for cook in cooks:
        watched, whole_s = watch(cook), cook.whole_s
        shown = {gone_s: times for gone_s, times in watched.items() if times}
        earliest, done, latest = zip(*shown.values(), strict=True)
        gaps = sum(on for on, _ in groupby(map(bool, watched.values()))) - 1
        scored = [t for s, t in watched.items() if 0.2 <= s / whole_s < 0.95]
        mean = statistics.fmean(miss(t and t[1], 0, whole_s) for t in scored)
        held = statistics.fmean(bool(t and t[0] <= whole_s <= t[2]) for t in scored)
        print(
            f"  {cook.name:27} {min(shown) / whole_s:4.0%} {gaps:2}"
            f" {(len(list(groupby(done))) - 1) * HOUR / whole_s:5.1f}"
            f" {largest_jump_s(done) / 60:5.1f}"
            f" {max(map(largest_jump_s, (earliest[:-1], latest[:-1]))) / 60:5.1f}"
            f" {mean:6.1%} {held:6.1%}"
        )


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
    _, held, width = mean_score([score(cook, every_s) for cook in cooks])
    figures = (f"{figure:13.1%}" for figure in (*means, held, width))
    print(f"  {title:32}", *figures, flush=True)


def _print_long(makers: list[Callable[[], Estimator]], cooks: list[Cook]) -> None:
    names = (*(make.__name__ for make in makers), "range held", "width")
    print(f"{'Mean error':34}", *(f"{name:>13}" for name in names))
    for every_s in (5, 300):
        _print_means(f"real cooks, fed every {every_s} s", makers, cooks, every_s)
    groups = {
        "real cooks": cooks,
        "other probes and targets": [real_cook(*case) for case in OTHER_CASES],
    }
    for draw in KINDS:
        groups[f"simulated: {draw.__name__}"] = [draw(seed) for seed in UNSEEN_SEEDS]
    for title, group in groups.items():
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
    _print_ranges(cooks)
    _print_steadiness(cooks)
    if arguments.long:
        _print_long(makers, cooks)
    return 0 if means[CookEstimator] <= TARGET else 1


if __name__ == "__main__":
    sys.exit(main())
