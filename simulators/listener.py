"""A TCP port that can close and open again at any moment."""

import asyncio
import socket
from collections.abc import Awaitable, Callable, Coroutine
from contextlib import suppress
from ssl import SSLContext

from .faults import Fault, Faults
from .link import StreamLink, reset_on_close

type Serve = Callable[[socket.socket], Coroutine[None, None, None]]


class Listener:
    """Run `serve` for each connection.

    It accepts by itself, because an asyncio server cannot be opened from a plain
    method and waits for its clients when it is closed.
    """

    def __init__(self, host: str, port: int, serve: Serve, faults: Faults) -> None:
        self.host = host
        self.port = port
        self.accepted = 0
        self._serve = serve
        self._faults = faults
        self._running = False
        self._enabled = True
        self._pause: asyncio.TimerHandle | None = None
        self._socket: socket.socket | None = None
        self._tasks: set[asyncio.Task[None]] = set()
        faults.watch(self._update)

    @property
    def connections(self) -> int:
        """How many connections are open."""
        return len(self._tasks)

    def start(self) -> None:
        """Listen, unless something else keeps the port closed."""
        if not self.port:
            self._open()  # A port that stays closed needs a number too.
        self._running = True
        self._update()

    async def stop(self) -> None:
        """Close the port and every connection."""
        self._running = False
        self._end_pause()
        while self._tasks:
            await asyncio.wait(self._tasks)

    def enable(self, enabled: bool) -> None:
        """Keep the port closed, or stop doing so."""
        self._enabled = enabled
        self._update()

    def pause(self, seconds: float) -> None:
        """Drop every connection and refuse new ones for a while."""
        if self._pause:
            self._pause.cancel()
        if self._running:
            loop = asyncio.get_running_loop()
            self._pause = loop.call_later(seconds, self._end_pause)
            self._update()

    def move(self, port: int) -> None:
        """Listen on another port; raise OSError and stay put if it is taken."""
        if port != self.port:
            self._bind(port).close()
            self._close()
            self.port = port
            self._update()

    def drop(self) -> None:
        """End every connection."""
        for task in self._tasks:
            if not task.cancelling():
                task.cancel()

    def _end_pause(self) -> None:
        if self._pause:
            self._pause.cancel()
            self._pause = None
        self._update()

    def _update(self) -> None:
        refusing = self._pause or self._faults.held is Fault.REFUSED
        if refusing or not (self._running and self._enabled):
            self._close()
            self.drop()
        elif not self._socket:
            self._open()

    def _bind(self, port: int) -> socket.socket:
        family = socket.AF_INET6 if ":" in self.host else socket.AF_INET
        return socket.create_server((self.host, port), family=family)

    def _open(self) -> None:
        self._socket = self._bind(self.port)
        self._socket.setblocking(False)
        self.port = self._socket.getsockname()[1]
        asyncio.get_running_loop().add_reader(self._socket, self._accept, self._socket)

    def _close(self) -> None:
        if self._socket:
            asyncio.get_running_loop().remove_reader(self._socket)
            self._socket.close()
            self._socket = None

    def _accept(self, listening: socket.socket) -> None:
        try:
            sock, _ = listening.accept()
        except OSError:
            return
        self.accepted += 1
        if self._faults.refuses():
            reset_on_close(sock)
            sock.close()
            return
        # Nagle's delay passes in real time, which simulated time would overtake.
        with suppress(OSError):
            sock.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        task = asyncio.create_task(self._serve(sock))
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)
        task.add_done_callback(lambda _: sock.close())


async def serve_stream(
    handle: Callable[[StreamLink], Awaitable[None]],
    sock: socket.socket,
    tls: SSLContext | None = None,
) -> None:
    """Hand an accepted socket to `handle` as a link, and free it afterwards."""
    loop = asyncio.get_running_loop()
    reader = asyncio.StreamReader()
    protocol = asyncio.StreamReaderProtocol(reader)
    with suppress(OSError, EOFError):
        transport, _ = await loop.connect_accepted_socket(
            lambda: protocol, sock, ssl=tls
        )
        link = StreamLink(
            reader, asyncio.StreamWriter(transport, protocol, reader, loop)
        )
        try:
            await handle(link)
        finally:
            await link.release()


def address(host: str, port: int) -> str:
    """Return host and port as a URL spells them."""
    return f"[{host}]:{port}" if ":" in host else f"{host}:{port}"
