"""Read a week's blocks, which go by the clock on the wall."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, time, timedelta, tzinfo
from typing import NamedTuple

type Level = str | float  # A preset, or degrees Celsius.


class Block(NamedTuple):
    """Part of a day. One that lasts until midnight ends at `time.max`."""

    start: time
    end: time
    level: Level


class Outlook(NamedTuple):
    """A schedule's level at some moment, and its next change if it has one."""

    level: Level
    change: tuple[float, Level] | None = None


@dataclass(frozen=True)
class Timetable:
    """Each day's blocks from Monday on, and the level outside them."""

    days: Sequence[Sequence[Block]]
    otherwise: Level

    def outlook(self, at_s: float, zone: tzinfo) -> Outlook:
        """Return the outlook. Blocks that touch and agree have no change between."""
        level = self.otherwise
        for step_s, step in self._steps(at_s, zone):
            if step_s <= at_s:
                level = step
            elif step != level:
                return Outlook(level, (step_s, step))
        return Outlook(level)

    def _steps(self, at_s: float, zone: tzinfo) -> Iterator[tuple[float, Level]]:
        """Yield each level and when it begins, from that day until a week after.

        A time that the clocks skip comes an hour later, and one that they repeat
        counts the first time.
        """
        today = datetime.fromtimestamp(at_s, zone).date()
        ended_s: float | None = None
        for day in (today + timedelta(days) for days in range(9)):
            for block in sorted(self.days[day.weekday()], key=lambda b: b.start):
                start_s = datetime.combine(day, block.start, zone).timestamp()
                end_s = round(datetime.combine(day, block.end, zone).timestamp())
                if end_s <= max(start_s, ended_s or start_s):
                    continue
                if ended_s is not None and ended_s < start_s:
                    yield ended_s, self.otherwise
                yield max(start_s, ended_s or start_s), block.level
                ended_s = end_s
        # The last block may go on into a day that was not looked at.
        end = datetime.combine(today + timedelta(9), time(), zone)
        if ended_s is not None and ended_s < end.timestamp():
            yield ended_s, self.otherwise
