"""What a Stoker reports and what can be changed, on either of its interfaces."""

import re
from dataclasses import dataclass
from enum import IntEnum, StrEnum
from typing import NamedTuple, TypedDict, override

from ..errors import in_range
from .errors import InvalidNameError

MAX_NAME = 16
MAX_COMPONENTS = 256
MIN_SETTING_C, MAX_SETTING_C = 0, 260  # 32 to 500 F
MIN_READING_C, MAX_READING_C = -50, 600  # Beyond any winter, and any flare-up.


class Unit(StrEnum):
    """The unit of the temperatures on the wire. The models are always in Celsius."""

    CELSIUS = "celsius"
    FAHRENHEIT = "fahrenheit"

    def to_celsius(self, value: float) -> float:
        """Convert a temperature from the wire."""
        return value if self is Unit.CELSIUS else (value - 32) / 1.8

    def reading(self, value: float) -> float | None:
        """Convert a probe's reading from the wire; None if it is impossible."""
        celsius = self.to_celsius(value)
        return celsius if MIN_READING_C <= celsius <= MAX_READING_C else None

    def setting(self, celsius: float) -> float:
        """Convert a target or a limit for the wire, if it is in range."""
        in_range(celsius, MIN_SETTING_C, MAX_SETTING_C)
        return celsius if self is Unit.CELSIUS else celsius * 1.8 + 32


class AlarmMode(IntEnum):
    """When a probe sounds the Stoker's alarm."""

    NONE = 0
    FOOD = 1  # at the target
    FIRE = 2  # outside the low and high limits

    @classmethod
    def read(cls, value: object) -> AlarmMode | None:
        """Return the mode, or None for one that is not specified."""
        return next((mode for mode in cls if mode == value), None)


@dataclass(frozen=True, slots=True)
class ProbeReading:
    """A temperature probe. A target or limit that was never set reads 0 C."""

    id: str
    name: str
    blower_id: str | None = None
    alarm_mode: AlarmMode | None = None
    high: float = 0
    low: float = 0
    target: float = 0
    temperature: float | None = None

    @property
    def has_target(self) -> bool:
        """Whether a target is set; for a pit, whether it is on."""
        return self.target > MIN_SETTING_C


class DutyLimits(NamedTuple):
    """The range of a blower's duty cycle, in per cent."""

    minimum: int
    maximum: int


@dataclass(frozen=True, slots=True)
class BlowerReading:
    """A blower. HTTP reports only its ID, its name and whether it is on."""

    id: str
    name: str
    on: bool = False
    probe_id: str | None = None
    duty: int = 0
    time_slice: int = 1
    duty_limits: DutyLimits = DutyLimits(0, 100)  # noqa: RUF009

    @property
    def blowing(self) -> bool:
        """Whether the blower is at work, or in a pause of its duty cycle."""
        return self.on or self.duty > 0


@dataclass(frozen=True, slots=True)
class Snapshot:
    """Everything that is plugged in, by ID."""

    probes: dict[str, ProbeReading]
    blowers: dict[str, BlowerReading]
    # Only probes report manual mode, and only on the binary port.
    manual_mode: bool | None = None


class Version(NamedTuple):
    """A version of the firmware or of the socket protocol."""

    major: int
    minor: int
    release: int
    build: int

    @override
    def __str__(self) -> str:
        return ".".join(map(str, self))


class Changes(TypedDict, total=False):
    """New values for the fields of a reading, applied in the order given."""

    name: str
    blower_id: str | None
    alarm_mode: AlarmMode
    high: float
    low: float
    target: float
    on: bool
    time_slice: int
    duty_limits: DutyLimits


def valid_name(name: str) -> str:
    """Return the name if the Stoker can store and show it."""
    if not (0 < len(name) <= MAX_NAME and name.isascii() and name.isprintable()):
        raise InvalidNameError(maximum=MAX_NAME)
    return name


def decode_text(data: bytes) -> str:
    """Decode what the Stoker sends, which has no declared encoding."""
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")


def tidy_text(text: str, limit: int = 64) -> str:
    """Drop padding and control characters, and cut the text to a length."""
    text = re.sub(r"\s", " ", text.partition("\0")[0])
    return "".join(filter(str.isprintable, text)).strip()[:limit]
