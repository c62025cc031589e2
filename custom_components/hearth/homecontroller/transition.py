"""A gradual change between two states. The strip has none, so it is sent in steps."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

from ..protocols.errors import in_range
from ..protocols.homecontroller import BLACK, NO_PROGRAM, Color, StripReading
from .state import LightState

# A shorter transition only smooths a change, so the next change builds on its end.
LONG_S = 2
_MAX_S = 6553  # The longest that Home Assistant asks for.
_TOLERANCE = 2


def _blend(start: Color, end: Color, share: float) -> Color:
    red, green, blue = (
        round(a + (b - a) * share) for a, b in zip(start, end, strict=True)
    )
    return red, green, blue


def _steady_output(state: LightState) -> Color:
    return BLACK if state.program else state.output


def between(start: LightState, end: LightState, share: float) -> LightState:
    """Return the state that lies some share of the way from one to another."""
    old = start.brightness * (1 - share) if start.on and not start.program else 0
    new = end.brightness * share if end.on else 0
    # Worked out from the two states: a dim output has too few levels to give a hue.
    color = _blend(start.color, end.color, new / (old + new) if old else 1)
    return LightState(color, max(1, round(old + new)), start.on or end.on)


class SavedTransition(NamedTuple):
    """What it takes to go on with a transition after a restart."""

    start: Color
    end: LightState
    ends_at: float  # Seconds since 1970.

    def seconds_left(self, now: float) -> float:
        """Return the time that is left, even by a clock that has been set wrong."""
        return min(max(0, self.ends_at - now), _MAX_S)

    def applies(self, reading: StripReading, now: float) -> bool:
        """Return whether the strip still shows one of the steps."""
        if reading.program != NO_PROGRAM:
            return False
        if reading.color == BLACK and not self.seconds_left(now):
            return False  # Too late to switch a light on.
        end = self.end.output
        steps = (_blend(self.start, end, step / 255) for step in range(256))
        return any(
            max(abs(a - b) for a, b in zip(step, reading.color, strict=True))
            <= _TOLERANCE
            for step in steps
        )

    def dump(self) -> dict[str, Any]:
        """Return a record for the store."""
        return {
            "start": list(self.start),
            "end": self.end.dump(),
            "on": self.end.on,
            "ends_at": self.ends_at,
        }

    @classmethod
    def restore(cls, record: Mapping[str, Any]) -> Self:
        """Read a record from the store."""
        red, green, blue = (in_range(int(value), 0, 255) for value in record["start"])
        end = LightState.restore(record["end"])._replace(on=bool(record["on"]))
        return cls((red, green, blue), end, in_range(float(record["ends_at"]), 0, 1e11))


@dataclass
class Transition:
    """A transition under way. A share runs from 0 at its start to 1 at its end."""

    start: LightState
    end: LightState
    began: float  # Seconds since 1970.
    seconds: float
    confirmed_share: float = 0
    sent_share: float = 0  # May be on the strip even if no answer came.

    @property
    def shown(self) -> LightState:
        """The state at the last step that the strip confirmed."""
        return between(self.start, self.end, self.confirmed_share)

    @property
    def saved(self) -> SavedTransition:
        """This transition in the form that is stored."""
        ends_at = self.began + self.seconds
        return SavedTransition(_steady_output(self.start), self.end, ends_at)

    @property
    def possible_colors(self) -> set[Color]:
        """The colours that the strip may be showing."""
        return {self.color_at(self.confirmed_share), self.color_at(self.sent_share)}

    def share_at(self, time: float) -> float:
        """Return the share that is due at some time."""
        return min(1, (time - self.began) / self.seconds)

    def color_at(self, share: float) -> Color:
        """Return the colour to send."""
        return _blend(_steady_output(self.start), self.end.output, share)
