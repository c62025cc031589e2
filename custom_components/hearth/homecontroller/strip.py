"""A light strip: its actions, its poll and its stored state."""

import asyncio
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, override

from homeassistant.config_entries import ConfigEntryState, ConfigSubentry
from homeassistant.const import CONF_DEVICE_ID

from ..core.part import EntryContext, Part
from ..protocols.errors import DeviceError
from ..protocols.homecontroller import BLACK, NO_PROGRAM, Color, Program
from .connection import Connection
from .observer import Observer
from .server import Server
from .state import LightState
from .transition import SavedTransition
from .writer import Writer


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
            subentry.title,
            subentry.data[CONF_DEVICE_ID],
            self.repairs,
            context.now,
            self.refresh,
        )
        self._writer = Writer(context, self._connection, self._publish)
        self._observer = Observer(
            self._connection.client, context.now, self._writer.is_pending
        )
        self._saved = self.dump()
        self._polling: asyncio.Task[None] | None = None
        self._extra_read: asyncio.Task[None] | None = None

    @property
    @override
    def available(self) -> bool:
        return self._connection.reachable

    @property
    def state(self) -> LightState:
        """The newest request that has not failed, or else what the strip shows."""
        return self._writer.requested

    @property
    def current(self) -> LightState:
        """The state that a change starts from, which may be part-way to `state`."""
        return self._writer.midway or self._writer.requested

    @override
    def shown(self) -> object:
        return self.state, self.speed

    @override
    def configure(self, subentry: ConfigSubentry) -> None:
        self._connection.configure(subentry.title, subentry.data[CONF_DEVICE_ID])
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
        if color == BLACK and not program:
            dimmed = self.state._replace(brightness=brightness or self.state.brightness)
            await self._writer.async_write(dimmed.switched_off(), transition_s)
            return
        was, midway = self._writer.requested, self._writer.midway
        if midway and (color or brightness or program):
            was = midway
        elif midway and was.on and not transition_s:
            return  # It is on already, and the transition has not been countermanded.
        if program is None:
            program = NO_PROGRAM if color else was.program
        color = color if color and color != BLACK else was.color
        state = LightState(color, brightness or was.brightness, True, program)
        await self._writer.async_write(state, transition_s)

    async def async_turn_off(self, transition_s: float = 0, blinks: int = 0) -> None:
        """Go black, which also ends a program, and then blink if asked to."""
        await self._writer.async_write(self.state.switched_off(), transition_s)
        if blinks and not self.state.on:
            await self.async_flash(blinks)

    async def async_flash(
        self, blinks: int, color: Color | None = None, brightness: int | None = None
    ) -> None:
        """Blink, by default in the light's own colour, and go back to how it was."""
        was = self.current
        color = color if color and color != BLACK else was.color
        lit = LightState(color, brightness or was.brightness, on=True).output
        showing = was.on and not was.program and lit == was.output
        blink = [BLACK, lit] if showing else [lit, BLACK]
        await self._writer.async_flash(blink * blinks)

    async def async_run_program(self, run: bool) -> None:
        """Start the last program, or stop the one that runs, which leaves black."""
        state = self.state
        if run:
            await self.async_turn_on(program=state.program or self.last_program)
        elif state.program:
            await self._writer.async_write(state.switched_off(), stop=True)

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

    def _publish(self) -> None:
        """Update the entities, and store what the strip does not remember."""
        if (program := self._writer.confirmed.program) in Program:
            self.last_program = Program(program)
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
        for task in (self._polling, self._extra_read):
            if task:
                task.cancel()
        self._polling = self._extra_read = None

    async def _async_poll(self) -> None:
        if self.disabled:
            self._writer.abandon()
            await self._connection.async_hang_up()
            return
        if wait := self._writer.settles_in:
            await asyncio.sleep(wait)
        # Read and applied under one lock, so that a poll never undoes a later write.
        with suppress(DeviceError):
            async with self._connection.acquire():
                await self._async_read()
            if not self.state.on and (delay := self._observer.extra_read_in()):
                self._extra_read = self.context.create_task(
                    self._async_check_dark(delay)
                )

    async def _async_check_dark(self, delay_s: float) -> None:
        """Make sure that another client is not blinking a strip that seems off."""
        writer = self._writer
        await asyncio.sleep(delay_s)
        with suppress(DeviceError):
            async with self._connection.acquire() as client:
                if self.current.on or writer.settles_in:
                    return
                if not writer.explains(await client.get_color(), NO_PROGRAM):
                    writer.follow(self._observer.animating(writer.confirmed))
                    await self._async_read()

    async def _async_read(self) -> None:
        writer = self._writer
        settled = not writer.settles_in
        reading = await self._connection.client.read()
        await writer.async_catch_up(reading)
        settled = settled and not writer.settles_in
        if settled and not writer.explains(reading.color, reading.program):
            writer.follow(
                await self._observer.async_interpret(writer.confirmed, reading)
            )
        self.speed = reading.speed
        self._connection.answered()
        self._publish()

    @override
    def dump(self) -> dict[str, Any]:
        record = self._writer.confirmed.dump() | {"last_program": self.last_program}
        if transition := self._writer.unfinished:
            record["transition"] = transition.dump()
        return record

    @override
    def restore(self, record: Mapping[str, Any]) -> None:
        self._writer.confirmed = LightState.restore(record)
        self.last_program = Program(record["last_program"])
        if transition := record.get("transition"):
            self._writer.interrupted = SavedTransition.restore(transition)
        self._saved = self.dump()

    @override
    def diagnostics(self) -> dict[str, Any]:
        error = self._connection.error
        return {
            "state": self.state._asdict(),
            "speed": self.speed,
            "last_error": error and error.reason,
        }
