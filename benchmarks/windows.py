"""Count the open windows that the detector reports in real rooms.

    python -m benchmarks.windows

The logs are OpenTRV's (Apache-2.0), and are read from ../shared/data/rooms: three
rooms from January to June 2016, and a fall that its authors presume was an open
door. Windows are not labelled, so a count holds true and false alarms alike.

The exit status is 1 if the door is missed, or a room's mean is over twice a month.
A single month over that is marked, and is a known shortfall.
"""

import math
import sys
from collections import Counter
from collections.abc import Iterable
from datetime import UTC, datetime

from harness.windows import DATA, MONTHS, POLL_S, Readings, as_polled, load, openings

# The first poll may fall anywhere in the interval, so each minute of it is tried.
PHASES_S = range(0, POLL_S, 60)
MOST_A_MONTH = 2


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
