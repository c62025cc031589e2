"""A light strip: what it shows, and what others have made it show."""

import asyncio
from collections.abc import Mapping
from contextlib import suppress
from typing import TYPE_CHECKING, Any, override

from homeassistant.config_entries import ConfigSubentry
from homeassistant.const import CONF_DEVICE_ID

from ..core.part import Part
from ..protocols.errors import DeviceError, in_range
from ..protocols.homecontroller import NO_PROGRAM, Color, Program, StripReading
from .health import Health
from .look import Look
from .painter import Painter

if TYPE_CHECKING:
    from .coordinator import HomeControllerCoordinator

_SECOND_LOOK_S = 0.1


class Strip(Part):
    """A strip. `look` changes only once the strip has answered."""

    manufacturer = "HomeController"
    model = "Light strip"
    coordinator: HomeControllerCoordinator

    def __init__(
        self, coordinator: HomeControllerCoordinator, subentry: ConfigSubentry
    ) -> None:
        super().__init__(coordinator, subentry.subentry_id, subentry.title, subentry)
        self.look = Look()
        self.speed: int | None = None
        self.last_program = Program.RAINBOW_FADE
        self.health = Health(self)
        self.client = coordinator.clients.for_strip(subentry.data[CONF_DEVICE_ID])
        self._painter = Painter(self)
        self._polling: asyncio.Task[None] | None = None

    @property
    @override
    def available(self) -> bool:
        return self.health.reachable

    @override
    def shown(self) -> object:
        return self.look, self.speed

    @override
    def configure(self, subentry: ConfigSubentry) -> None:
        self.client.device_id = subentry.data[CONF_DEVICE_ID]
        self.health.retry_at = 0
        if self.coordinator.running:
            self._cancel_poll()  # It may be waiting for the old ID to answer.
            self.start_poll()

    @override
    async def async_stop(self) -> None:
        self._cancel_poll()
        await self._painter.async_stop()
        await self.health.async_stop()
        await self.client.close()

    async def async_turn_on(
        self,
        color: Color | None = None,
        brightness: int | None = None,
        program: int | None = None,
        transition_s: float = 0,
    ) -> None:
        """Change what is given and keep the rest. Only a colour ends a program."""
        was = self._painter.newest
        if program is None and color is not None:
            program = NO_PROGRAM
        look = Look(
            color if color and any(color) else was.color,
            brightness or was.brightness,
            on=bool(program) or color is None or any(color),
            program=was.program if program is None else program,
        )
        await self._painter.async_paint(look, transition_s)

    async def async_turn_off(self, transition_s: float = 0) -> None:
        """Go black, which also ends a program."""
        look = self._painter.newest._replace(on=False, program=NO_PROGRAM)
        await self._painter.async_paint(look, transition_s)

    async def async_run_program(self, run: bool) -> None:
        """Start the last program, or stop the one that runs, which leaves black."""
        look = self._painter.newest
        if run:
            await self.async_turn_on(program=look.program or self.last_program)
        elif look.program:
            stopped = look._replace(on=False, program=NO_PROGRAM)
            await self._painter.async_paint(stopped, stop=True)

    async def async_set_speed(self, percent: float) -> None:
        """Set the speed of the programs."""
        async with self.health.turn():
            await self.client.set_speed(round(percent))
        self.speed = round(percent)
        self.refresh()

    async def async_interrupt(self, data: bytes) -> None:
        """Hand bytes to the program."""
        async with self.health.turn():
            await self.client.interrupt_program(data)

    def show(self, look: Look) -> None:
        """Publish a look, and keep what the strip cannot."""
        before = self.dump()
        self.look = look
        if look.program in Program:
            self.last_program = Program(look.program)
        if self.dump() != before:
            self.save()
        self.refresh()

    def start_poll(self) -> asyncio.Task[None] | None:
        """Start a poll, unless one is under way or the strip is being left alone."""
        busy = self._polling is not None and not self._polling.done()
        if busy or self.coordinator.now() < self.health.retry_at:
            return None
        self._polling = self.create_task(self._async_poll())
        return self._polling

    def _cancel_poll(self) -> None:
        if self._polling:
            self._polling.cancel()
            self._polling = None

    async def _async_poll(self) -> None:
        if wait := self._painter.settles_in:
            await asyncio.sleep(wait)
        # Read and applied within one turn, so that a poll never undoes a later write.
        with suppress(DeviceError):
            async with self.health.turn():
                await self._async_read()

    async def _async_read(self) -> None:
        painter, look = self._painter, self.look
        settled = not painter.settles_in
        reading = await self.client.read()
        news = settled and not painter.explains(reading)
        if news and await self._async_steady(reading):
            painter.follow(reading)
            look = look.seeing(reading)
        self.speed = reading.speed
        self.health.answered()
        self.show(look)

    async def _async_steady(self, reading: StripReading) -> bool:
        """Make sure that a new colour is not half faded in, or a program's frame."""
        if reading.program != NO_PROGRAM:
            return True
        await asyncio.sleep(_SECOND_LOOK_S)
        return await self.client.read() == reading

    @override
    def dump(self) -> dict[str, Any]:
        return {
            "color": list(self.look.color),
            "brightness": self.look.brightness,
            "last_program": self.last_program,
        }

    @override
    def restore(self, record: Mapping[str, Any]) -> None:
        red, green, blue = (in_range(int(value), 0, 255) for value in record["color"])
        in_range(max(red, green, blue), 1, 255)
        self.look = Look(
            (red, green, blue), in_range(int(record["brightness"]), 1, 255)
        )
        self.last_program = Program(record["last_program"])

    @override
    def diagnostics(self) -> dict[str, Any]:
        error = self.health.error
        return {
            "look": self.look._asdict(),
            "speed": self.speed,
            "last_error": error and error.reason,
        }
