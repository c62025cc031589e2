"""A relay's LED, which every poll overwrites."""

import math
from dataclasses import dataclass

from ..protocols.coheat import (
    LED_STEP_S,
    MAX_LED_S,
    HouseCode,
    LedColor,
    LedPattern,
    Poll,
)


@dataclass(frozen=True, slots=True)
class Led:
    """What the LED is to show, and until when. It keeps its look while it is off."""

    color: LedColor = LedColor.GREEN
    pattern: LedPattern = LedPattern.STEADY
    until: float | None = None

    def poll(self, code: HouseCode, valve: int, now: float) -> Poll:
        """Return a poll that carries the time left, so as not to restart the LED."""
        if self.until is None or self.until <= now:
            return Poll(code, valve)
        steps = math.ceil(min(self.until - now, MAX_LED_S) / LED_STEP_S)
        return Poll(code, valve, self.color, steps, self.pattern)
