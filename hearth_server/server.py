"""What the server does with a connection."""

import asyncio
import logging
import socket
from contextlib import aclosing
from functools import partial

from .accounts import Accounts
from .certificate import Certificate
from .limits import LOCKOUT_S, Admission, Limits, Peer, SparingLog, Tally
from .link import Link, StreamLink
from .router import Route
from .websocket import LockedOutError, WebConnection
from .wire import (
    COMMAND_HEADER_SIZE,
    NAME_SIZE,
    BadPacketError,
    Framing,
    Packet,
    Transport,
    Verdict,
)


class Server:
    """Routes commands from clients to devices, and the responses back.

    A handshake does not say whether it comes from the device or from a client.

    - If a device ID has a token of its own, the device is whoever last presented
      that token, and everybody else is a client.
    - Otherwise a connection is a client from its first command, and the device from
      its first response; `Route` says who is asked until then.
    """

    def __init__(
        self,
        transport: Transport,
        framing: Framing,
        accounts: Accounts,
        certificate: Certificate | None,
        limits: Limits,
        logger: logging.Logger,
    ) -> None:
        self.transport = transport
        self.framing = framing
        self.accounts = accounts
        self.certificate = certificate
        self._limits = limits
        self._logger = logger
        self._log = SparingLog(logger)
        self._admission = Admission(limits, self._log)
        self._failed_logins = Tally(LOCKOUT_S)
        self._routes: dict[str, Route] = {}

    async def serve(self, sock: socket.socket) -> None:
        """Serve an accepted socket until its connection ends. The caller closes it."""
        try:
            address = sock.getpeername()[0]
        except OSError:
            return
        if not self._admission.make_room(address):
            return
        async with self._admission.holding(address) as peer:
            try:
                await self._open(peer, sock)
            except OSError:
                self._log.warning(
                    f"TLS with {address} failed: it uses another transport, or does"
                    " not trust the certificate"
                )

    async def _open(self, peer: Peer, sock: socket.socket) -> None:
        tls = None
        if self.transport is not Transport.TCP:
            if not self.certificate:
                raise ValueError(f"{self.transport} needs a certificate")
            tls = self.certificate.context
        if tls and self.transport is Transport.WEBSOCKET:
            handle, login = partial(self._converse, peer), partial(self._login, peer)
            await WebConnection(handle, login).serve(sock, tls)
            return
        loop = asyncio.get_running_loop()
        reader = asyncio.StreamReader()
        protocol = asyncio.StreamReaderProtocol(reader)
        transport, _ = await loop.connect_accepted_socket(
            lambda: protocol, sock, ssl=tls
        )
        writer = asyncio.StreamWriter(transport, protocol, reader, loop)
        link = StreamLink(reader, writer)
        try:
            await self._converse(peer, link)
        finally:
            await link.release()

    def _login(self, peer: Peer, username: object, password: object) -> str | None:
        address = peer.address
        if self._failed_logins.count(address) >= self._limits.failed_logins:
            self._log.warning(f"Refused {address}: limits.failed_logins is reached")
            raise LockedOutError
        if token := self.accounts.login(username, password):
            self._log.info(f"{address} logged in as {username}")
        else:  # The name is not logged: people type passwords there.
            self._failed_logins.add(address)
            self._log.warning(f"Refused {address}: wrong user name or password")
        return token

    async def _converse(self, peer: Peer, link: Link) -> None:
        device_id = None
        try:
            async with aclosing(self.framing.read(link)) as packets:
                async for kind, body in packets:
                    if device_id:
                        await self._forward(device_id, link, kind, body)
                    elif device_id := self._greet(peer, link, kind, body):
                        self._admission.admit(peer)
        except BadPacketError as error:
            self._complain(peer, error)
            return
        finally:
            if device_id:
                if self._routes[device_id].device is link:
                    self._logger.info(
                        "Device %s at %s has left", device_id, peer.address
                    )
                self._routes[device_id].hangup(link)
        # A last reply may still be on its way out.
        while link.closed and await link.receive():
            pass

    def _greet(self, peer: Peer, link: Link, kind: int, body: bytes) -> str | None:
        """Answer a handshake, and return the device's ID if it is accepted."""
        if kind != Packet.HANDSHAKE:
            raise BadPacketError("its first packet is not a handshake")
        if len(body) != 2 + 2 * NAME_SIZE:
            raise BadPacketError("its handshake has the wrong size", "length")
        if (version := self.framing.unpack(body[:2])) != self.framing.version:
            raise BadPacketError(f"it speaks version {version}", "protocol_version")
        names = body[2:].decode("latin-1")
        token, device_id = names[:NAME_SIZE], names[NAME_SIZE:]
        if not (listed := self._identify(token, device_id)):
            return self._greet_other(peer, link, token, device_id)
        self._logger.info("Device %s connected from %s", listed, peer.address)
        link.send(self._verdict_packet(Verdict.SUCCESS))
        self._route(listed).attach(link)
        return listed

    def _greet_other(
        self, peer: Peer, link: Link, token: str, device_id: str
    ) -> str | None:
        verdict = self._judge(token, device_id)
        self._reply(link, self._verdict_packet(verdict))
        if verdict is Verdict.SUCCESS:
            self._log.info(f"{peer.address} connected for device {device_id}")
            route = self._route(device_id)
            if self.accounts.devices[device_id] is None:
                route.offer(link, token)
            return device_id
        if verdict is Verdict.BAD_TOKEN:
            self._log.warning(f"Refused {peer.address}: unknown token")
        else:
            name = self.accounts.printable(device_id)
            self._log.warning(f"Refused {peer.address}: no device has the ID {name}")
        link.close()
        return None

    async def _forward(
        self, device_id: str, link: Link, kind: int, body: bytes
    ) -> None:
        route = self._routes[device_id]
        if kind == Packet.RESPONSE:
            for client, answer in route.response(link, body):
                if not client.closed:
                    self._reply(client, self.framing.packet(Packet.RESPONSE, answer))
        elif kind == Packet.COMMAND and len(body) >= COMMAND_HEADER_SIZE:
            if link is route.device:
                self._log.warning(
                    f"Device {device_id} sent a command; has a client got its token?"
                )
            self._command(route, link, body)
            await route.room(link)
        else:
            raise BadPacketError("it sent neither a command nor a response")

    def _route(self, device_id: str) -> Route:
        if device_id not in self._routes:
            self._routes[device_id] = Route(device_id, self.framing, self._logger)
        return self._routes[device_id]

    def _verdict_packet(self, verdict: Verdict) -> bytes:
        return self.framing.packet(Packet.HANDSHAKE_RESPONSE, bytes([verdict]))

    # A subclass can stand in for another server by overriding what follows.

    def _identify(self, token: str, device_id: str) -> str | None:
        return self.accounts.identify(token, device_id)

    def _judge(self, token: str, device_id: str) -> Verdict:
        return self.accounts.judge(token, device_id)

    def _command(self, route: Route, client: Link, body: bytes) -> None:
        if not route.command(client, body):
            client.close()  # The protocol has no way to say that a device is away.

    def _reply(self, client: Link, packet: bytes) -> None:
        client.send(packet)

    def _complain(self, peer: Peer, error: BadPacketError) -> None:
        advice = f"; see {', '.join(error.settings)}" if error.settings else ""
        self._log.warning(f"Hung up on {peer.address}: {error}{advice}")
