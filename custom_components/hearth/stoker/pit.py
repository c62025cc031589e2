"""What is kept of a probe that is a pit: its settings, its cook and its plan."""

from dataclasses import dataclass, field, replace
from typing import Any

from ..control.guard import PitGuard, Settings, Status
from ..control.meat import PitReading
from ..control.saved import Saved
from ..control.scheduler import TargetScheduler


@dataclass
class Pit(Saved):
    """A pit's state."""

    settings: Settings = field(default_factory=Settings)
    scheduler: TargetScheduler = field(default_factory=TargetScheduler)
    guard: PitGuard | None = None  # While the pit is on.
    switched_off: bool = False  # Known to be, and not just unseen.
    away: bool = False  # The Stoker has been gone for longer than a drop-out.
    status: Status = Status.OFF
    unsaved: bool = False  # The scheduler's target was not in flash when last seen.

    @property
    def lid_open(self) -> bool:
        """Whether the pit has fallen faster than a shut one can."""
        return self.guard is not None and self.guard.watcher.lid_open

    @property
    def fire_dying(self) -> bool:
        """Whether the pit falls although its blower works hard."""
        return self.guard is not None and self.guard.fire_dying

    def reading(self, now: float) -> PitReading | None:
        """Return what a pit that is on means for the food probes."""
        return self.guard.reading(now) if self.guard else None

    def keep_guard(self, now: float, celsius: float | None) -> PitGuard:
        """Return the guard of a pit that is on, which is new if it was off."""
        if self.guard is None:
            self.guard = PitGuard.begin(now, celsius if self.switched_off else None)
            self.switched_off = False
        return self.guard

    def configure(self, **settings: Any) -> None:
        """Change some settings. Switching keep warm on lets it act again."""
        if settings.get("keep_warm") and not self.settings.keep_warm:
            self.scheduler.kept_warm = False
        self.settings = replace(self.settings, **settings)

    def shown(self) -> object:
        """Return what the pit's entities show."""
        plan = self.scheduler.plan and replace(self.scheduler.plan)
        return self.status, self.settings, plan, self.lid_open, self.fire_dying

    def critical_state(self) -> object:
        """Return what a power cut must not lose, none of which changes often."""
        guard = self.guard
        fall = guard.air.fall if guard else None
        return (
            self.status,
            (self.away, self.unsaved),
            self.scheduler.save(),
            fall and (fall.began_at, fall.on_trial, fall.suspect, fall.plunged),
            guard
            and (
                (guard.lit, guard.lighting, guard.no_reading_at, guard.no_blower_at),
                (guard.band.target_c, guard.band.out_at, guard.air.overruled),
                guard.air.unlit_at is None,
            ),
        )
