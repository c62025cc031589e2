"""Write states to a strip: the newest wins, and the rate has a limit."""

import asyncio
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass

from ..const import DOMAIN
from ..core.part import EntryContext
from ..protocols.errors import ConnectionLostError, DeviceError, NotAppliedError
from ..protocols.homecontroller import Color, StripReading
from .connection import Connection
from .flash import Flasher
from .rate_limit import STEP_S, RateLimit
from .state import LightState
from .transition import LONG_S, SavedTransition, Transition, between

_PAUSED_S = 1
_FADE_IN_S = 0.2  # The strip takes 30 ms to reach a colour,
_PROGRAM_END_S = 1.5  # and 1.2 s to leave a program.
_RESTART_S = 120  # A transition with less left would end before a restart does.


@dataclass(slots=True)
class _Write:
    """Until a write is sent, later changes merge into it and share its outcome."""

    done: asyncio.Event
    state: LightState
    origin: LightState | None = None  # Where its transition begins, if that is long.
    transition_s: float = 0
    stop: bool = False
    sent: bool = False
    error: DeviceError | None = None


class Writer:
    """Holds the confirmed state, the pending write, the transition and the flash.

    Callers only queue a write and wait for it. One task writes, and is never cancelled,
    so a caller that is cancelled cannot break off a write or lose another's change.
    """

    def __init__(
        self,
        context: EntryContext,
        connection: Connection,
        on_change: Callable[[], None],
    ) -> None:
        self.confirmed = LightState()  # During a transition, its end.
        self.interrupted: SavedTransition | None = None  # By a restart.
        self._context = context
        self._connection = connection
        self._on_change = on_change
        self._time = context.hass.loop.time
        self._pending: _Write | None = None
        self._transition: Transition | None = None
        self._rate = RateLimit(self._time)
        self._flasher = Flasher(context, connection, self._rate, self._async_restore)
        self._settles_at = 0.0
        self._stopped = False

    @property
    def requested(self) -> LightState:
        """The newest request that has not failed."""
        return self._pending.state if self._pending else self.confirmed

    @property
    def midway(self) -> LightState | None:
        """How far the newest request has got, if it is a long transition."""
        if write := self._pending:
            return write.origin and between(write.origin, write.state, 0)
        transition = self._transition
        return transition.shown if transition and transition.seconds > LONG_S else None

    @property
    def unfinished(self) -> SavedTransition | None:
        """The transition that a restart would have to go on with."""
        transition = self._transition
        if transition and transition.seconds > LONG_S:
            return transition.saved
        return self.interrupted

    @property
    def settles_in(self) -> float:
        """The seconds until a reading shows the outcome of every write so far."""
        return max(0, self._settles_at - self._time())

    def is_pending(self) -> bool:
        """Return whether a write is waiting or under way."""
        return self._pending is not None

    def explains(self, color: Color, program: int) -> bool:
        """Return whether what was read is the result of our own writes."""
        state = self.confirmed
        if self._flasher.frame:
            return True
        if state.program or program:
            return state.program == program
        if self._transition:
            return color in self._transition.possible_colors
        return color == state.output

    def follow(self, state: LightState) -> None:
        """Give way to a change that another client has made."""
        self.confirmed, self._transition = state, None

    def abandon(self) -> None:
        """Leave the strip at the step that it has reached."""
        self._transition = self.interrupted = None
        self._flasher.cancel()

    async def async_catch_up(self, reading: StripReading) -> None:
        """Finish what a restart or a failure broke off. The caller holds the lock."""
        saved, now = self.interrupted, self._context.now()
        if saved and not saved.applies(reading, now):
            self.interrupted = None
        elif saved and not self._pending:
            self.confirmed = saved.end.updated(reading)
            self._enqueue(saved.end, saved.seconds_left(now))
        elif self._flasher.frame and not self._flasher.running:
            await self._async_restore()

    async def async_write(
        self, state: LightState, transition_s: float = 0, *, stop: bool = False
    ) -> None:
        """Return when the strip has confirmed this state, a later one, or a first step.

        Beyond a burst it returns at once, and the newest state follows a moment later.
        """
        if self._stopped:
            raise ConnectionLostError
        flooded = self._rate.delay() > 0
        write = self._enqueue(state, transition_s, stop)
        self._on_change()
        if not flooded:
            await write.done.wait()
            if write.error:
                raise write.error

    async def async_flash(self, frames: Iterable[Color]) -> None:
        """Show some colours in turn. A later write cuts them short."""
        if self._stopped:
            raise ConnectionLostError
        await self._flasher.async_start(frames)

    async def async_stop(self) -> None:
        """Take no more writes, and leave the strip at the end of what was asked for.

        A transition with long to go is saved instead, so that a restart does not turn
        a sunrise into noon. A fade-out never waits: Home Assistant may not come back.
        """
        self._stopped = True
        self._flasher.cancel()
        while self._pending:
            await self._pending.done.wait()
        saved, transition, self._transition = self.unfinished, self._transition, None
        state, now = self.confirmed, self._context.now()
        if transition and saved and state.on and saved.seconds_left(now) > _RESTART_S:
            if self._flasher.frame:
                await self._enqueue(transition.shown).done.wait()
        elif transition or self._flasher.frame:
            await (write := self._enqueue(state)).done.wait()
            saved = saved if write.error else None
        self.interrupted = saved

    def _enqueue(
        self, state: LightState, transition_s: float = 0, stop: bool = False
    ) -> _Write:
        origin = None
        if transition_s > LONG_S and not state.program:
            origin = self.midway or self.requested
        idle = self._pending is None
        if self._pending is None or self._pending.sent:
            self._pending = _Write(asyncio.Event(), state)
        write = self._pending
        write.state, write.origin = state, origin
        write.transition_s, write.stop = transition_s, stop
        self._flasher.cancel()
        if idle:
            # The task starts eagerly: the bytes are out before this call returns.
            # Unlike a background task, it is not cancelled when Home Assistant stops.
            context = self._context
            context.entry.async_create_task(context.hass, self._async_drain(), DOMAIN)
        return write

    async def _async_drain(self) -> None:
        while write := self._pending:
            try:
                if wait := self._rate.delay():
                    await asyncio.sleep(wait)
                async with self._connection.acquire():
                    write.sent = True
                    await self._async_send(write)
            except DeviceError as err:
                write.error = err
            finally:
                if self._pending is write:
                    self._pending = None
                write.done.set()
            self._on_change()

    async def _async_send(self, write: _Write) -> None:
        client, state = self._connection.client, write.state
        if self._stopped and self._connection.error:
            raise ConnectionLostError  # A failing strip must not hold up an unload.
        sent_at, transition = self._time(), None
        if state.program:
            await self._async_keep_running(state.program)
        elif write.stop and self.confirmed.program and not self._flasher.frame:
            await client.stop_program()
        elif write.transition_s > STEP_S:
            start = self._transition.shown if self._transition else self.confirmed
            now = self._context.now()
            transition = Transition(start, state, now, write.transition_s)
            share = transition.sent_share = transition.share_at(now + STEP_S)
            await client.set_color(transition.color_at(share), verify=False)
            transition.confirmed_share = share
        else:
            await client.set_color(state.output)
        self._rate.spend(sent_at)
        self._written()
        self.confirmed, self._transition, self.interrupted = state, transition, None
        if transition:
            self._context.create_task(self._async_step_through(transition))

    async def _async_keep_running(self, program: int) -> None:
        """Start a program unless it runs, so that a new brightness does not jolt it."""
        client = self._connection.client
        expected = self.confirmed.program == program
        if not (expected and (await client.read()).program == program):
            await client.start_program(program)

    async def _async_step_through(self, transition: Transition) -> None:
        """Write steps until the end, or until this transition has been replaced."""
        connection = self._connection
        while self._transition is transition:
            # After a failure it waits for a poll to find the strip again.
            await asyncio.sleep(_PAUSED_S if connection.error else STEP_S)
            if not connection.error:
                with suppress(DeviceError):
                    async with connection.acquire():
                        busy = self._pending or self._flasher.frame
                        if self._transition is transition and not busy:
                            await self._async_step(transition)

    async def _async_step(self, transition: Transition) -> None:
        share = transition.share_at(self._context.now() + STEP_S)
        color = transition.color_at(share)
        last = color == transition.end.output
        if self._flasher.frame or transition.possible_colors != {color}:
            transition.sent_share = share
            await self._connection.client.set_color(color, verify=last)
            self._written()
        transition.confirmed_share = transition.sent_share = share
        if last:
            self._transition = None

    async def _async_restore(self) -> None:
        """Replace a flash's last frame. The caller holds the lock."""
        if self._pending or self._stopped:
            return  # Another write is about to do so.
        client = self._connection.client
        # If the strip refuses, the next poll shows what it does instead.
        with suppress(NotAppliedError):
            if self._transition:
                await self._async_step(self._transition)
            elif self.confirmed.program:
                await client.start_program(self.confirmed.program)
            else:
                await client.set_color(self.confirmed.output)
        self._written()

    def _written(self) -> None:
        self._flasher.frame = None
        delay = _PROGRAM_END_S if self.confirmed.program else _FADE_IN_S
        self._settles_at = max(self._settles_at, self._time() + delay)
        self._connection.answered()
