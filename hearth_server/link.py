"""One end of a connection."""

import asyncio
import socket
import struct
from contextlib import suppress
from typing import Protocol

MAX_UNSENT_BYTES = 1 << 20


def now() -> float:
    """Return the event loop's time."""
    return asyncio.get_running_loop().time()


class Link(Protocol):
    """Carries bytes both ways."""

    closed: bool

    def send(self, data: bytes) -> None:
        """Send, or break the connection if the peer has stopped reading."""

    def close(self) -> None:
        """Hang up once everything has been sent."""

    def reset(self) -> None:
        """Break the connection at once."""

    async def receive(self) -> bytes:
        """Return the next bytes, or none when the connection has ended."""


class StreamLink:
    """A TCP or TLS connection."""

    def __init__(
        self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter
    ) -> None:
        self.closed = False
        self._reader = reader
        self._writer = writer

    def send(self, data: bytes) -> None:
        """Send, or break the connection if the peer has stopped reading."""
        if self.closed or self._writer.is_closing():
            return
        if self._writer.transport.get_write_buffer_size() > MAX_UNSENT_BYTES:
            self.reset()
        else:
            self._writer.write(data)

    def close(self) -> None:
        """Hang up once everything has been sent."""
        self.closed = True
        self._writer.close()

    def reset(self) -> None:
        """Break the connection at once."""
        self.closed = True
        reset_transport(self._writer.transport)

    async def receive(self) -> bytes:
        """Return the next bytes, or none when the connection has ended."""
        try:
            return await self._reader.read(65536)
        except OSError:
            return b""

    async def release(self) -> None:
        """Free the socket without waiting for the peer."""
        self.closed = True
        self._writer.transport.abort()
        with suppress(OSError):
            await self._writer.wait_closed()


def reset_transport(transport: asyncio.WriteTransport) -> None:
    """End a connection with a TCP reset."""
    if not transport.is_closing():
        with suppress(OSError):
            transport.get_extra_info("socket").setsockopt(
                socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0)
            )
        transport.abort()
