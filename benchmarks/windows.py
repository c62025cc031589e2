"""Count the open windows that the detector reports in real rooms.

    python -m benchmarks.windows

The logs are OpenTRV's (Apache-2.0), and are read from ../shared/data/rooms: three
rooms from January to June 2016, and a fall that its authors presume was an open
door. Windows are not labelled, so a count holds true and false alarms alike.

The exit status is 1 if the door is missed, or a room's mean is over twice a month.
A single month over that is marked, and is a known shortfall.
"""

import gzip
import json
import math
import sys
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable
from datetime import UTC, datetime
from pathlib import Path

from custom_components.hearth.control.window import WindowDetector

DATA = Path(__file__).resolve().parents[2] / "shared" / "data" / "rooms"
POLL_S, MONTHS = 600, 6
# The first poll may fall anywhere in the interval, so each minute of it is tried.
PHASES_S = range(0, POLL_S, 60)
MOST_A_MONTH = 2

type Readings = list[tuple[float, float]]


def load(path: Path) -> Readings:
    """Return a log's times and temperatures."""
    raw = path.read_bytes()
    lines = (gzip.decompress(raw) if path.suffix == ".gz" else raw).splitlines()
    return [
        (datetime.fromisoformat(time).timestamp(), stats["T|C16"] / 16)
        for time, _, stats in map(json.loads, lines)
        if "T|C16" in stats
    ]


def as_polled(readings: Readings, phase_s: float) -> Readings:
    """Return the latest reading every ten minutes, floored to 0.25 C."""
    times = [time_s for time_s, _ in readings]
    polled = []
    for now_s in range(int(times[0] + phase_s), int(times[-1]), POLL_S):
        time_s, room_c = readings[bisect_right(times, now_s) - 1]
        if now_s - time_s <= 3 * POLL_S:  # A hole in the log stays a hole.
            polled.append((float(now_s), math.floor(room_c * 4) / 4))
    return polled


def openings(readings: Readings) -> list[tuple[float, float | None]]:
    """Return when each detection began, and when it ended if it did."""
    detector = WindowDetector()
    found: list[tuple[float, float | None]] = []
    was_open = False
    for now_s, room_c in readings:
        is_open = detector.update(now_s, room_c)
        if is_open and not was_open:
            found.append((now_s, None))
        elif was_open and not is_open:
            found[-1] = found[-1][0], now_s
        was_open = is_open
    return found


def _span(numbers: Iterable[int]) -> str:
    low, *_, high = sorted([*numbers] * 2)
    return str(low) if low == high else f"{low} to {high}"


def _print_room(name: str, views: list[Readings]) -> bool:
    """Print a room's counts, and return whether its mean meets the target."""
    found = [openings(view) for view in views]
    by_month = [
        Counter(datetime.fromtimestamp(began_s, UTC).month for began_s, _ in each)
        for each in found
    ]
    rate = max(map(len, found)) / MONTHS
    busiest = [max(counts.values(), default=0) for counts in by_month]
    note = "  over target" if max(busiest) > MOST_A_MONTH else ""
    counts = _span(map(len, found))
    print(f"{name:14} {counts:>10} {rate:18.2f} {_span(busiest):>14}{note}")
    return rate <= MOST_A_MONTH


def main() -> int:
    """Print the counts, for the logs as they are and as a hub would poll them."""
    if not DATA.is_dir():
        print(f"Skipped: the rooms' logs are not part of the project; none in {DATA}")
        return 0
    door = load(DATA / "hall_door_7h.jsonl")
    for began_s, ended_s in (found := openings(door)):
        end = f"ended after {(ended_s - began_s) / 60:.0f} min" if ended_s else "open"
        print(f"hall_door_7h: caught at {(began_s - door[0][0]) / 60:.0f} min, {end}")
    if not found:
        print("hall_door_7h: missed")
    floored = openings([(time_s, math.floor(c * 4) / 4) for time_s, c in door])
    print(f"hall_door_7h floored: {'caught' if floored else 'missed'}")
    caught = sum(bool(openings(as_polled(door, phase_s))) for phase_s in PHASES_S)
    print(f"hall_door_7h polled: caught in {caught} of {len(PHASES_S)} phases")
    print(f"{'room':14} detections  mean a month, max  busiest month")
    met = bool(found and floored) and caught == len(PHASES_S)
    for path in sorted(DATA.glob("*.json.gz")):
        name, readings = path.name.partition(".")[0], load(path)
        met &= _print_room(name, [readings])
        met &= _print_room(f"{name} polled", [as_polled(readings, s) for s in PHASES_S])
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
