"""Write looks to a strip: the newest wins, and the rate has a limit."""

import asyncio
from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple

from ..protocols.errors import DeviceError
from ..protocols.homecontroller import BLACK, NO_PROGRAM, Color, StripReading
from .look import Look, blend

if TYPE_CHECKING:
    from .strip import Strip

BURST = 10
WRITES_PER_S = 8
_STEP_S = 1 / WRITES_PER_S
_FADE_IN_S = 0.2  # The strip takes 30 ms to reach a colour,
_PROGRAM_END_S = 1.5  # and 1.2 s to leave a program.


class _Wish(NamedTuple):
    look: Look
    transition_s: float
    stop: bool


class Painter:
    """Holds at most one look that is not yet written, and at most one transition."""

    def __init__(self, strip: Strip) -> None:
        self._strip = strip
        self._time = strip.hass.loop.time
        self._wish: _Wish | None = None
        self._failure: DeviceError | None = None
        self._output = BLACK  # The last steady colour on the strip.
        self._settles_at = 0.0
        self._rested_at = 0.0  # When the whole burst will be available again.
        self._deferred: asyncio.Task[None] | None = None
        self._transition: asyncio.Task[None] | None = None

    @property
    def newest(self) -> Look:
        """The look that the next change builds on."""
        return self._wish.look if self._wish else self._strip.look

    @property
    def settled(self) -> bool:
        """Whether a reading now would show the outcome of every write."""
        return self._wish is None and self._time() >= self._settles_at

    def explains(self, reading: StripReading) -> bool:
        """Return whether a reading is only what we have made of the strip."""
        look = self._strip.look
        if look.program or reading.program:
            return look.program == reading.program
        return reading.color == (self._output if self._transition else look.output)

    def follow(self, reading: StripReading) -> None:
        """Give way to a change that another client has made."""
        self._transition = None
        self._output = BLACK if reading.program else reading.color

    async def async_paint(
        self, look: Look, transition_s: float = 0, *, stop: bool = False
    ) -> None:
        """Return when the strip has confirmed this look, a later one, or a first step.

        In a flood it returns at once, and the newest look is written a moment later.
        """
        wish = self._wish = _Wish(look, transition_s, stop)
        wait = self._rested_at - self._time() - (BURST - 1) * _STEP_S
        if wait <= 0:
            await self._async_flush(wish)
        elif self._deferred is None:
            self._deferred = self._strip.create_task(self._async_flush_after(wait))

    async def async_stop(self) -> None:
        """Take no more turns, and leave the strip at the end of what was asked for."""
        strip = self._strip
        wish, transition = self._wish, self._transition
        await strip.health.turns.async_close()
        for task in (self._deferred, transition, self._transition):
            if task:
                task.cancel()
        self._wish = self._transition = None
        if (wish or transition) and strip.available and not strip.health.error:
            with suppress(DeviceError):
                await self._async_write(
                    _Wish(wish.look if wish else strip.look, 0, False)
                )

    async def _async_flush_after(self, seconds: float) -> None:
        await asyncio.sleep(seconds)
        self._deferred = None
        with suppress(DeviceError):  # The strip's health has taken note.
            await self._async_flush(self._wish)

    async def _async_flush(self, own: _Wish | None) -> None:
        try:
            async with self._strip.health:
                if wish := self._wish:
                    await self._async_grant(wish)
                    return
        finally:
            if self._wish is own:
                self._wish = None
        if self._failure:  # Another caller wrote the look, and failed.
            raise self._failure

    async def _async_grant(self, wish: _Wish) -> None:
        self._transition = self._failure = None
        self._rested_at = max(self._rested_at, self._time()) + _STEP_S
        try:
            await self._async_write(wish)
        except DeviceError as err:
            self._failure = err
            self._forget(wish)
            raise
        self._forget(wish)

    def _forget(self, wish: _Wish) -> None:
        if self._wish is wish:
            self._wish = None

    async def _async_write(self, wish: _Wish) -> None:
        strip, look, start = self._strip, wish.look, self._output
        steps = not look.program and not wish.stop and wish.transition_s > _STEP_S
        if look.program:
            await strip.client.start_program(look.program)
            self._output = BLACK
        elif wish.stop:
            await strip.client.stop_program()
            self._output = BLACK
        else:
            color = look.output
            if steps:
                color = blend(start, color, _STEP_S / wish.transition_s)
            await strip.client.set_color(color)
            self._output = color
        slow = strip.look.program != NO_PROGRAM
        self._settles_at = self._time() + (_PROGRAM_END_S if slow else _FADE_IN_S)
        if steps:
            self._transition = strip.create_task(self._async_transition(start, wish))
        strip.show(look)

    async def _async_transition(self, start: Color, wish: _Wish) -> None:
        """Step towards a look, for as long as this is the current transition."""
        task, end, share = asyncio.current_task(), wish.look.output, 0.0
        began = self._time() - _STEP_S
        with suppress(DeviceError):
            while share < 1:
                await asyncio.sleep(_STEP_S)
                async with self._strip.health:
                    if self._transition is not task or self._wish:
                        break
                    share = (self._time() - began) / wish.transition_s
                    if (color := blend(start, end, share)) != self._output:
                        await self._strip.client.set_color(color)
                        self._output = color
                        self._settles_at = self._time() + _FADE_IN_S
        if self._transition is task:
            self._transition = None
