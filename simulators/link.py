"""One end of a connection, whose output can be held back without reordering it."""

import asyncio
import socket
import struct
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import override

from .base import now

MAX_WAITING_WRITES = 4096
MAX_UNSENT_BYTES = 1 << 20


class Link(ABC):
    """Somewhere to send bytes, now or later."""

    def __init__(self) -> None:
        self.closed = False
        self._waiting: deque[tuple[float, Callable[[], None]]] = deque()
        self._timer: asyncio.TimerHandle | None = None

    def send(self, data: bytes, delay: float = 0) -> None:
        """Send after `delay` seconds, and after everything sent before."""
        self._schedule(partial(self._write, data), delay)

    def close(self) -> None:
        """Hang up once everything has been sent."""
        self._schedule(self._close, 0)
        self.closed = True

    def reset(self) -> None:
        """Break the connection at once."""
        self.discard()
        self.closed = True
        self._reset()

    def discard(self) -> None:
        """Forget whatever has not been sent yet."""
        self._waiting.clear()
        if self._timer:
            self._timer.cancel()
            self._timer = None

    def _schedule(self, action: Callable[[], None], delay: float) -> None:
        if self.closed:
            return
        if len(self._waiting) >= MAX_WAITING_WRITES:
            self.reset()
            return
        self._waiting.append((now() + delay, action))
        if not self._timer:
            self._flush()

    def _flush(self) -> None:
        self._timer = None
        while self._waiting:
            due, action = self._waiting[0]
            if due > now():
                self._timer = asyncio.get_running_loop().call_at(due, self._flush)
                return
            self._waiting.popleft()
            action()

    @abstractmethod
    def _write(self, data: bytes) -> None: ...

    @abstractmethod
    def _close(self) -> None: ...

    @abstractmethod
    def _reset(self) -> None: ...


class DuplexLink(Link):
    """A link that can be read as well."""

    @abstractmethod
    async def receive(self) -> bytes:
        """Return the next bytes, or none when the connection has ended."""

    async def wait_for_hangup(self) -> None:
        """Ignore all input until the connection ends."""
        while await self.receive():
            pass


class StreamLink(DuplexLink):
    """A TCP or TLS connection."""

    def __init__(
        self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter
    ) -> None:
        super().__init__()
        self.reader = reader
        self._writer = writer

    @override
    async def receive(self) -> bytes:
        try:
            return await self.reader.read(65536)
        except OSError:
            return b""

    async def release(self) -> None:
        """Free the socket without waiting for the peer."""
        self.discard()
        self.closed = True
        self._writer.transport.abort()
        with suppress(OSError):
            await self._writer.wait_closed()

    @override
    def _write(self, data: bytes) -> None:
        if self._writer.transport.get_write_buffer_size() > MAX_UNSENT_BYTES:
            self.reset()
        elif not self._writer.is_closing():
            self._writer.write(data)

    @override
    def _close(self) -> None:
        self._writer.close()

    @override
    def _reset(self) -> None:
        reset_transport(self._writer.transport)


def reset_on_close(sock: socket.socket) -> None:
    """Make the peer see a reset instead of an orderly end."""
    with suppress(OSError):
        sock.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))


def reset_transport(transport: asyncio.WriteTransport) -> None:
    """End a connection with a TCP reset."""
    if not transport.is_closing():
        reset_on_close(transport.get_extra_info("socket"))
        transport.abort()
