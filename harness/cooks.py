"""Read the logs of real cooks, and replay cooks to estimators and the pit's watcher.

The logs are read from ../shared/data/cooks. Four are from DevinBerchtold/TempFit
(MIT), three from edwardspeyer/heat-ledger (MIT), and one is read off a chart in
gbak/stoker-web (GPL-3.0-or-later).
"""

import bisect
import csv
import statistics
from collections import deque
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import groupby, pairwise
from pathlib import Path
from typing import NamedTuple, Protocol

from custom_components.hearth.control.cook import CookEstimator
from custom_components.hearth.control.pit import PitWatcher

from .clock import HOUR
from .joints import Cook, Series

DATA = Path(__file__).resolve().parents[2] / "shared" / "data" / "cooks"
ABSENT = f"the cooks' logs are not part of the project; none in {DATA}"
CAP, TARGET = 0.5, 0.12
LEAST_HELD, WIDEST = 0.8, 0.4  # the range's targets
STOKER, DIPS = "stokerweb_20120331", "tempfit_20211113"
# File, meat channel, pit channel, target in F.
CASES = (
    (STOKER, "meat", "pit", 190),
    (DIPS, "probe1", "probe4", 200),
    ("tempfit_20211125", "probe1", None, 160),
    ("tempfit_20211215", "probe1", None, 188),
    ("tempfit_20220328", "probe2", None, 190),
    ("heatledger_roast_chicken", "meat", "pit", 162),
    ("heatledger_ribs", "meat", "pit", 180),
    ("heatledger_grilled_chicken", "meat", None, 150),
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
        ("heatledger_roast_chicken", "meat", "pit", (135, 150)),
        ("heatledger_ribs", "meat", "pit", (145, 165)),
        ("heatledger_grilled_chicken", "meat", None, (135,)),
    )
    for target_f in targets_f
)
# The forecast's constants were chosen on both of the above and on the first seeds.
TUNING_SEEDS, UNSEEN_SEEDS = range(12), range(100, 130)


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
    for elapsed_s in range(0, int(until * cook.whole_s), every_s):
        now_s = cook.start_s + elapsed_s
        estimator.add(now_s, reading(cook.meat, now_s), reading(cook.pit, now_s))
        yield elapsed_s


def miss(left_s: float | None, elapsed_s: float, whole_s: float) -> float:
    """Return the error of one answer."""
    return CAP if left_s is None else min(CAP, abs((elapsed_s + left_s) / whole_s - 1))


def questions(estimator: Estimator, cook: Cook, every_s: int = 30) -> Iterator[int]:
    """Feed a cook, and yield the seconds gone at each minute that is scored."""
    for elapsed_s in replay(estimator, cook, every_s, until=0.95):
        if elapsed_s % 60 == 0 and elapsed_s >= 0.2 * cook.whole_s:
            yield elapsed_s


def error(estimator: Estimator, cook: Cook, every_s: int = 30) -> float:
    """Return an estimator's mean error over one cook."""
    return statistics.fmean(
        miss(estimator.remaining(cook.target_c), elapsed_s, cook.whole_s)
        for elapsed_s in questions(estimator, cook, every_s)
    )


class Score(NamedTuple):
    """How Hearth did on a cook. With no answer, the range has not held."""

    error: float
    held: float  # the share of the ranges that held the truth
    width: float  # their mean width, as a share of the cook


def score(cook: Cook, every_s: int = 30) -> Score:
    """Score Hearth's time and its range."""
    estimator, errors, held, widths = CookEstimator(), [], [], []
    for elapsed_s in questions(estimator, cook, every_s):
        errors.append(miss(estimator.remaining(cook.target_c), elapsed_s, cook.whole_s))
        ends = estimator.bounds(cook.target_c)
        held.append(ends is not None and ends[0] <= cook.whole_s - elapsed_s <= ends[1])
        if ends:
            widths.append((ends[1] - ends[0]) / cook.whole_s)
    mean = statistics.fmean
    return Score(mean(errors), mean(held), mean(widths or [1]))


def mean_score(scores: Sequence[Score]) -> Score:
    """Weigh each cook the same."""
    return Score(*map(statistics.fmean, zip(*scores, strict=True)))


type Times = tuple[float, float, float]


def watch(cook: Cook, every_s: int = 30) -> dict[int, Times | None]:
    """Return the earliest, done and latest time as shown, by the seconds gone.

    The last entry is the meat's arrival. All times count from the start of the cook.
    """
    estimator = CookEstimator()
    shown: dict[int, Times | None] = {}
    for elapsed_s in replay(estimator, cook, every_s, until=1.1):
        time_s = estimator.done_at(cook.target_c)
        ends = estimator.done_between(cook.target_c)
        shown[elapsed_s] = None
        if time_s is not None and ends is not None:
            start_s = cook.start_s
            shown[elapsed_s] = ends[0] - start_s, time_s - start_s, ends[1] - start_s
        if estimator.remaining(cook.target_c) == 0:
            break
    return shown


def largest_jump_s(times_s: Sequence[float]) -> float:
    """Return the most that a time moved at once."""
    return max(abs(after - before) for before, after in pairwise(times_s))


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
