"""Reach a server over plain TCP, TLS, or a WebSocket over TLS."""

import asyncio
import hashlib
import json
import ssl
from contextlib import suppress
from dataclasses import dataclass
from enum import StrEnum
from http import HTTPStatus
from typing import Protocol

import aiohttp
from yarl import URL

from ..errors import BadReplyError, CertificateError, ConnectionLostError, TlsError
from ..network import connecting, read_some
from ..web import aiohttp_errors, request
from .codec import valid_token
from .errors import BadLoginError

DEFAULT_PORT = 4434
TIMEOUT_S = 4
MAX_MESSAGE = 64 * 1024
_REFUSALS = (HTTPStatus.BAD_REQUEST, HTTPStatus.UNAUTHORIZED, HTTPStatus.FORBIDDEN)


class Transport(StrEnum):
    """How packets travel. Never guessed, and never downgraded."""

    TCP = "tcp"
    TLS = "tls"
    WEBSOCKET = "websocket"


class Link(Protocol):
    """An open connection."""

    async def send(self, packet: bytes) -> None:
        """Send one packet."""

    async def receive(self) -> bytes:
        """Return the next bytes, wherever they are cut."""

    async def close(self) -> None:
        """Close without waiting for the other end."""


@dataclass(frozen=True, slots=True)
class _StreamLink:
    reader: asyncio.StreamReader
    writer: asyncio.StreamWriter

    async def send(self, packet: bytes) -> None:
        self.writer.write(packet)

    async def receive(self) -> bytes:
        return await read_some(self.reader)

    async def close(self) -> None:
        self.writer.transport.abort()


@dataclass(frozen=True, slots=True)
class _WebSocketLink:
    socket: aiohttp.ClientWebSocketResponse

    async def send(self, packet: bytes) -> None:
        with aiohttp_errors():
            await self.socket.send_bytes(packet)

    async def receive(self) -> bytes:
        message = await self.socket.receive()
        if message.type is aiohttp.WSMsgType.BINARY:
            return bytes(message.data)
        if message.type is aiohttp.WSMsgType.TEXT:
            # The unfinished server may echo a binary message as text.
            return str(message.data).encode()
        raise ConnectionLostError

    async def close(self) -> None:
        with suppress(TimeoutError):
            async with asyncio.timeout(0.1):
                await self.socket.close()


def _unverified_context() -> ssl.SSLContext:
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context.check_hostname = False
    context.verify_mode = ssl.CERT_NONE
    return context


def _fingerprint(writer: asyncio.StreamWriter) -> bytes:
    certificate = writer.get_extra_info("ssl_object").getpeercert(binary_form=True)
    return hashlib.sha256(certificate or b"").digest()


@dataclass(frozen=True, slots=True)
class Server:
    """Where a server is and why it is trusted.

    A `fingerprint` (SHA-256) pins the certificate. Without one, `trust` or the
    system's authorities must vouch for it. A WebSocket needs the `session`.
    """

    host: str
    port: int = DEFAULT_PORT
    transport: Transport = Transport.TCP
    fingerprint: bytes | None = None
    session: aiohttp.ClientSession | None = None
    trust: ssl.SSLContext | None = None

    async def connect(self) -> Link:
        """Open a connection. The certificate is checked before anything is sent."""
        if self.transport is Transport.TCP:
            return await self._open_stream(None)
        if self.transport is Transport.WEBSOCKET:
            return await self._open_websocket()
        if self.fingerprint is None:
            return await self._open_stream(self.trust or True)
        link = await self._open_stream(_unverified_context())
        if _fingerprint(link.writer) != self.fingerprint:
            await link.close()
            raise CertificateError
        return link

    async def fetch_fingerprint(self) -> bytes:
        """Return the fingerprint of whatever certificate the server shows."""
        link = await self._open_stream(_unverified_context())
        fingerprint = _fingerprint(link.writer)
        await link.close()
        return fingerprint

    async def log_in(self, username: str, password: str) -> str:
        """Return a new token, which lasts until the server restarts."""
        status, body = await request(
            self._session(),
            "POST",
            self._url("https") / "login",
            TIMEOUT_S,
            json={"username": username, "password": password},
            ssl=self._aiohttp_ssl(),
        )
        if status in _REFUSALS:
            raise BadLoginError
        try:
            reply = json.loads(body)
            if status == HTTPStatus.OK and reply["success"] is False:
                raise BadLoginError
            return valid_token(reply["token"])
        except KeyError, TypeError, ValueError, RecursionError:
            raise BadReplyError from None  # The cause could quote the token.

    async def _open_stream(self, context: ssl.SSLContext | bool | None) -> _StreamLink:
        async with connecting(TIMEOUT_S):
            streams = await asyncio.open_connection(self.host, self.port, ssl=context)
        return _StreamLink(*streams)

    async def _open_websocket(self) -> _WebSocketLink:
        async with connecting(TIMEOUT_S):
            with aiohttp_errors():
                socket = await self._session().ws_connect(
                    self._url("wss"), ssl=self._aiohttp_ssl(), max_msg_size=MAX_MESSAGE
                )
        link = _WebSocketLink(socket)
        # aiohttp follows a redirect of the upgrade, even to a server without TLS.
        if socket.get_extra_info("ssl_object") is None:
            await link.close()
            raise TlsError
        return link

    def _session(self) -> aiohttp.ClientSession:
        if self.session is None:
            raise TypeError("A WebSocket or a login needs an aiohttp session")
        return self.session

    def _url(self, scheme: str) -> URL:
        return URL.build(scheme=scheme, host=self.host, port=self.port)

    def _aiohttp_ssl(self) -> aiohttp.Fingerprint | ssl.SSLContext | bool:
        if self.fingerprint is None:
            return self.trust or True
        return aiohttp.Fingerprint(self.fingerprint)
