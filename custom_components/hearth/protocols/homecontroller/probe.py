"""Find out what a server's length field counts."""

from contextlib import suppress
from dataclasses import replace

from ..errors import ConnectionLostError, NoAnswerError
from ..network import exchanging
from .codec import HEADER_SIZE, Dialect, Length, length_of
from .errors import EchoServerError
from .transport import Server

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
