"""Hearth's HomeController server, with strips, faults and other servers' habits."""

import asyncio
import logging
from collections import deque
from collections.abc import Iterable, Mapping
from typing import NamedTuple, cast, override

from hearth_server import server
from hearth_server.certificate import Certificate
from hearth_server.limits import Limits, Peer
from hearth_server.link import Link
from hearth_server.router import Route
from simulators.base import LOOPBACK, Simulator, new_log, now
from simulators.faults import Faults
from simulators.listener import Listener

from .accounts import Accounts, new_token
from .link import DelayingLink
from .strip import Endpoint, Strip
from .wire import BadPacketError, Dialect, Offline, Packet, Transport, Verdict

DEFAULT_TOKEN = "HearthSimulatorToken000000000001"
OFFLINE_BYTE = b"\xff"
UNASKED_COLOR = b"\x01\x02\x03"

_LOGGER = logging.getLogger(__name__)
# Who comes and goes stays out of the log of the program that is being tried out.
_TRAFFIC = _LOGGER.getChild("traffic")
_TRAFFIC.setLevel(logging.ERROR)


class Handshake(NamedTuple):
    """A handshake from anything but a device with its own token."""

    time: float
    token: str
    device_id: str
    verdict: Verdict


class Server(server.Server, Simulator):
    """The real server, behind a port that can fail.

    Simulated strips connect with tokens of their own. `faults` spoils what clients
    get, their handshakes included.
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
        self.dialect = dialect or Dialect()
        accounts = Accounts(list(tokens), dict(devices or {}), dict(users or {}))
        super().__init__(
            Transport(transport),
            self.dialect,
            accounts,
            certificate,
            Limits(),
            _TRAFFIC,
        )
        self.faults = Faults(self.reboot)
        self.reboot_s = 5.0
        self.strips: list[Strip] = []
        self.handshakes: deque[Handshake] = new_log()
        self.handshake_count = 0
        self.command_count = 0
        self.bad_packets = 0
        self._listener = Listener(host, port, self.serve, self.faults)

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

    @override
    async def _converse(self, peer: Peer, link: Link) -> None:
        if self.dialect.echo:
            self._admission.admit(peer)
            while data := await link.receive():
                link.send(data)
            return
        self.framing = self.dialect
        delaying = DelayingLink(link)
        try:
            await super()._converse(peer, delaying)
        finally:
            delaying.release()

    @override
    def _identify(self, token: str, device_id: str) -> str | None:
        """Know a strip only by its present ID, as another server would."""
        return device_id if self.accounts.is_device(token, device_id) else None

    @override
    def _judge(self, token: str, device_id: str) -> Verdict:
        verdict = super()._judge(token, device_id)
        if (
            verdict is Verdict.SUCCESS
            and self.accounts.devices[device_id] is not None
            and self.dialect.offline == Offline.REFUSE
            and not self._route(device_id).device
        ):
            return Verdict.BAD_DEVICE_ID
        return verdict

    @override
    def _greet_other(
        self, peer: Peer, link: Link, token: str, device_id: str
    ) -> str | None:
        verdict = self._judge(token, device_id)
        self.handshakes.append(Handshake(now(), token, device_id, verdict))
        self.handshake_count += 1
        if self.faults.swallows(cast(DelayingLink, link)):
            return None
        return super()._greet_other(peer, link, token, device_id)

    @override
    def _command(self, route: Route, client: Link, body: bytes) -> None:
        self.command_count += 1
        swallowed = self.faults.swallows(cast(DelayingLink, client))
        if swallowed or route.command(client, body):
            return
        if self.dialect.offline == Offline.BYTE:
            self._reply(client, self.dialect.packet(Packet.RESPONSE, OFFLINE_BYTE))
        elif self.dialect.offline != Offline.SILENCE:
            client.close()

    @override
    def _reply(self, client: Link, packet: bytes) -> None:
        unasked = self.dialect.response(self.dialect.get_color, UNASKED_COLOR)
        self.faults.reply(cast(DelayingLink, client), packet, unasked)

    @override
    def _complain(self, peer: Peer, error: BadPacketError) -> None:
        self.bad_packets += 1
        flags = ", ".join(f"--{name.replace('_', '-')}" for name in error.settings)
        _LOGGER.warning("Closed a connection: %s%s", error, flags and f"; see {flags}")
