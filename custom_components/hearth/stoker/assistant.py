"""Feed a probe's readings to the cook assistant, and hold what it makes of them."""

import math
import time
from datetime import datetime
from typing import NamedTuple

from homeassistant.util import dt as dt_util

from ..control.cook import CookEstimator, Phase
from ..control.pit import PitWatcher
from ..protocols.stoker import ProbeReading

_ADVISE_EVERY_S = 30


class Advice(NamedTuple):
    """What is known of the meat on a food probe, or of a pit's fire."""

    phase: Phase = Phase.IDLE
    done_at: datetime | None = None
    rate: float | None = None  # In C an hour.
    lid_open: bool = False
    fire_dying: bool = False


class Assistant:
    """A probe's assistant. It only reports, and never moves a target."""

    def __init__(self) -> None:
        self.advice = Advice()
        self.estimator = CookEstimator()
        self._watcher = PitWatcher()
        self._advised = -math.inf, 0.0  # When, and for which target.

    def follow_pit(self, now: float, reading: ProbeReading, effort: float) -> None:
        """Take in a pit's reading, and how hard its blower works, from 0 to 1."""
        if reading.temperature is not None:
            target = reading.target if reading.has_target else None
            self._watcher.add(now, reading.temperature, target, effort)
            lid, fire = self._watcher.lid_open, self._watcher.fire_dying
            self.advice = Advice(lid_open=lid, fire_dying=fire)

    def follow_meat(
        self, now: float, reading: ProbeReading, pit_c: float | None
    ) -> None:
        """Take in a food probe's reading."""
        estimator, target = self.estimator, reading.target
        estimator.add(now, reading.temperature, pit_c)
        advised_at, advised_target = self._advised
        if now - advised_at < _ADVISE_EVERY_S and target == advised_target:
            return
        self._advised = now, target
        self.advice = Advice(rate=estimator.rate())
        if reading.has_target:
            done_at = estimator.done_at(target)
            if done_at:  # The wall clock may have been set since we started.
                done_at += 60 * round((time.time() - now) / 60)
            self.advice = self.advice._replace(
                phase=estimator.phase(target),
                done_at=dt_util.utc_from_timestamp(round(done_at)) if done_at else None,
            )
