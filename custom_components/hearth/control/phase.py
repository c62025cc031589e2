"""Name the phase of a cook, whatever its target.

A cook only goes forwards, or back to idle once it has plainly stopped. Each change
needs the meat to have moved, so that noise in the rate cannot make the phase flap.
"""

from enum import StrEnum
from typing import NamedTuple

from .trail import WARM_C

# Rates are in C an hour. A cook has begun with this rise. Until the meat is warm it
# must also outrun a probe that lies in a room, and ends if it no longer does.
BEGUN_C = 1.5
BEGUN_RATE, STOPPED_RATE = 4.0, 1.0
# Meat that has cooled by this much is off the heat. Wrapping it costs less.
COOLED_C = 5.0
# The stall is a rise of under 5 F an hour, between 140 and 180 F...
STALL_FROM_C, STALL_TO_C, STALL_RATE = 60.0, 82.0, 2.8
# ...and is over above that, or once the meat has gained both heat and speed.
CLEAR_OF_STALL_C, CLEAR_RATE = 3.0, 5.0


class Phase(StrEnum):
    """How far a cook has got."""

    IDLE = "idle"
    HEATING = "heating"
    STALL = "stall"
    FINISHING = "finishing"
    DONE = "done"


class Stage(NamedTuple):
    """A phase short of done, and the meat's lowest reading in it."""

    phase: Phase
    lowest_c: float

    def after(self, meat_c: float, peak_c: float, rate: float) -> Stage:
        """Return the stage that follows a reading."""
        phase = self._next(meat_c, peak_c, rate)
        return Stage(
            phase, min(meat_c, self.lowest_c) if phase is self.phase else meat_c
        )

    def _next(self, meat_c: float, peak_c: float, rate: float) -> Phase:
        risen_c, cold = meat_c - self.lowest_c, meat_c < WARM_C
        if self.phase is Phase.IDLE:
            if risen_c < BEGUN_C or rate < (BEGUN_RATE if cold else 0):
                return Phase.IDLE
        elif rate < STOPPED_RATE if cold else meat_c < peak_c - COOLED_C and rate < 0:
            return Phase.IDLE
        if self.phase is Phase.FINISHING or meat_c > STALL_TO_C:
            return Phase.FINISHING
        if self.phase is Phase.STALL:
            clear = risen_c >= CLEAR_OF_STALL_C and rate >= CLEAR_RATE
            return Phase.FINISHING if clear else Phase.STALL
        stalled = meat_c >= STALL_FROM_C and rate < STALL_RATE
        return Phase.STALL if stalled else Phase.HEATING
