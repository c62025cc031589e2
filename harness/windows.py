"""Read the logs of real rooms, and replay them to the open-window detector.

The logs are OpenTRV's (Apache-2.0), and are read from ../shared/data/rooms.
"""

import gzip
import json
import math
from bisect import bisect_right
from datetime import datetime
from pathlib import Path

from custom_components.hearth.control.window import WindowDetector

DATA = Path(__file__).resolve().parents[2] / "shared" / "data" / "rooms"
POLL_S, MONTHS = 600, 6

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
