"""Work out what another client has made of a strip."""

import asyncio
from collections.abc import Callable

from ..protocols.homecontroller import BLACK, NO_PROGRAM, StripClient, StripReading
from .state import LightState

# The pauses between readings. Uneven ones cannot keep in step with a blinking light.
_CONFIRM_S = (0.1,)
_CONFIRM_DARK_S = (0.07, 0.11, 0.17, 0.23, 0.29, 0.31)
_ANIMATION_S = 30  # For this long after a change, an animation may still be running.
_EXTRA_READ_EVERY = 3
_EXTRA_READ_WITHIN_S = 1
_GOLDEN_RATIO = 0.618


class Observer:
    """Tells a new colour from a fade, a program's frame or an animation."""

    def __init__(
        self, client: StripClient, now: Callable[[], float], hurry: Callable[[], bool]
    ) -> None:
        self._client = client
        self._now = now
        self._hurry = hurry
        self._animated_until = 0.0
        self._changed_at = 0.0
        self._dark_polls = 0

    def extra_read_in(self) -> float | None:
        """After a poll of a dark strip, return when to read it again, if at all.

        Polls are regular, so they could hit the dark half of a blink every time.
        """
        self._dark_polls += 1
        quiet = self._now() > self._changed_at + _ANIMATION_S
        if quiet and self._dark_polls % _EXTRA_READ_EVERY:
            return None
        return self._dark_polls * _GOLDEN_RATIO % 1 * _EXTRA_READ_WITHIN_S

    def animating(self, state: LightState) -> LightState:
        """Note an animation. The light is on, but no passing colour is remembered."""
        self._animated_until = self._now() + _ANIMATION_S
        return state._replace(on=True, program=NO_PROGRAM)

    async def async_interpret(
        self, state: LightState, reading: StripReading
    ) -> LightState:
        """Return the state that follows from an unexpected reading."""
        if reading.program != NO_PROGRAM:
            return state.updated(reading)
        self._changed_at = self._now()
        animated = self._changed_at < self._animated_until
        if animated:
            self._animated_until = self._now() + _ANIMATION_S
        dark = reading.color == BLACK
        for pause_s in _CONFIRM_DARK_S if animated and dark else _CONFIRM_S:
            await asyncio.sleep(pause_s)
            again = await self._client.read()
            if again.program != NO_PROGRAM:
                return state.updated(again)
            if again.color != reading.color:
                return self.animating(state)
            if self._hurry():
                break
        return state.updated(reading)
