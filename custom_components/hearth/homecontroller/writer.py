"""Write states to a strip: the newest wins, and the rate has a limit."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field

from ..const import DOMAIN
from ..core.part import EntryContext
from ..protocols.errors import ConnectionLostError, DeviceError
from ..protocols.homecontroller import BLACK, Color, StripReading
from .connection import Connection
from .state import LightState, blend

BURST = 10
WRITES_PER_S = 8
_STEP_S = 1 / WRITES_PER_S
_PAUSED_S = 1
_FADE_IN_S = 0.2  # The strip takes 30 ms to reach a colour,
_PROGRAM_END_S = 1.5  # and 1.2 s to leave a program.


@dataclass
class _PendingWrite:
    """One write. Until it is sent, later changes take it over and share its outcome."""

    state: LightState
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


class Writer:
    """Holds the strip's state, the pending write and the current transition.

    Callers only queue a write and wait for it. One task writes, and is never cancelled,
    so a caller that is cancelled cannot break off a write or lose another's change.
    """

    def __init__(
        self,
        context: EntryContext,
        connection: Connection,
        on_written: Callable[[], None],
    ) -> None:
        self.state = LightState()  # Changes only once the strip has answered.
        self._context = context
        self._connection = connection
        self._on_written = on_written
        self._time = context.hass.loop.time
        self._pending: _PendingWrite | None = None
        self._transition: _Transition | None = None
        self._output = BLACK  # The last steady colour that the strip confirmed.
        self._settles_at = 0.0
        self._rested_at = 0.0  # When the whole burst will be available again.
        self._stopped = False

    @property
    def newest(self) -> LightState:
        """The state that the next change builds on."""
        return self._pending.state if self._pending else self.state

    @property
    def settles_in(self) -> float:
        """The seconds until a reading shows the outcome of every write so far."""
        return max(0, self._settles_at - self._time())

    @property
    def _next_write_in(self) -> float:
        return max(0, self._rested_at - self._time() - (BURST - 1) * _STEP_S)

    def explains(self, reading: StripReading) -> bool:
        """Return whether a reading is only what we have made of the strip."""
        state = self.state
        if state.program or reading.program:
            return state.program == reading.program
        if self._transition:
            return reading.color in (self._output, self._transition.last_sent)
        return reading.color == state.output

    def follow(self, reading: StripReading) -> None:
        """Give way to a change that another client has made."""
        self._transition = None
        self._output = BLACK if reading.program else reading.color

    def drop_transition(self) -> None:
        """Leave the strip at the step that it has reached."""
        self._transition = None

    async def async_write(
        self, state: LightState, transition_s: float = 0, *, stop: bool = False
    ) -> None:
        """Return when the strip has confirmed this state, a later one, or a first step.

        Beyond a burst it returns at once, and the newest state follows a moment later.
        """
        if self._stopped:
            raise ConnectionLostError
        flooded = self._next_write_in > 0
        write = self._enqueue(state, transition_s, stop)
        if not flooded:
            await write.done.wait()
            if write.error:
                raise write.error

    async def async_stop(self) -> None:
        """Take no more writes, and leave the strip at the end of what was asked for."""
        self._stopped = True
        while self._pending or self._transition:
            self._transition = None
            write = self._pending or self._enqueue(self.state, 0, False)
            await write.done.wait()

    def _enqueue(
        self, state: LightState, transition_s: float, stop: bool
    ) -> _PendingWrite:
        idle = self._pending is None
        if self._pending is None or self._pending.sent:
            self._pending = _PendingWrite(state)
        write = self._pending
        write.state, write.transition_s, write.stop = state, transition_s, stop
        if idle:
            # The task starts eagerly: the bytes are out before this call returns.
            # Unlike a background task, it is not cancelled when Home Assistant stops.
            context = self._context
            context.entry.async_create_task(context.hass, self._async_drain(), DOMAIN)
        return write

    async def _async_drain(self) -> None:
        while write := self._pending:
            try:
                if wait := self._next_write_in:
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

    async def _async_send(self, write: _PendingWrite) -> None:
        client, state, now = self._connection.client, write.state, self._time()
        if self._stopped and self._connection.error:
            raise ConnectionLostError  # A failing strip must not hold up an unload.
        debt_s = max(0, self._rested_at - now) + _STEP_S
        transition, color = None, state.output
        if state.program:
            await self._async_keep_running(state.program)
            color = BLACK
        elif write.stop and self.state.program:
            await client.stop_program()
        else:
            if write.transition_s > _STEP_S:
                transition = _Transition(self._output, color, now, write.transition_s)
                color = transition.last_sent = transition.step(now)
            await client.set_color(color, verify=transition is None)
        # Waiting for the answer is no rest, or a slow strip would get a whole flood.
        self._rested_at = self._time() + debt_s
        self._confirmed(color)
        self._transition = transition
        self.state = state
        self._on_written()
        if transition:
            self._context.create_task(self._async_step_through(transition))

    async def _async_keep_running(self, program: int) -> None:
        """Start a program unless it runs, so that a new brightness does not jolt it."""
        client = self._connection.client
        expected = self.state.program == program
        if not (expected and (await client.read()).program == program):
            await client.start_program(program)

    async def _async_step_through(self, transition: _Transition) -> None:
        """Write steps until the end, or until this transition has been replaced."""
        connection = self._connection
        while self._transition is transition:
            # After a failure it waits for a poll to find the strip again.
            await asyncio.sleep(_PAUSED_S if connection.error else _STEP_S)
            if not connection.error:
                with suppress(DeviceError):
                    async with connection.acquire():
                        if self._transition is transition and not self._pending:
                            await self._async_step(transition)

    async def _async_step(self, transition: _Transition) -> None:
        color = transition.step(self._time())
        if (color, color) != (self._output, transition.last_sent):
            transition.last_sent = color
            await self._connection.client.set_color(
                color, verify=color == transition.end
            )
            self._confirmed(color)
        if color == transition.end:
            self._transition = None

    def _confirmed(self, color: Color) -> None:
        self._output = color
        delay = _PROGRAM_END_S if self.state.program else _FADE_IN_S
        self._settles_at = max(self._settles_at, self._time() + delay)
        self._connection.answered()
