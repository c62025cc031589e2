"""A relay's LED, which every poll overwrites."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from ..protocols.coheat import (
    LED_STEP_S,
    MAX_LED_S,
    HouseCode,
    LedColor,
    LedPattern,
    Poll,
)
from ..protocols.errors import in_range
from .timers import still_running


@dataclass(frozen=True, slots=True)
class Led:
    """What the LED is to show, and until when. It keeps its look while it is off."""

    color: LedColor = LedColor.GREEN
    pattern: LedPattern = LedPattern.STEADY
    until: float | None = None

    @classmethod
    def restored(cls, record: Mapping[str, Any], now: float) -> Self:
        """Return the LED that was stored."""
        return cls(
            LedColor(in_range(record["color"], 1, 3)),
            LedPattern(record["pattern"]),
            still_running(record["until"], now, MAX_LED_S),
        )

    def poll(self, code: HouseCode, valve: int, now: float) -> Poll:
        """Return a poll that carries the time left, so as not to restart the LED."""
        if self.until is None or self.until <= now:
            return Poll(code, valve)
        steps = math.ceil(min(self.until - now, MAX_LED_S) / LED_STEP_S)
        return Poll(code, valve, self.color, steps, self.pattern)
