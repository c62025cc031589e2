"""A strip as a light. The strip itself knows neither brightness nor off."""

from typing import NamedTuple, Self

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
        peak = max(self.color)
        red, green, blue = (
            max(round(channel * self.brightness / 255), int(channel == peak))
            for channel in self.color
        )
        return red, green, blue

    def seeing(self, reading: StripReading) -> Self:
        """Return the state that explains a reading with the least change."""
        if reading.program != NO_PROGRAM:
            return self._replace(on=True, program=reading.program)
        steady = self._replace(on=reading.color != BLACK, program=NO_PROGRAM)
        if steady.output == reading.color:
            return steady
        peak = max(reading.color)
        red, green, blue = (round(channel * 255 / peak) for channel in reading.color)
        return steady._replace(color=(red, green, blue), brightness=peak)


def blend(start: Color, end: Color, share: float) -> Color:
    """Return the colour that lies some share of the way from one to another."""
    red, green, blue = (
        round(a + (b - a) * min(share, 1)) for a, b in zip(start, end, strict=True)
    )
    return red, green, blue
