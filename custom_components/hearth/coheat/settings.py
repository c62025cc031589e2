"""What the user has chosen for a room."""

from dataclasses import dataclass, replace
from typing import Any, Self

from ..control.heating.timetable import Level
from ..protocols.coheat import LED_STEP_S, MAX_LED_S
from ..protocols.errors import in_range

NO_PRESET, FROST, ECO, COMFORT, BOOST = "none", "frost", "eco", "comfort", "boost"

# The changes that hand a room back to its schedule.
NOT_HELD: dict[str, Any] = {"held": False, "held_until": None, "optimum_start": True}

# The range of each number among the settings.
LIMITS = {
    "target": (5, 30),
    FROST: (5, 11),  # Below any target that the thermostat learns from.
    ECO: (5, 30),
    COMFORT: (5, 30),
    BOOST: (5, 30),
    "boost_minutes": (5, 240),
    "manual_position": (0, 100),
    "offset": (-5, 5),
    "led_seconds": (LED_STEP_S, MAX_LED_S),
}


@dataclass(frozen=True, slots=True)
class Settings:
    """A room's settings. A boost lies over all the others, and leaves them be."""

    heating: bool = True
    auto: bool = False  # Heat by the schedule, if there is one.
    held: bool = False  # In auto, the preset or the target was chosen by hand...
    held_until: float | None = None  # ...which lasts until this time on the wall clock.
    optimum_start: bool = True  # False for a change by hand that ended preheating.
    preset: str = NO_PRESET
    target: float = 20  # With no preset.
    frost: float = 7
    eco: float = 17
    comfort: float = 21
    boost: float = 24
    boost_minutes: float = 30
    boost_until: float | None = None
    boost_target: float | None = None  # Set by hand, in a boost of a room that is off.
    manual: bool = False
    manual_position: float = 33
    offset: float = 0
    led_seconds: float = MAX_LED_S

    def __post_init__(self) -> None:
        """Refuse what is out of range, from a user or from a damaged file."""
        for name, limits in LIMITS.items():
            in_range(getattr(self, name), *limits)
        if self.preset not in (NO_PRESET, FROST, ECO, COMFORT):
            raise ValueError(self.preset)
        flags = self.heating, self.auto, self.held, self.optimum_start, self.manual
        if not all(isinstance(flag, bool) for flag in flags):
            raise TypeError
        for until in (self.boost_until, self.held_until):
            if until is not None:
                in_range(until, 0, 1e11)
        if self.boost_target is not None:
            in_range(self.boost_target, *LIMITS["target"])

    @property
    def boosting(self) -> bool:
        """Whether a boost is running."""
        return self.boost_until is not None

    @property
    def by_hand(self) -> bool:
        """Whether the manual position is in force."""
        return self.manual and not self.boosting

    @property
    def on(self) -> bool:
        """Whether the room is to be heated, beyond keeping frost out."""
        return self.heating or self.boosting

    def celsius(self, level: Level) -> float:
        """Return the temperature of a preset, or of a schedule's level."""
        if not isinstance(level, str):
            return level
        celsius: float = self.target if level == NO_PRESET else getattr(self, level)
        return celsius

    def at(self, level: Level) -> Self:
        """Return the settings with a schedule's level in place of the user's."""
        if isinstance(level, str):
            return replace(self, preset=level)
        return replace(self, preset=NO_PRESET, target=level)

    @property
    def setpoint(self) -> float:
        """The temperature that the room is to have when it is heated."""
        usual = self.celsius(self.preset)
        if not self.boosting:
            return usual
        if self.heating:
            return max(self.boost, usual)
        return self.boost_target or self.boost
