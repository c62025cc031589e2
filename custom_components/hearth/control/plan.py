"""Decide a pit's target: by the steps of a plan, or to keep the meat warm."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum

from .saved import Saved

# Half a degree F: what a controller that keeps whole ones would lose.
SAME_C = 0.3
# A probe must stay at a step's temperature for this long.
REACHED_FOR_S = 30.0


def same(first_c: float, second_c: float) -> bool:
    """Return whether two targets are one, but for rounding."""
    return abs(first_c - second_c) <= SAME_C


@dataclass
class Request(Saved):
    """A target that we want on the controller, in place of the one that it had."""

    target_c: float
    before_c: float
    shown: bool = False

    def stands(self, actual_c: float, *, may_have_restarted: bool) -> bool:
        """Take the controller's target. Return False if somebody has set another.

        The old target means that the request was lost, or that a restart undid it.
        """
        if same(actual_c, self.target_c):
            self.shown = True
        elif same(actual_c, self.before_c) and (may_have_restarted or not self.shown):
            self.shown = False
        else:
            return False
        return True


class Ending(StrEnum):
    """What a plan leaves the pit at."""

    HOLD = "hold"
    KEEP_WARM = "keep_warm"
    OFF = "off"


@dataclass
class Step(Saved):
    """A pit temperature, for a time or until a probe is hot; whichever comes first."""

    pit_c: float
    seconds: float | None = None
    probe: str | None = None
    probe_c: float | None = None  # None is the probe's own target.


@dataclass
class Plan(Saved):
    """Steps, and how far they have got."""

    steps: tuple[Step, ...]
    ending: Ending
    began_at: float  # The present step.
    index: int = 0
    reached_at: float | None = None

    def __post_init__(self) -> None:
        """Refuse a step that the plan does not have."""
        if not 0 <= self.index < len(self.steps):
            raise ValueError("The plan has no such step")

    @property
    def step(self) -> Step:
        """Return the present step."""
        return self.steps[self.index]

    @property
    def ends_s(self) -> float | None:
        """Return when the present step's time is up, if it has one."""
        return None if self.step.seconds is None else self.began_at + self.step.seconds

    def step_is_over(
        self, now_s: float, meat_c: Mapping[str, float], done: Mapping[str, bool]
    ) -> bool:
        """Take the readings of the probes that are in meat, and which are done."""
        step = self.step
        if self.ends_s is not None and now_s >= self.ends_s:
            return True
        if step.probe is None:
            return False
        if step.probe_c is None:
            return done.get(step.probe, False)
        reached = step.probe in meat_c and meat_c[step.probe] >= step.probe_c
        self.reached_at = (self.reached_at or now_s) if reached else None
        return self.reached_at is not None and now_s - self.reached_at >= REACHED_FOR_S
