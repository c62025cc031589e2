"""Feed a probe's readings to the cook assistant, and hold what it makes of them."""

import math
import time
from datetime import datetime
from typing import TYPE_CHECKING, NamedTuple

from homeassistant.util import dt as dt_util

from ..control.cook import CookEstimator, Phase
from ..control.pit import PitWatcher
from ..core.storage import LEARNT_DELAY_S

if TYPE_CHECKING:
    from .probe import Probe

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

    def __init__(self, probe: Probe) -> None:
        self.advice = Advice()
        self.estimator = CookEstimator()
        self._probe = probe
        self._watcher = PitWatcher()
        self._advised = -math.inf, 0.0  # When, and for which target.

    def take(self) -> None:
        """Take in the probe's latest reading."""
        probe = self._probe
        now, celsius = probe.coordinator.now(), probe.reading.temperature
        if probe.is_food:
            self._follow_meat(now, celsius)
        elif celsius is not None:
            target = probe.reading.target if probe.has_target else None
            self._watcher.add(now, celsius, target, self._effort)
            lid, fire = self._watcher.lid_open, self._watcher.fire_dying
            self.advice = Advice(lid_open=lid, fire_dying=fire)

    @property
    def _effort(self) -> float:
        """The share of its allowed maximum that the pit's blower is working at."""
        blower = self._probe.blower
        if blower is None or not blower.blowing:
            return 0
        if not blower.coordinator.has_binary:
            return 1  # HTTP tells only whether it is on at this instant.
        return min(1, blower.reading.duty / max(1, blower.reading.duty_limits.maximum))

    def _follow_meat(self, now: float, celsius: float | None) -> None:
        probe, estimator = self._probe, self.estimator
        target = probe.reading.target
        estimator.add(now, celsius, probe.coordinator.pit_c)
        advised_at, advised_target = self._advised
        if now - advised_at < _ADVISE_EVERY_S and target == advised_target:
            return
        self._advised = now, target
        self.advice = Advice(rate=estimator.rate())
        if probe.has_target:
            done_at = estimator.done_at(target)
            if done_at:  # The wall clock may have been set since we started.
                done_at += 60 * round((time.time() - now) / 60)
            self.advice = self.advice._replace(
                phase=estimator.phase(target),
                done_at=dt_util.utc_from_timestamp(round(done_at)) if done_at else None,
            )
        if self.advice.phase is not Phase.IDLE:
            probe.save(LEARNT_DELAY_S)
