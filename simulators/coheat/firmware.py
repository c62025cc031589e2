"""What each firmware prints, and how it reads a poll."""

import re
from dataclasses import dataclass
from enum import StrEnum, auto

from simulators.base import now
from simulators.physics import clamp

from .relay import Poll

NO_HOUSE_CODE = 255
HELP = ("?: this help", "E: exit CLI", "I: new ID", "S: show status")
ERROR_LINES = ("!RX err 2", "!RX DROP 1", "!loop overrun")
STATS_LINES = ("@2B7C;T18C4;L52;O1", '{"@":"2b7c","+":1,"T|C16":292,"L":52}')


class Personality(StrEnum):
    """What is really at the end of the cable."""

    HUB = auto()
    RELAY = auto()  # a REV9 relay, plugged in by mistake
    STATS_HUB = auto()
    NO_CC1 = auto()  # a REV2 board whose firmware has no extended CLI


@dataclass(frozen=True)
class Build:
    """What differs between the firmware of one year and the next."""

    date: str
    window_s: float
    sleep_after_s: float
    prompts_asleep: bool
    queue_length: int
    airtime_s: float
    shows_temperature: bool
    has_help: bool
    boot_s: float  # with a second for the bootloader


BUILDS = {
    2015: Build("2015/Aug/03 10:15:00", 1.6, 120, True, 1, 0.0256, True, True, 5),
    2016: Build("2016/Mar/14 09:30:00", 1.5, 60, False, 3, 0.0022, False, False, 3),
}


def boot_lines(personality: Personality, build: Build, resets: int) -> list[str]:
    """Return the boot text, with its `>` that is not a prompt."""
    board = "REV9" if personality == Personality.RELAY else "REV2"
    return [
        "",
        f"OpenTRV: board V0.2 {board} {build.date}",
        f"Resets: {resets}",
        "At CLI > prompt enter ? for help",
    ]


def status_line(personality: Personality, build: Build, celsius: float) -> str:
    """Return the status line."""
    whole, sixteenths = divmod(int(celsius * 16), 16)
    if personality == Personality.RELAY:
        mode = "F1" if build.shows_temperature else "0"
        return f"={mode}%@{whole}C{sixteenths:X}"
    if personality != Personality.HUB:
        return f"=F0%@{whole}C{sixteenths:X};X0;S12 12 20"
    return f"=F@{whole}C{sixteenths:X}" if build.shows_temperature else "="


def parse_poll(line: str) -> Poll | None:
    """Read a poll as the hub does: any word is a number, cut to a byte and clamped."""
    words = line.split()
    if words[:2] != ["+CC1", "?"] or len(words) < 8 or "  " in line:
        return None
    first, second, valve, color, on_time, flash = map(_byte, words[2:8])
    if NO_HOUSE_CODE in (first, second):
        return None
    return Poll(
        now(),
        (first, second),
        min(valve, 100),
        color & 3,
        clamp(on_time, 1, 15),
        clamp(flash, 1, 3),
    )


def _byte(word: str) -> int:
    digits = re.match(r"[-+]?[0-9]+", word)
    return int(digits[0]) % 256 if digits else 0
