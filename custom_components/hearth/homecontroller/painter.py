"""Write looks to a strip: the newest wins, and the rate has a limit."""

import asyncio
from contextlib import suppress
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from ..protocols.errors import ConnectionLostError, DeviceError
from ..protocols.homecontroller import BLACK, Color, StripReading
from .look import Look, blend

if TYPE_CHECKING:
    from .strip import Strip

BURST = 10
WRITES_PER_S = 8
_STEP_S = 1 / WRITES_PER_S
_PAUSED_S = 1
_FADE_IN_S = 0.2  # The strip takes 30 ms to reach a colour,
_PROGRAM_END_S = 1.5  # and 1.2 s to leave a program.


@dataclass
class _Wish:
    """One write. Until it is sent, later changes take it over and share its outcome."""

    look: Look
    transition_s: float = 0
    stop: bool = False
    sent: bool = False
    error: DeviceError | None = None
    done: asyncio.Event = field(default_factory=asyncio.Event)


@dataclass
class _Transition:
    start: Color
    end: Color
    began: float
    seconds: float
    last_sent: Color = BLACK  # May be on the strip even if no answer came.

    def step(self, now: float) -> Color:
        """Return the colour that is due by the time of the next step."""
        return blend(self.start, self.end, (now + _STEP_S - self.began) / self.seconds)


class Painter:
    """Holds the newest wish and the current transition.

    Callers only leave a wish and wait for it. One task writes, and is never cancelled,
    so a caller that is cancelled cannot break off a write or lose another's change.
    """

    def __init__(self, strip: Strip) -> None:
        self._strip = strip
        self._time = strip.hass.loop.time
        self._wish: _Wish | None = None
        self._transition: _Transition | None = None
        self._output = BLACK  # The last steady colour that the strip confirmed.
        self._settles_at = 0.0
        self._rested_at = 0.0  # When the whole burst will be available again.
        self._stopped = False

    @property
    def newest(self) -> Look:
        """The look that the next change builds on."""
        return self._wish.look if self._wish else self._strip.look

    @property
    def settles_in(self) -> float:
        """The seconds until a reading shows the outcome of every write so far."""
        return max(0, self._settles_at - self._time())

    @property
    def _next_write_in(self) -> float:
        return max(0, self._rested_at - self._time() - (BURST - 1) * _STEP_S)

    def explains(self, reading: StripReading) -> bool:
        """Return whether a reading is only what we have made of the strip."""
        look = self._strip.look
        if look.program or reading.program:
            return look.program == reading.program
        if self._transition:
            return reading.color in (self._output, self._transition.last_sent)
        return reading.color == look.output

    def follow(self, reading: StripReading) -> None:
        """Give way to a change that another client has made."""
        self._transition = None
        self._output = BLACK if reading.program else reading.color

    async def async_paint(
        self, look: Look, transition_s: float = 0, *, stop: bool = False
    ) -> None:
        """Return when the strip has confirmed this look, a later one, or a first step.

        Beyond a burst it returns at once, and the newest look follows a moment later.
        """
        if self._stopped:
            raise ConnectionLostError
        flooded = self._next_write_in > 0
        wish = self._leave_wish(look, transition_s, stop)
        if not flooded:
            await wish.done.wait()
            if wish.error:
                raise wish.error

    async def async_stop(self) -> None:
        """Take no more wishes, and leave the strip at the end of what was asked for."""
        self._stopped = True
        while self._wish or self._transition:
            self._transition = None
            wish = self._wish or self._leave_wish(self._strip.look, 0, False)
            await wish.done.wait()

    def _leave_wish(self, look: Look, transition_s: float, stop: bool) -> _Wish:
        idle = self._wish is None
        if self._wish is None or self._wish.sent:
            self._wish = _Wish(look)
        wish = self._wish
        wish.look, wish.transition_s, wish.stop = look, transition_s, stop
        if idle:
            # The task starts eagerly: the bytes are out before this call returns.
            # Unlike a background task, it is not cancelled when Home Assistant stops.
            strip = self._strip
            strip.coordinator.config_entry.async_create_task(
                strip.hass, self._async_write_wishes(), strip.unique_id
            )
        return wish

    async def _async_write_wishes(self) -> None:
        while wish := self._wish:
            try:
                if wait := self._next_write_in:
                    await asyncio.sleep(wait)
                async with self._strip.health.turn():
                    wish.sent = True
                    await self._async_grant(wish)
            except DeviceError as err:
                wish.error = err
            finally:
                if self._wish is wish:
                    self._wish = None
                wish.done.set()

    async def _async_grant(self, wish: _Wish) -> None:
        strip, look, now = self._strip, wish.look, self._time()
        if self._stopped and strip.health.error:
            raise ConnectionLostError  # A failing strip must not hold up an unload.
        debt_s = max(0, self._rested_at - now) + _STEP_S
        transition, color = None, look.output
        if look.program:
            await self._async_keep_running(look.program)
            color = BLACK
        elif wish.stop and strip.look.program:
            await strip.client.stop_program()
        else:
            if wish.transition_s > _STEP_S:
                transition = _Transition(self._output, color, now, wish.transition_s)
                color = transition.last_sent = transition.step(now)
            await strip.client.set_color(color, verify=transition is None)
        # Waiting for the answer is no rest, or a slow strip would get a whole flood.
        self._rested_at = self._time() + debt_s
        self._confirmed(color)
        self._transition = transition
        strip.show(look)
        if transition:
            strip.create_task(self._async_step_through(transition))

    async def _async_keep_running(self, program: int) -> None:
        """Start a program unless it runs, so that a new brightness does not jolt it."""
        strip = self._strip
        expected = strip.look.program == program
        if not (expected and (await strip.client.read()).program == program):
            await strip.client.start_program(program)

    async def _async_step_through(self, transition: _Transition) -> None:
        """Write steps until the end, or until this transition has been replaced."""
        health = self._strip.health
        while self._transition is transition:
            # After a failure it waits for a poll to find the strip again.
            await asyncio.sleep(_PAUSED_S if health.error else _STEP_S)
            if not health.error:
                with suppress(DeviceError):
                    async with health.turn():
                        if self._transition is transition and not self._wish:
                            await self._async_step(transition)

    async def _async_step(self, transition: _Transition) -> None:
        color = transition.step(self._time())
        if (color, color) != (self._output, transition.last_sent):
            transition.last_sent = color
            await self._strip.client.set_color(color, verify=color == transition.end)
            self._confirmed(color)
        if color == transition.end:
            self._transition = None

    def _confirmed(self, color: Color) -> None:
        self._output = color
        delay = _PROGRAM_END_S if self._strip.look.program else _FADE_IN_S
        self._settles_at = max(self._settles_at, self._time() + delay)
        self._strip.health.answered()
