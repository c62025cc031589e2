"""The two ways to reach a hub's serial line: a TCP gateway and a pty."""

import asyncio
import fcntl
import os
import select
import struct
import termios
import tty
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from tempfile import gettempdir
from uuid import uuid4

from simulators.faults import Fault, Faults
from simulators.link import StreamLink
from simulators.listener import Listener, address, serve_stream

REPLUG_S = 1.0


class TcpPort:
    """A serial gateway, on which a new client displaces the last."""

    def __init__(
        self,
        host: str,
        port: int,
        faults: Faults,
        opened: Callable[[], None],
        received: Callable[[bytes], None],
    ) -> None:
        self._listener = Listener(
            host, port, partial(serve_stream, self._serve), faults
        )
        self._opened = opened
        self._received = received
        self._client: StreamLink | None = None

    @property
    def url(self) -> str:
        """What a serial library opens."""
        return f"socket://{address(self._listener.host, self._listener.port)}"

    @property
    def connections(self) -> int:
        """How many connections are open."""
        return self._listener.connections

    def start(self) -> None:
        """Listen."""
        self._listener.start()

    async def stop(self) -> None:
        """Close the port and its connection."""
        await self._listener.stop()

    def write(self, data: bytes) -> None:
        """Send to the client, if there is one."""
        if self._client:
            self._client.send(data)

    def reset(self) -> None:
        """Break the connection."""
        if self._client:
            self._client.reset()

    async def _serve(self, link: StreamLink) -> None:
        self.reset()
        self._client = link
        self._opened()
        try:
            while data := await link.receive():
                self._received(data)
        finally:
            if self._client is link:
                self._client = None


class PtyPort:
    """A pty behind a symlink that vanishes and returns, as a USB adapter's does.

    Nothing tells a pty's master that the slave was opened, and with no slave it
    reads as ready for ever. So we hold the slave while nobody else does, and take
    as an open the flush that serial libraries do, which packet mode reports.
    """

    def __init__(
        self,
        path: Path | None,
        faults: Faults,
        opened: Callable[[], None],
        received: Callable[[bytes], None],
    ) -> None:
        self._path = path or Path(gettempdir(), f"coheat-{uuid4().hex[:12]}")
        self._faults = faults
        self._opened = opened
        self._received = received
        self._running = False
        self._master: int | None = None
        self._slave: int | None = None
        self._name = ""
        self._replug: asyncio.TimerHandle | None = None
        faults.watch(self._update)

    @property
    def url(self) -> str:
        """What a serial library opens."""
        return str(self._path)

    @property
    def connections(self) -> int:
        """One while somebody has the port open."""
        return int(self._master is not None and self._slave is None)

    def start(self) -> None:
        """Plug in."""
        self._running = True
        self._update()

    async def stop(self) -> None:
        """Unplug."""
        self._running = False
        self._end_reset()

    def write(self, data: bytes) -> None:
        """Send to whoever has the port open; what nobody reads is lost."""
        if self._master is not None and self._has_reader(self._master):
            with suppress(OSError):
                os.write(self._master, data)

    def reset(self) -> None:
        """Unplug for a moment."""
        if not self._replug:
            loop = asyncio.get_running_loop()
            self._replug = loop.call_later(REPLUG_S, self._end_reset)
            self._update()

    def _end_reset(self) -> None:
        if self._replug:
            self._replug.cancel()
            self._replug = None
        self._update()

    def _update(self) -> None:
        if not self._running or self._replug or self._faults.held is Fault.REFUSED:
            self._unplug()
        elif self._master is None:
            self._plug()

    def _plug(self) -> None:
        if self._path.is_symlink() and not self._path.exists():
            self._path.unlink()
        master, slave = os.openpty()
        try:
            self._name = os.ttyname(slave)
            self._path.symlink_to(self._name)
        except OSError:
            os.close(master)
            os.close(slave)
            raise
        tty.setraw(slave)
        fcntl.ioctl(master, termios.TIOCPKT, struct.pack("i", 1))
        os.set_blocking(master, False)
        self._master, self._slave = master, slave
        asyncio.get_running_loop().add_reader(master, self._read, master)

    def _unplug(self) -> None:
        if self._master is not None:
            self._path.unlink(missing_ok=True)
            asyncio.get_running_loop().remove_reader(self._master)
            self._release_slave()
            os.close(self._master)
            self._master = None

    def _hold_slave(self) -> None:
        if self._slave is None:
            self._slave = os.open(self._name, os.O_RDWR | os.O_NOCTTY)

    def _release_slave(self) -> None:
        if self._slave is not None:
            os.close(self._slave)
            self._slave = None

    def _has_reader(self, master: int) -> bool:
        """Also notice a program that opened the port without a flush."""
        if self._slave is None:
            return True
        self._release_slave()
        poller = select.poll()
        poller.register(master, select.POLLIN)
        if any(events & select.POLLHUP for _, events in poller.poll(0)):
            self._hold_slave()
            return False
        return True

    def _read(self, master: int) -> None:
        try:
            packet = os.read(master, 4096)
        except BlockingIOError:
            return
        except OSError:
            packet = b""
        if not packet:
            self._hold_slave()
            return
        if self._slave is not None:
            self._release_slave()
            if self._faults.refuses():
                self.reset()
                return
            self._opened()
        if packet[0] == termios.TIOCPKT_DATA:
            self._received(packet[1:])
