"""Decode what the hub prints: its prompt and every kind of line."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from .models import Alert, HouseCode, Reply

MAX_LINE = 256


@dataclass(frozen=True, slots=True)
class Prompt:
    """A window for one command has opened. It lasts until the next event."""


@dataclass(frozen=True, slots=True)
class Echo:
    """The window has closed; `text` is as much of a command as the hub took in."""

    text: str


@dataclass(frozen=True, slots=True)
class Result:
    """`OK` or `FAILED`. The hub also says `OK` to a command that it does not know."""

    ok: bool


@dataclass(frozen=True, slots=True)
class Status:
    """A status line, with the temperature of the hub's board in the 2015 firmware."""

    temperature_c: float | None
    has_valve: bool = field(default=False, compare=False)  # No hub's gives a position.


@dataclass(frozen=True, slots=True)
class Boot:
    """The board has restarted. A hub is revision 2 and a relay revision 9."""

    revision: int


@dataclass(frozen=True, slots=True)
class ErrorLine:
    """A `!` line. Several kinds occur in normal use."""

    text: str


@dataclass(frozen=True, slots=True)
class WarningLine:
    """A `?` line, which is also how the help text starts."""

    text: str


@dataclass(frozen=True, slots=True)
class Statistics:
    """A `{` or `@` line, which only firmware other than COHEAT's prints."""

    text: str


@dataclass(frozen=True, slots=True)
class Other:
    """Anything else: boot and help text, damaged frames, and over-long lines."""

    text: str


type Event = (
    Prompt | Echo | Result | Status | Boot | Alert | Reply
    | ErrorLine | WarningLine | Statistics | Other
)  # fmt: skip

_BOOT = re.compile(r"OpenTRV: board \S+ REV(\d{1,3})\b")
_STATUS = re.compile(r"=[^;]*@(-?\d{1,3})C([0-9A-F])(?:;|$)", re.IGNORECASE)
_VALVE_STATUS = re.compile(r"=[A-Z]?\d{1,3}%")
_STATISTICS = re.compile(r'\{"|@[0-9A-F]{1,4};', re.IGNORECASE)
_BOOLEANS = {"0": False, "1": True, "false": False, "true": True}


class LineReader:
    """Turn bytes that arrive in any pieces into events.

    A `>` in column 0 is reported at once: by the time the hub ends that line, it has
    stopped listening. Of a line over MAX_LINE, only the start is kept.
    """

    def __init__(self, on_line: Callable[[str], None] = lambda _: None) -> None:
        self._on_line = on_line
        self._line = b""

    def feed(self, data: bytes) -> list[Event]:
        """Return the events that these bytes complete."""
        events: list[Event] = []
        for piece in data.splitlines(keepends=True):
            if not self._line and piece.startswith(b">"):
                events.append(Prompt())
            self._line += piece.rstrip(b"\r\n")[: MAX_LINE + 1 - len(self._line)]
            if piece.endswith((b"\r", b"\n")) and self._line:
                text = self._line[:MAX_LINE].decode("ascii", "replace")
                self._on_line(text)
                whole = len(self._line) <= MAX_LINE
                events.append(decode_line(text) if whole else Other(text))
                self._line = b""
        return events


def decode_line(line: str) -> Event:
    """Decode one line, without its end."""
    # A reset can cut into a line, so the banner need not start one.
    if boot := _BOOT.search(line):
        return Boot(int(boot[1]))
    text = line.strip()
    if line.startswith(">"):
        return Echo(text[1:])
    if text in ("OK", "FAILED"):
        return Result(text == "OK")
    if _STATISTICS.match(text):
        return Statistics(text)
    match text[:1]:
        case "+":
            return _frame(text.lower().split()) or Other(text)
        case "=":
            status = _STATUS.match(text)
            celsius = int(status[1]) + int(status[2], 16) / 16 if status else None
            return Status(celsius, has_valve=bool(_VALVE_STATUS.match(text)))
        case "!":
            return ErrorLine(text[1:])
        case "?":
            return WarningLine(text[1:])
    return Other(text)


def _frame(words: list[str]) -> Alert | Reply | None:
    try:
        match words:
            case ["+cc1", "!", first, second]:
                return Alert(HouseCode.parse(f"{first} {second}"))
            case ["+cc1", "*", first, second, rh, tp, tr, al, s, w, sy]:
                # One chip reads both. Dead, it gives 100 % and 0 C.
                dead = (int(rh), int(tr)) == (50, 0)
                return Reply(
                    HouseCode.parse(f"{first} {second}"),
                    humidity=None if dead else _reading(rh, 50, 2),
                    pipe_c=_reading(tp, 199, 0.5),
                    room_c=_reading(tr, 199, 0.25),
                    light=_reading(al, 62, 1),
                    toggle=_BOOLEANS[s],
                    window_open=_BOOLEANS[w],
                    syncing=_BOOLEANS[sy],
                )
    except KeyError, ValueError:
        pass
    return None


def _reading[T: (int, float)](word: str, maximum: int, step: T) -> T | None:
    """Scale a field. Zero stands for no sensor, and a value out of range is as good."""
    value = int(word)
    return value * step if 0 < value <= maximum else None
