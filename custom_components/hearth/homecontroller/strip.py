"""A light strip: what it shows, and what others have made it show."""

import asyncio
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, override

from homeassistant.config_entries import ConfigEntryState, ConfigSubentry
from homeassistant.const import CONF_DEVICE_ID

from ..core.part import EntryContext, Part
from ..protocols.errors import DeviceError, in_range
from ..protocols.homecontroller import NO_PROGRAM, Color, Program, StripReading
from .connection import Connection
from .server import Server
from .state import LightState
from .writer import Writer

_SECOND_LOOK_S = 0.1


class Strip(Part):
    """A strip."""

    manufacturer = "HomeController"
    model = "Light strip"

    def __init__(
        self, context: EntryContext, subentry: ConfigSubentry, server: Server
    ) -> None:
        super().__init__(context, subentry.subentry_id, subentry.title, subentry)
        self.speed: int | None = None
        self.last_program = Program.RAINBOW_FADE
        self._connection = Connection(
            server,
            subentry.data[CONF_DEVICE_ID],
            self.repairs,
            context.now,
            self.refresh,
        )
        self._writer = Writer(context, self._connection, self._show)
        self._saved = self.dump()
        self._polling: asyncio.Task[None] | None = None

    @property
    @override
    def available(self) -> bool:
        return self._connection.reachable

    @property
    def state(self) -> LightState:
        """What the strip shows."""
        return self._writer.state

    @override
    def shown(self) -> object:
        return self.state, self.speed

    @override
    def configure(self, subentry: ConfigSubentry) -> None:
        self._connection.name = self.name
        self._connection.client.device_id = subentry.data[CONF_DEVICE_ID]
        self._connection.retry_at = 0
        if self.context.entry.state is ConfigEntryState.LOADED:
            self._cancel_poll()  # It may be waiting for the old ID to answer.
            self.start_poll()

    @override
    async def async_stop(self) -> None:
        self._cancel_poll()
        await self._writer.async_stop()
        await self._connection.async_close()

    async def async_turn_on(
        self,
        color: Color | None = None,
        brightness: int | None = None,
        program: int | None = None,
        transition_s: float = 0,
    ) -> None:
        """Change what is given and keep the rest. Only a colour ends a program."""
        was = self._writer.newest
        if program is None and color is not None:
            program = NO_PROGRAM
        state = LightState(
            color if color and any(color) else was.color,
            brightness or was.brightness,
            on=bool(program) or color is None or any(color),
            program=was.program if program is None else program,
        )
        await self._writer.async_write(state, transition_s)

    async def async_turn_off(self, transition_s: float = 0) -> None:
        """Go black, which also ends a program."""
        state = self._writer.newest._replace(on=False, program=NO_PROGRAM)
        await self._writer.async_write(state, transition_s)

    async def async_run_program(self, run: bool) -> None:
        """Start the last program, or stop the one that runs, which leaves black."""
        state = self._writer.newest
        if run:
            await self.async_turn_on(program=state.program or self.last_program)
        elif state.program:
            stopped = state._replace(on=False, program=NO_PROGRAM)
            await self._writer.async_write(stopped, stop=True)

    async def async_set_speed(self, percent: float) -> None:
        """Set the speed of the programs."""
        async with self._connection.acquire() as client:
            await client.set_speed(round(percent))
        self.speed = round(percent)
        self.refresh()

    async def async_interrupt(self, data: bytes) -> None:
        """Hand bytes to the program."""
        async with self._connection.acquire() as client:
            await client.interrupt_program(data)

    def _show(self) -> None:
        """Publish the state, and keep what the strip cannot."""
        if self.state.program in Program:
            self.last_program = Program(self.state.program)
        if (record := self.dump()) != self._saved:
            self._saved = record
            self.save()
        self.refresh()

    def start_poll(self) -> asyncio.Task[None] | None:
        """Start a poll, unless one is under way or the strip is being left alone."""
        busy = self._polling is not None and not self._polling.done()
        if busy or self.context.now() < self._connection.retry_at:
            return None
        self._polling = self.context.create_task(self._async_poll())
        return self._polling

    def _cancel_poll(self) -> None:
        if self._polling:
            self._polling.cancel()
            self._polling = None

    async def _async_poll(self) -> None:
        if self.disabled:
            self._writer.drop_transition()
            await self._connection.async_hang_up()
            return
        if wait := self._writer.settles_in:
            await asyncio.sleep(wait)
        # Read and applied under one lock, so that a poll never undoes a later write.
        with suppress(DeviceError):
            async with self._connection.acquire():
                await self._async_read()

    async def _async_read(self) -> None:
        writer = self._writer
        settled = not writer.settles_in
        reading = await self._connection.client.read()
        news = settled and not writer.explains(reading)
        if news and await self._async_steady(reading):
            writer.follow(reading)
            writer.state = writer.state.seeing(reading)
        self.speed = reading.speed
        self._connection.answered()
        self._show()

    async def _async_steady(self, reading: StripReading) -> bool:
        """Make sure that a new colour is not half faded in, or a program's frame."""
        if reading.program != NO_PROGRAM:
            return True
        await asyncio.sleep(_SECOND_LOOK_S)
        return await self._connection.client.read() == reading

    @override
    def dump(self) -> dict[str, Any]:
        return {
            "color": list(self.state.color),
            "brightness": self.state.brightness,
            "last_program": self.last_program,
        }

    @override
    def restore(self, record: Mapping[str, Any]) -> None:
        red, green, blue = (in_range(int(value), 0, 255) for value in record["color"])
        in_range(max(red, green, blue), 1, 255)
        self._writer.state = LightState(
            (red, green, blue), in_range(int(record["brightness"]), 1, 255)
        )
        self.last_program = Program(record["last_program"])
        self._saved = self.dump()

    @override
    def diagnostics(self) -> dict[str, Any]:
        error = self._connection.error
        return {
            "look": self.state._asdict(),
            "speed": self.speed,
            "last_error": error and error.reason,
        }
