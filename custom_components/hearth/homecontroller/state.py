"""A strip as a light. The strip itself knows neither brightness nor off."""

from collections.abc import Mapping
from typing import Any, NamedTuple, Self

from ..protocols.errors import in_range
from ..protocols.homecontroller import BLACK, NO_PROGRAM, Color, StripReading


class LightState(NamedTuple):
    """Colour and brightness are kept apart, and are kept through off and programs."""

    color: Color = (255, 255, 255)
    brightness: int = 255
    on: bool = False
    program: int = NO_PROGRAM

    @property
    def output(self) -> Color:
        """The steady colour to send. A light that is on is never black."""
        if not self.on:
            return BLACK
        red, green, blue = self.color
        level, peak = self.brightness, max(red, green, blue)
        return (
            round(red * level / 255) or int(red == peak),
            round(green * level / 255) or int(green == peak),
            round(blue * level / 255) or int(blue == peak),
        )

    def switched_off(self) -> Self:
        """Return this state with the light off, which also ends a program."""
        return self._replace(on=False, program=NO_PROGRAM)

    def updated(self, reading: StripReading) -> Self:
        """Return the state that explains a reading with the least change."""
        if reading.program != NO_PROGRAM:
            return self._replace(on=True, program=reading.program)
        steady = self._replace(on=reading.color != BLACK, program=NO_PROGRAM)
        if steady.output == reading.color:
            return steady
        peak = max(reading.color)
        red, green, blue = (round(channel * 255 / peak) for channel in reading.color)
        return steady._replace(color=(red, green, blue), brightness=peak)

    def dump(self) -> dict[str, Any]:
        """Return what the strip does not remember."""
        return {"color": list(self.color), "brightness": self.brightness}

    @classmethod
    def restore(cls, record: Mapping[str, Any]) -> Self:
        """Read a record from the store, as a light that is off."""
        red, green, blue = (in_range(int(value), 0, 255) for value in record["color"])
        in_range(max(red, green, blue), 1, 255)
        return cls((red, green, blue), in_range(int(record["brightness"]), 1, 255))
