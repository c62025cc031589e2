"""Find out what a server's length field counts, and which transport it speaks."""

from contextlib import suppress
from dataclasses import replace

from ..errors import (
    BadReplyError,
    CannotConnectError,
    ConnectionLostError,
    DeviceError,
    NoAnswerError,
    TlsError,
)
from ..network import exchanging
from .codec import HEADER_SIZE, Dialect, Length, length_of
from .errors import EchoServerError
from .transport import Server, Transport

_WAIT_S = 2
_DUMMY = "0" * 32


async def find_dialect(server: Server, dialect: Dialect) -> Dialect:
    """Return the dialect with the server's length convention. No secret is sent.

    A length that is too long only makes a server wait, whereas one that is too short
    leaves bytes for it to misread. So the longest goes first, each on a new connection.
    """
    for length in Length:
        handshake = replace(dialect, length=length).handshake(_DUMMY, _DUMMY)
        with suppress(ConnectionLostError, NoAnswerError):
            header = await _first_header(server, handshake)
            if handshake.startswith(header):
                raise EchoServerError
            return replace(dialect, length=length_of(header, dialect.byte_order))
    raise NoAnswerError


async def find_other_transport(
    server: Server, dialect: Dialect, error: DeviceError
) -> Transport | None:
    """After `find_dialect` has failed, return another transport that does answer.

    The result is only for telling the user: the certificate is not checked, and no
    secret is sent. The server needs a `session`.
    """
    secure = server.transport is not Transport.TCP
    candidates = [Transport.TCP]
    if isinstance(error, BadReplyError | ConnectionLostError | NoAnswerError):
        with suppress(DeviceError):
            server = replace(server, fingerprint=await server.fetch_fingerprint())
            # The stream goes first, because it would misread an HTTP request.
            candidates = [Transport.TLS, Transport.WEBSOCKET]
    elif not (secure and isinstance(error, CannotConnectError | TlsError)):
        return None
    for transport in candidates:
        if transport is not server.transport:
            with suppress(DeviceError):
                with suppress(EchoServerError):
                    await find_dialect(replace(server, transport=transport), dialect)
                return transport
    return None


async def _first_header(server: Server, packet: bytes) -> bytes:
    link = await server.connect()
    try:
        async with exchanging(_WAIT_S):
            await link.send(packet)
            reply = b""
            while len(reply) < HEADER_SIZE:
                reply += await link.receive()
            return reply[:HEADER_SIZE]
    finally:
        await link.close()
