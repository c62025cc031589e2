"""The server's port."""

import asyncio
import logging
import socket
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager, suppress

# Finds out within two minutes that an idle peer has lost its power.
_KEEPALIVE = {"TCP_KEEPIDLE": 60, "TCP_KEEPINTVL": 10, "TCP_KEEPCNT": 6}
_BACKLOG = 512
_RETRY_S = 1

_LOGGER = logging.getLogger(__name__)

type Serve = Callable[[socket.socket], Awaitable[None]]


@asynccontextmanager
async def listening(host: str, port: int, serve: Serve) -> AsyncIterator[int]:
    """Yield the port, run `serve` for each connection, and end them all afterwards."""
    with socket.create_server(
        (host, port),
        family=socket.AF_INET6 if ":" in host else socket.AF_INET,
        backlog=_BACKLOG,
        dualstack_ipv6=host == "::" and socket.has_dualstack_ipv6(),
    ) as sock:
        sock.setblocking(False)
        tasks: set[asyncio.Task[None]] = set()
        tasks.add(asyncio.create_task(_accept(sock, serve, tasks)))
        try:
            yield sock.getsockname()[1]
        finally:
            for task in tasks:
                task.cancel()
            await asyncio.wait(tasks)


async def _accept(
    listener: socket.socket, serve: Serve, tasks: set[asyncio.Task[None]]
) -> None:
    loop = asyncio.get_running_loop()
    while True:
        try:
            sock, _ = await loop.sock_accept(listener)
        except ConnectionError:
            continue
        except OSError as error:
            _LOGGER.warning("Cannot accept a connection: %s", error.strerror)
            await asyncio.sleep(_RETRY_S)
            continue
        task = asyncio.create_task(_serve(sock, serve))
        tasks.add(task)
        task.add_done_callback(tasks.discard)
        await asyncio.sleep(0)  # A rush of connections must not hold up commands.


async def _serve(sock: socket.socket, serve: Serve) -> None:
    with sock:
        with suppress(OSError):
            sock.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            sock.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
            for name, value in _KEEPALIVE.items():
                if hasattr(socket, name):
                    sock.setsockopt(socket.IPPROTO_TCP, getattr(socket, name), value)
        await serve(sock)
