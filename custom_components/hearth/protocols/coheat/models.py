"""What travels by radio between the hub and its relays."""

import re
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple, Self, override

from ..errors import in_range
from .errors import HouseCodeError

LED_STEP_S = 30
MAX_LED_S = 15 * LED_STEP_S
# A 2015 relay that has timed out notes this without telling its valve. It then takes
# a poll for the same for no change, and answers it with the valve still shut.
_TIMEOUT_VALVE = 33
_HOUSE_CODE = re.compile(r"(\d\d?)[\s,;.:/_\u2010-\u2015-]+(\d\d?)|(\d\d)(\d\d)")


class HouseCode(NamedTuple):
    """The address of a relay and its valve."""

    first: int
    second: int

    @classmethod
    def parse(cls, text: str) -> Self:
        """Read "12 34", "12-34", "12,34" or "1234". "123" could be two codes."""
        if not (match := _HOUSE_CODE.fullmatch(text.strip())):
            raise HouseCodeError
        return cls(*(int(group) for group in match.groups() if group))

    @override
    def __str__(self) -> str:
        return f"{self.first} {self.second}"


class LedColor(IntEnum):
    """The colours of a relay's LED."""

    OFF = 0
    RED = 1
    GREEN = 2
    BOTH = 3


class LedPattern(IntEnum):
    """How a relay's LED flashes."""

    SINGLE_FLASH = 1
    DOUBLE_FLASH = 2
    STEADY = 3


@dataclass(frozen=True, slots=True)
class Poll:
    """The only message to a relay: it always sets both the valve and the LED.

    `valve` stays as it was asked for, so that a peer knows its wish when it is
    confirmed. What is sent is `valve_on_air`.
    """

    house_code: HouseCode
    valve: int
    color: LedColor = LedColor.OFF
    led_steps: int = 1
    pattern: LedPattern = LedPattern.SINGLE_FLASH

    def __post_init__(self) -> None:
        """Check every field, because the hub checks none: it sends -1 as 100."""
        for value, low, high in self._fields():
            in_range(value, low, high)

    @property
    def valve_on_air(self) -> int:
        """The position that is sent: 34 in place of 33, which a relay may ignore."""
        return self.valve + (self.valve == _TIMEOUT_VALVE)

    @property
    def command(self) -> str:
        """The command line, without its end."""
        return " ".join(["+CC1 ?", *(f"{value:d}" for value, _, _ in self._fields())])

    def _fields(self) -> tuple[tuple[int, int, int], ...]:
        return (
            (self.house_code.first, 0, 99),
            (self.house_code.second, 0, 99),
            (self.valve_on_air, 0, 100),
            (self.color, 0, 3),
            (self.led_steps, 1, MAX_LED_S // LED_STEP_S),
            (self.pattern, 1, 3),
        )


@dataclass(frozen=True, slots=True)
class Alert:
    """A relay's button was pressed. It repeats until a poll arrives."""

    house_code: HouseCode


@dataclass(frozen=True, slots=True)
class Reply:
    """A relay's answer to a poll. None stands for a missing or faulty sensor."""

    house_code: HouseCode
    humidity: int | None
    pipe_c: float | None
    room_c: float | None
    light: int | None  # 1 (dark) to 62, in no unit
    toggle: bool  # A press flips it; its level means nothing.
    window_open: bool  # Also when no contact is wired.
    syncing: bool
