"""Feed a probe's readings to the cook assistant, and hold what it makes of them."""

import math
import time
from datetime import datetime
from typing import NamedTuple

from homeassistant.util import dt as dt_util

from ..control.cook import CookEstimator, Phase
from ..control.meat import MeatWatcher
from ..protocols.stoker import ProbeReading

_ADVISE_EVERY_S = 30


class Advice(NamedTuple):
    """What is known of the meat on a food probe."""

    phase: Phase = Phase.IDLE
    done_at: datetime | None = None
    earliest: datetime | None = None
    latest: datetime | None = None
    rate: float | None = None  # In C an hour.


class Assistant:
    """A food probe's assistant. It only reports, and never moves a target."""

    def __init__(self) -> None:
        self.advice = Advice()
        self.estimator = CookEstimator()
        self._advised: tuple[float, object] = -math.inf, None  # When, and for what.
        self._found_done = True

    def interrupt(self) -> None:
        """Note that the probe is away, so that its next reading counts at once."""
        self._advised, self._found_done = (-math.inf, None), True

    def follow(
        self, now: float, reading: ProbeReading, pit_c: float | None, meat: MeatWatcher
    ) -> None:
        """Take in a reading, and what has been made of it."""
        estimator, target = self.estimator, reading.target
        estimator.add(
            now, None if meat.placement.in_air else reading.temperature, pit_c
        )
        advised_at, advised_for = self._advised
        settled = meat.placement.settled(now)
        self._found_done &= settled and (reading.temperature or 0) >= target
        done = meat.finished or self._found_done
        question = target, done
        if now - advised_at < _ADVISE_EVERY_S and question == advised_for:
            return
        self._advised = now, question
        self.advice = Advice(rate=estimator.rate())
        if not reading.has_target:
            return
        phase = estimator.phase(target)
        if phase is Phase.DONE and not done:
            # The probe may have met the target in the air.
            phase = Phase.FINISHING if meat.cooking else Phase.IDLE
            if not settled or meat.reached_at is None:
                self.advice = self.advice._replace(phase=phase)
                return
        earliest, latest = estimator.done_between(target) or (None, None)
        self.advice = self.advice._replace(
            phase=phase,
            done_at=wall_time(now, estimator.done_at(target)),
            earliest=wall_time(now, earliest),
            latest=wall_time(now, latest),
        )


def wall_time(now: float, time_s: float | None) -> datetime | None:
    """Return one of our times by the wall clock, which may have been set since."""
    if time_s is None:
        return None
    set_by = 60 * round((time.time() - now) / 60)
    return dt_util.utc_from_timestamp(round(time_s + set_by))
