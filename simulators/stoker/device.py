"""A Stoker on the network."""

import asyncio
from contextlib import suppress
from enum import StrEnum, auto
from functools import partial
from typing import Literal, override

from simulators.base import LOOPBACK, Simulator
from simulators.faults import Faults
from simulators.link import StreamLink
from simulators.listener import Listener, serve_stream

from . import wire
from .commands import BinaryController, PortActions, Stream
from .parts import to_celsius
from .web import Web, WebMode

SECOND_CLIENT_WAIT_S = 1.0
TEMPERATURE_OUTPUT_INTERVAL_S = 2.0
UNASKED_RESPONSE = wire.response(0xFFFE)


class PortMode(StrEnum):
    """What is found on the binary port."""

    BINARY = auto()
    TEXT = auto()  # the firmware of 2008
    SILENT = auto()
    CLOSED = auto()


class Stoker(BinaryController, Simulator):
    """A Stoker with a pit, its blower and a brisket. `faults` covers every port."""

    def __init__(
        self,
        host: str = LOOPBACK,
        port: int = 0,
        http_port: int = 0,
        *,
        wire_unit: Literal["C", "F"] = "C",
        port_mode: PortMode = PortMode.BINARY,
        web_mode: WebMode = WebMode.JSON,
        pit_c: float = 107.0,
        meat_c: float = 55.0,
    ) -> None:
        super().__init__(wire_unit)
        self.host = host
        self.faults = Faults(self.reboot)
        self.web = Web(self, self.faults)
        self.web.mode = WebMode(web_mode)
        self.recovery_s = 2.0
        self.reboot_s = 15.0
        self.saves = 0
        self.reboots = 0

        self.pit = self.add_pit("Pit", "Blower", to_celsius(225), pit_c)
        self.food = self.add_probe("Brisket", to_celsius(203), meat_c=meat_c)
        self.blower = self.blowers[0]
        self.fire = self.pit.fire

        self._client = asyncio.Lock()
        self._binary, self._http, self._output = self._listeners = [
            Listener(host, number, partial(serve_stream, handle), self.faults)
            for number, handle in (
                (port, self._serve_port),
                (http_port, self.web.serve),
                (0, self._serve_temperatures),
            )
        ]
        self._saved_http_port = http_port
        self.temperature_output_port: int | None = None
        self._output.enable(False)
        self.port_mode = port_mode
        self.http_enabled = True

    @override
    async def start(self) -> None:
        self.timeline.begin()
        for listener in self._listeners:
            listener.start()
        self._saved_http_port = self._saved_http_port or self.http_port

    @override
    async def stop(self) -> None:
        for listener in self._listeners:
            await listener.stop()

    @property
    def port(self) -> int:
        """The binary port."""
        return self._binary.port

    @property
    def http_port(self) -> int:
        """The web server's port."""
        return self._http.port

    @http_port.setter
    def http_port(self, port: int) -> None:
        self._http.move(port)

    @property
    def http_enabled(self) -> bool:
        """Whether the web server listens."""
        return self._http_enabled

    @http_enabled.setter
    def http_enabled(self, enabled: bool) -> None:
        self._http_enabled = enabled
        self._http.enable(enabled)

    @property
    def port_mode(self) -> PortMode:
        """What is found on the binary port; a change drops its client."""
        return self._port_mode

    @port_mode.setter
    def port_mode(self, mode: PortMode) -> None:
        self._port_mode = PortMode(mode)
        self._binary.drop()
        self._binary.enable(mode != PortMode.CLOSED)

    @property
    def connections(self) -> int:
        """How many connections are open, on all ports."""
        return sum(listener.connections for listener in self._listeners)

    @property
    def accepted(self) -> int:
        """How many connections the binary port has had."""
        return self._binary.accepted

    def drop_connections(self) -> None:
        """Hang up on everybody."""
        for listener in self._listeners:
            listener.drop()

    def save(self) -> None:
        """Write the settings to flash."""
        self.saves += 1
        self._saved_http_port = self.http_port
        self.store()

    def reboot(self) -> None:
        """Vanish for `reboot_s`, and come back with what is in flash."""
        self.reboots += 1
        self.restore()
        self.temperature_output_port = None
        self._output.enable(False)
        for listener in self._listeners:
            listener.pause(self.reboot_s)
        with suppress(OSError):
            self.http_port = self._saved_http_port

    def open_temperature_output(self, port: int) -> None:
        """Stream readings as text to whoever connects, until the next reboot."""
        self._output.move(port)
        self._output.enable(True)
        self.temperature_output_port = port

    async def _serve_port(self, link: StreamLink) -> None:
        # The wait lets a client that has just hung up be noticed first.
        try:
            async with asyncio.timeout(SECOND_CLIENT_WAIT_S):
                await self._client.acquire()
        except TimeoutError:
            return
        try:
            if self.port_mode is PortMode.BINARY:
                await self._serve_binary(link)
            elif self.port_mode is PortMode.TEXT:
                link.send(b"ok:")
                while await link.receive():
                    link.send(b"unknown command\r\nok:")
            else:
                await link.wait_for_hangup()
        except wire.BadStreamError:
            self._binary.pause(self.recovery_s)
        finally:
            self.locked = False
            self._client.release()

    async def _serve_binary(self, link: StreamLink) -> None:
        reboots = self.reboots
        ports = PortActions(self.save, self._http.move, self.open_temperature_output)
        while not link.closed and self.reboots == reboots:
            header = await link.reader.readexactly(wire.HEADER.size)
            signature, count, size = wire.HEADER.unpack(header)
            if signature != wire.STREAM_SIGNATURE:
                raise wire.BadStreamError
            stream = Stream(self, ports, await link.reader.readexactly(size), count)
            self.streams += 1
            if not self.faults.swallows(link):
                self.faults.reply(link, stream.run(), UNASKED_RESPONSE)
                if stream.rebooting:
                    self.reboot()

    async def _serve_temperatures(self, link: StreamLink) -> None:
        while True:
            for probe in self.probes:
                if probe.plugged:
                    link.send(wire.temperature_line(self, probe))
            with suppress(TimeoutError):
                async with asyncio.timeout(TEMPERATURE_OUTPUT_INTERVAL_S):
                    return await link.wait_for_hangup()
