"""What is kept of a probe that is a pit: its settings, its cook and its plan."""

from dataclasses import dataclass, field

from ..control.course import Course
from ..control.guard import PitGuard, Settings, Status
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
