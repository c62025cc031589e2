"""A light strip that connects to a server as a device."""

import asyncio
import colorsys
import random
import socket
import ssl
from collections import deque
from collections.abc import AsyncIterator, Callable
from contextlib import aclosing, asynccontextmanager, suppress
from enum import IntEnum
from typing import NamedTuple, override

import aiohttp

from hearth_server.websocket import WebSocketLink
from simulators.base import LOOPBACK, Simulator, cancel, new_log, now
from simulators.link import DuplexLink, StreamLink
from simulators.listener import address

from .accounts import Accounts
from .link import DelayingLink
from .wire import (
    COMMAND_HEADER_SIZE,
    Ack,
    BadPacketError,
    Command,
    Dialect,
    Packet,
    Transport,
)

type Color = tuple[int, int, int]

BLACK = (0, 0, 0)
FADE_S = 0.03
SPEEDS = range(25, 401)
RAINBOW_PERIOD_S = 10.0
RAVE_FLASHES_PER_S = 3.25
CONNECT_TIMEOUT_S = 5.0


class Program(IntEnum):
    """The program IDs."""

    NONE = 0
    RAINBOW = 1
    RAVE = 2


class LoggedCommand(NamedTuple):
    """A command as it arrived."""

    time: float
    command: Command
    data: bytes


class Endpoint(NamedTuple):
    """Where a server listens, and how it is spoken to."""

    host: str
    port: int
    transport: Transport
    dialect: Dialect


class Strip(Simulator):
    """A strip; `Server.add_strip()` makes one. Stopping it takes it offline.

    `color` is the steady colour last set, and `output` what the LEDs show now.
    `endpoint` is asked at each connection: a server may have no port until it starts.
    """

    def __init__(
        self,
        device_id: str,
        token: str,
        accounts: Accounts,
        endpoint: Callable[[], Endpoint],
    ) -> None:
        self.device_id = device_id
        self.token = token
        self.color: Color = BLACK
        self.program: int = Program.NONE
        self.speed = 100
        self.stop_s = 1.2
        self.reply_delay_s = 0.0
        self.reconnect_s = 5.0
        self.silent = False  # stays connected, but ignores every command
        self.powered = True
        self.connected = False
        self.commands: deque[LoggedCommand] = new_log()
        self.command_count = 0
        self.write_count = 0
        self._accounts = accounts
        self._endpoint = endpoint
        self._fade: tuple[float, Color] | None = None
        self._task: asyncio.Task[None] | None = None

    @override
    async def start(self) -> None:
        self.powered = True
        await self.connect()

    @override
    async def stop(self) -> None:
        self.powered = False
        await self.disconnect()

    async def connect(self) -> None:
        """Keep a connection to the server, and wait for the first attempt."""
        if not self._task:
            tried = asyncio.Event()
            self._task = asyncio.create_task(self._stay_connected(tried))
            await tried.wait()

    async def disconnect(self) -> None:
        """Hang up and stop trying."""
        task, self._task = self._task, None
        await cancel(task)

    async def reboot(self, device_id: str | None = None) -> None:
        """Come back black, perhaps under a new ID that replaces the old one."""
        await self.disconnect()
        self.color, self.program, self.speed = BLACK, Program.NONE, 100
        if device_id:
            devices = self._accounts.devices
            devices[device_id] = devices.pop(self.device_id)
            self.device_id = device_id
        await self.start()

    @property
    def output(self) -> Color:
        """The live colour: a frame of a program, or a step of a fade."""
        if self.program:
            return _frame(self.program, now() * self.speed / 100)
        if not self._fade:
            return self.color
        began, before = self._fade
        done = min(1.0, (now() - began) / FADE_S)
        red, green, blue = (
            round(old + (new - old) * done)
            for old, new in zip(before, self.color, strict=True)
        )
        return red, green, blue

    async def _stay_connected(self, tried: asyncio.Event) -> None:
        while True:
            try:
                with suppress(OSError, aiohttp.ClientError, BadPacketError):
                    await self._converse(tried)
            finally:
                self.connected = False
                tried.set()
            await asyncio.sleep(self.reconnect_s)

    async def _converse(self, tried: asyncio.Event) -> None:
        endpoint = self._endpoint()
        dialect = endpoint.dialect
        hello = (
            dialect.pack(dialect.version, 2) + (self.token + self.device_id).encode()
        )
        async with (
            asyncio.timeout(CONNECT_TIMEOUT_S) as timeout,
            _dial(endpoint) as link,
            aclosing(dialect.read(link)) as packets,
        ):
            link.send(dialect.packet(Packet.HANDSHAKE, hello))
            async for kind, body in packets:
                if kind != Packet.COMMAND:
                    timeout.reschedule(None)
                    self.connected = (kind, body) == (Packet.HANDSHAKE_RESPONSE, b"\0")
                    tried.set()
                elif (answer := await self._answer(dialect, body)) is not None:
                    link.send(dialect.response(body, answer), self.reply_delay_s)

    async def _answer(self, dialect: Dialect, body: bytes) -> bytes | None:
        command, data = dialect.strip_command(body), body[COMMAND_HEADER_SIZE:]
        if command is None or self.silent:
            return None
        self.commands.append(LoggedCommand(now(), command, data))
        self.command_count += 1
        match command:
            case Command.GET_COLOR:
                return bytes(self.output)
            case Command.GET_PROGRAM:
                return bytes([self.program])
            case Command.GET_SPEED:
                return dialect.pack(self.speed, 2)
        self.write_count += 1
        status = bytes([not await self._obey(dialect, command, data)])
        return {Ack.NONE: None, Ack.EMPTY: b"", Ack.STATUS: status}[dialect.ack]

    async def _obey(self, dialect: Dialect, command: Command, data: bytes) -> bool:
        number = dialect.unpack(data)
        match command, len(data):
            case Command.SET_COLOR, 3:
                self._fade = (now(), self.output)
                self.color, self.program = (data[0], data[1], data[2]), Program.NONE
            case Command.START_PROGRAM, 1 if number in (Program.RAINBOW, Program.RAVE):
                self.color, self.program = BLACK, Program(number)
            case Command.STOP_PROGRAM, 0:
                if self.program:
                    await asyncio.sleep(self.stop_s)
                self.color, self.program, self._fade = BLACK, Program.NONE, None
            case Command.SET_SPEED, 2 if number in SPEEDS:
                self.speed = number
            case _:
                return command is Command.INTERRUPT_PROGRAM
        return True


def _frame(program: int, seconds: float) -> Color:
    hue = seconds / RAINBOW_PERIOD_S % 1
    if program == Program.RAVE:
        flash, phase = divmod(seconds * RAVE_FLASHES_PER_S, 1)
        if phase >= 0.5:
            return BLACK
        hue = random.Random(flash).random()
    red, green, blue = (round(255 * part) for part in colorsys.hsv_to_rgb(hue, 1, 1))
    return red, green, blue


@asynccontextmanager
async def _dial(server: Endpoint) -> AsyncIterator[DuplexLink]:
    host = {"0.0.0.0": LOOPBACK, "::": "::1"}.get(server.host, server.host)
    # A strip only ever dials the server in its own process, so it checks nothing.
    if server.transport is Transport.WEBSOCKET:
        connector = aiohttp.TCPConnector(ssl=False, resolver=aiohttp.ThreadedResolver())
        async with (
            aiohttp.ClientSession(connector=connector) as session,
            session.ws_connect(f"wss://{address(host, server.port)}/") as websocket,
        ):
            sock = websocket.get_extra_info("socket")
            inner = WebSocketLink(websocket, lambda: sock.shutdown(socket.SHUT_RDWR))
            link = DelayingLink(inner)
            async with inner.running():
                try:
                    yield link
                finally:
                    link.release()
        return
    tls = None
    if server.transport is Transport.TLS:
        tls = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
        tls.check_hostname = False
        tls.verify_mode = ssl.CERT_NONE
    stream = StreamLink(*await asyncio.open_connection(host, server.port, ssl=tls))
    try:
        yield stream
    finally:
        await stream.release()
