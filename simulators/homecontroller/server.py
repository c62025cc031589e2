"""A HomeController server."""

import asyncio
import logging
import socket
from collections import deque
from collections.abc import Iterable, Mapping
from contextlib import aclosing
from typing import NamedTuple, override

from simulators.base import LOOPBACK, Simulator, new_log, now
from simulators.faults import Faults
from simulators.link import DuplexLink, Link
from simulators.listener import Listener, serve_stream

from .accounts import Accounts, new_token
from .certificate import Certificate
from .router import Route
from .strip import Endpoint, Strip
from .websocket import WebConnection
from .wire import (
    COMMAND_HEADER_SIZE,
    NAME_SIZE,
    BadPacketError,
    Dialect,
    Offline,
    Packet,
    Transport,
    Verdict,
)

DEFAULT_TOKEN = "HearthSimulatorToken000000000001"
HANDSHAKE_TIMEOUT_S = 60
OFFLINE_BYTE = b"\xff"
UNASKED_COLOR = b"\x01\x02\x03"

_LOGGER = logging.getLogger(__name__)


class Handshake(NamedTuple):
    """A handshake from anything but a device with its own token."""

    time: float
    token: str
    device_id: str
    verdict: Verdict


class Server(Simulator):
    """Route commands from clients to devices, and the responses back.

    A handshake does not say whether it comes from the device or from a client.

    - If a device ID has a token of its own, the device is whoever last presented
      that token, and everybody else is a client. Simulated strips connect so.
    - Otherwise a connection is a client from its first command, and the device from
      its first response; `Route` says who is asked until then. No handshake is
      refused because the device is away: it may be the device's.

    A device that leaves a question unanswered for 10 s is dropped at the next
    command. `faults` spoils what clients get, their handshakes included.
    """

    def __init__(
        self,
        host: str = LOOPBACK,
        port: int = 0,
        *,
        transport: Transport = Transport.TCP,
        dialect: Dialect | None = None,
        tokens: Iterable[str] = (DEFAULT_TOKEN,),
        devices: Mapping[str, str | None] | None = None,
        users: Mapping[str, str] | None = None,
        certificate: Certificate | None = None,
    ) -> None:
        self.host = host
        self.transport = Transport(transport)
        self.dialect = dialect or Dialect()
        self.accounts = Accounts(list(tokens), dict(devices or {}), dict(users or {}))
        self.certificate = certificate
        self.faults = Faults(self.reboot)
        self.reboot_s = 5.0
        self.strips: list[Strip] = []
        self.handshakes: deque[Handshake] = new_log()
        self.handshake_count = 0
        self.command_count = 0
        self.bad_packets = 0
        self._routes: dict[str, Route] = {}
        self._listener = Listener(host, port, self._serve_socket, self.faults)

    @override
    async def start(self) -> None:
        if self.transport is not Transport.TCP and not self.certificate:
            self.certificate = await asyncio.to_thread(Certificate.self_signed)
        self._listener.start()
        for strip in self.strips:
            if strip.powered:
                await strip.connect()

    @override
    async def stop(self) -> None:
        self.accounts.issued.clear()
        for strip in self.strips:
            await strip.disconnect()
        await self._listener.stop()

    @property
    def port(self) -> int:
        """The port that it listens on."""
        return self._listener.port

    @property
    def token(self) -> str:
        """The first of the fixed tokens."""
        return self.accounts.tokens[0]

    @property
    def connections(self) -> int:
        """How many connections are open, not counting those of known devices."""
        devices = sum(route.device is not None for route in self._routes.values())
        return max(0, self._listener.connections - devices)

    def add_strip(self, device_id: str | None = None) -> Strip:
        """Add a strip, which starts with the server or by its own `start()`."""
        number = len(self.strips) + 1
        device_id = device_id or f"HearthSimulatorStrip{number:012}"
        strip = Strip(device_id, new_token(), self.accounts, self._endpoint)
        self.accounts.devices[strip.device_id] = strip.token
        self.strips.append(strip)
        return strip

    def drop_connections(self) -> None:
        """Hang up on every client and device."""
        self._listener.drop()

    def reboot(self) -> None:
        """Vanish for `reboot_s`, and forget the tokens that logins were given."""
        self.accounts.issued.clear()
        self._listener.pause(self.reboot_s)

    async def replace_certificate(self) -> None:
        """Hang up on everybody and serve a new self-signed certificate."""
        self.certificate = await asyncio.to_thread(Certificate.self_signed)
        self.drop_connections()

    def _endpoint(self) -> Endpoint:
        return Endpoint(self.host, self.port, self.transport, self.dialect)

    async def _serve_socket(self, sock: socket.socket) -> None:
        if self.transport is Transport.TCP or not self.certificate:
            await serve_stream(self._serve, sock)
        elif self.transport is Transport.TLS:
            await serve_stream(self._serve, sock, self.certificate.context)
        else:
            connection = WebConnection(self._serve, self.accounts.login)
            await connection.serve(sock, self.certificate.context)

    async def _serve(self, link: DuplexLink) -> None:
        if self.dialect.echo:
            while data := await link.receive():
                link.send(data)
            return
        route = None
        try:
            async with (
                asyncio.timeout(HANDSHAKE_TIMEOUT_S) as timeout,
                aclosing(self.dialect.read(link)) as packets,
            ):
                async for kind, body in packets:
                    if route:
                        self._forward(route, link, kind, body)
                    elif route := self._greet(link, kind, body):
                        timeout.reschedule(None)
                # A last reply may still be on its way out.
                if link.closed:
                    await link.wait_for_hangup()
        except BadPacketError as error:
            self.bad_packets += 1
            _LOGGER.warning("Closed a connection: %s", error)
        except TimeoutError:
            pass
        finally:
            if route:
                route.hangup(link)

    def _greet(self, link: Link, kind: int, body: bytes) -> Route | None:
        dialect = self.dialect
        if kind != Packet.HANDSHAKE:
            raise BadPacketError("its first packet is not a handshake")
        if len(body) != 2 + 2 * NAME_SIZE:
            raise BadPacketError("its handshake has the wrong size; see --length")
        if (version := dialect.unpack(body[:2])) != dialect.version:
            raise BadPacketError(f"it speaks version {version}; see --protocol-version")
        names = body[2:].decode("latin-1")
        token, device_id = names[:NAME_SIZE], names[NAME_SIZE:]
        if not self.accounts.is_device(token, device_id):
            return self._greet_other(link, token, device_id)
        route = self._route(device_id)
        route.attach(link)
        link.send(dialect.packet(Packet.HANDSHAKE_RESPONSE, bytes([Verdict.SUCCESS])))
        return route

    def _greet_other(self, link: Link, token: str, device_id: str) -> Route | None:
        verdict = self.accounts.judge(token, device_id)
        is_client = self.accounts.devices.get(device_id) is not None
        if (
            verdict is Verdict.SUCCESS
            and is_client
            and self.dialect.offline == Offline.REFUSE
            and not self._route(device_id).device
        ):
            verdict = Verdict.BAD_DEVICE_ID
        self.handshakes.append(Handshake(now(), token, device_id, verdict))
        self.handshake_count += 1
        if self.faults.swallows(link):
            return None
        self._reply(
            link, self.dialect.packet(Packet.HANDSHAKE_RESPONSE, bytes([verdict]))
        )
        if verdict is not Verdict.SUCCESS:
            link.close()
            return None
        route = self._route(device_id)
        if not is_client:
            route.offer(link, token)
        return route

    def _route(self, device_id: str) -> Route:
        if device_id not in self._routes:
            self._routes[device_id] = Route(self.dialect)
        return self._routes[device_id]

    def _forward(self, route: Route, link: Link, kind: int, body: bytes) -> None:
        if kind == Packet.RESPONSE:
            client = route.response(link, body)
            if client and not client.closed:
                self._reply(client, self.dialect.packet(Packet.RESPONSE, body))
            return
        if kind != Packet.COMMAND or len(body) < COMMAND_HEADER_SIZE:
            raise BadPacketError("it sent neither a command nor a response")
        self.command_count += 1
        if self.faults.swallows(link) or route.command(link, body):
            return
        if self.dialect.offline == Offline.BYTE:
            self._reply(link, self.dialect.packet(Packet.RESPONSE, OFFLINE_BYTE))
        elif self.dialect.offline != Offline.SILENCE:
            link.close()

    def _reply(self, client: Link, packet: bytes) -> None:
        unasked = self.dialect.response(self.dialect.get_color, UNASKED_COLOR)
        self.faults.reply(client, packet, unasked)
