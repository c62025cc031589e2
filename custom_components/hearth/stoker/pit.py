"""What is kept of a probe that is a pit: its settings, its cook and its plan."""

from dataclasses import dataclass, field

from ..control.course import Course
from ..control.guard import PitGuard, Settings, Status
from ..control.meat import Heat
from ..control.saved import Saved


@dataclass
class Pit(Saved):
    """A pit's state."""

    settings: Settings = field(default_factory=Settings)
    course: Course = field(default_factory=Course)
    guard: PitGuard | None = None  # While the pit is on.
    switched_off: bool = False  # Known to be, and not just unseen.
    away: bool = False  # The Stoker has been gone for longer than a drop-out.
    status: Status = Status.OFF

    @property
    def lid_open(self) -> bool:
        """Whether the pit has fallen faster than a shut one can."""
        return self.guard is not None and self.guard.watcher.lid_open

    @property
    def fire_dying(self) -> bool:
        """Whether the pit falls although its blower works hard."""
        return self.guard is not None and self.guard.fire_dying

    def heat(self, now: float) -> Heat | None:
        """Return what a pit that is on means for the food probes."""
        return self.guard.heat(now) if self.guard else None

    def keep_guard(self, now: float, celsius: float | None) -> PitGuard:
        """Return the guard of a pit that is on, which is new if it was off."""
        if self.guard is None:
            self.guard = PitGuard.begin(now, celsius if self.switched_off else None)
            self.switched_off = False
        return self.guard

    def landmarks(self) -> object:
        """Return what a power cut must not lose, none of which changes often."""
        guard = self.guard
        fall = guard.air.fall if guard else None
        return (
            self.status,
            self.away,
            self.course.save(),
            fall and (fall.began_at, fall.on_trial, fall.suspect, fall.plunged),
            guard
            and (
                (guard.lit, guard.lighting, guard.blind_at, guard.no_blower_at),
                (guard.band.target_c, guard.band.out_at, guard.air.overruled),
            ),
        )
