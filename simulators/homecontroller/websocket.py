"""Packets over a WebSocket, and the web server in front of it."""

import asyncio
import socket
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager, suppress
from ssl import SSLContext
from typing import Any, override

from aiohttp import ClientWebSocketResponse, WSMsgType, web

from simulators.base import cancel
from simulators.link import MAX_WAITING_WRITES, DuplexLink, reset_transport

from .wire import HEADER_SIZE, MAX_BODY

IDLE_TIMEOUT_S = 60

type WebSocket = web.WebSocketResponse | ClientWebSocketResponse[Any]


class WebSocketLink(DuplexLink):
    """A WebSocket on which each write is one binary message."""

    def __init__(self, websocket: WebSocket, abort: Callable[[], None]) -> None:
        super().__init__()
        self._websocket = websocket
        self._abort = abort
        self._messages: asyncio.Queue[bytes | None] = asyncio.Queue()

    @asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        """Keep messages going out."""
        task = asyncio.create_task(self._pump())
        try:
            yield
        finally:
            self.discard()
            self.closed = True
            await cancel(task)

    @override
    async def receive(self) -> bytes:
        while (message := await self._websocket.receive()).type is WSMsgType.BINARY:
            if message.data:
                return bytes(message.data)
        return b""

    async def _pump(self) -> None:
        with suppress(OSError):
            while (message := await self._messages.get()) is not None:
                await self._websocket.send_bytes(message)
            await self._websocket.close()

    @override
    def _write(self, data: bytes) -> None:
        if self._messages.qsize() > MAX_WAITING_WRITES:
            self.reset()
        else:
            self._messages.put_nowait(data)

    @override
    def _close(self) -> None:
        self._messages.put_nowait(None)

    @override
    def _reset(self) -> None:
        self._abort()


class WebConnection(web.Server):
    """One HTTPS connection: `POST /login`, or an upgrade on any path."""

    def __init__(
        self,
        handle: Callable[[DuplexLink], Awaitable[None]],
        login: Callable[[object, object], str | None],
    ) -> None:
        super().__init__(
            self._respond,
            handler_cancellation=True,
            access_log=None,
            keepalive_timeout=IDLE_TIMEOUT_S,
        )
        self._handle = handle
        self._login = login
        self._lost = asyncio.Event()
        self._task: asyncio.Task[None] | None = None

    async def serve(self, sock: socket.socket, tls: SSLContext) -> None:
        """Run until the connection ends."""
        loop = asyncio.get_running_loop()
        try:
            transport, _ = await loop.connect_accepted_socket(self, sock, ssl=tls)
        except OSError:
            return
        try:
            await self._lost.wait()
        finally:
            transport.abort()
            await self._lost.wait()
            if self._task:
                await asyncio.wait([self._task])

    @override
    def connection_lost(self, *args: Any, **kwargs: Any) -> None:
        super().connection_lost(*args, **kwargs)
        self._lost.set()

    async def _respond(self, request: web.BaseRequest) -> web.StreamResponse:
        self._task = asyncio.current_task()
        if (request.method, request.path) == ("POST", "/login"):
            return await self._respond_to_login(request)
        websocket = web.WebSocketResponse(
            max_msg_size=2 * (HEADER_SIZE + MAX_BODY), compress=False
        )
        transport = request.transport
        if not transport or not websocket.can_prepare(request):
            return web.Response(status=404)
        await websocket.prepare(request)
        link = WebSocketLink(websocket, lambda: reset_transport(transport))
        async with link.running():
            await self._handle(link)
        return websocket

    async def _respond_to_login(self, request: web.BaseRequest) -> web.Response:
        token = None
        with suppress(ValueError, LookupError, TypeError):
            fields = await request.json()
            token = self._login(fields["username"], fields["password"])
        if token is None:
            return web.json_response({"success": False}, status=400)
        return web.json_response({"success": True, "token": token})
