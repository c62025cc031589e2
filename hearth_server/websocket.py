"""Packets over a WebSocket, and the web server in front of it."""

import asyncio
import json
import logging
import socket
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager, suppress
from http import HTTPStatus
from ssl import SSLContext
from typing import Any, override

from aiohttp import ClientWebSocketResponse, WSMsgType, web

from .link import MAX_UNSENT_BYTES, Link, reset_transport
from .wire import HEADER_SIZE, MAX_BODY

MAX_LOGIN_BYTES = 4096

# aiohttp quotes a request that it cannot parse, and that may be a handshake.
_NO_LOG = logging.Logger(__name__, logging.CRITICAL + 1)  # noqa: LOG001

type WebSocket = web.WebSocketResponse | ClientWebSocketResponse[Any]


class LockedOutError(Exception):
    """An address has failed to log in too often."""


class WebSocketLink:
    """A WebSocket on which each write is one binary message."""

    def __init__(self, websocket: WebSocket, abort: Callable[[], None]) -> None:
        self.closed = False
        self._websocket = websocket
        self._abort = abort
        self._messages: asyncio.Queue[bytes | None] = asyncio.Queue()
        self._unsent = 0

    @asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        """Keep messages going out."""
        task = asyncio.create_task(self._pump())
        try:
            yield
        finally:
            self.closed = True
            task.cancel()
            await asyncio.wait([task])

    def send(self, data: bytes) -> None:
        """Send, or break the connection if the peer has stopped reading."""
        if self.closed:
            return
        if self._unsent > MAX_UNSENT_BYTES:
            self.reset()
        else:
            self._unsent += len(data)
            self._messages.put_nowait(data)

    def close(self) -> None:
        """Hang up once everything has been sent."""
        self.closed = True
        self._messages.put_nowait(None)

    def reset(self) -> None:
        """Break the connection at once."""
        self.closed = True
        self._abort()

    async def receive(self) -> bytes:
        """Return the next bytes, or none when the connection has ended."""
        while (message := await self._websocket.receive()).type is WSMsgType.BINARY:
            if message.data:
                return bytes(message.data)
        return b""

    async def _pump(self) -> None:
        with suppress(OSError):
            while (message := await self._messages.get()) is not None:
                self._unsent -= len(message)
                await self._websocket.send_bytes(message)
            await self._websocket.close()


class WebConnection(web.Server):
    """One HTTPS connection: `POST /login`, or an upgrade on any path."""

    def __init__(
        self,
        handle: Callable[[Link], Awaitable[None]],
        login: Callable[[object, object], str | None],
    ) -> None:
        super().__init__(
            self._respond, handler_cancellation=True, access_log=None, logger=_NO_LOG
        )
        self._handle = handle
        self._login = login
        self._lost = asyncio.Event()
        self._task: asyncio.Task[None] | None = None

    async def serve(self, sock: socket.socket, tls: SSLContext) -> None:
        """Run until the connection ends. Raise OSError if TLS fails."""
        loop = asyncio.get_running_loop()
        transport, _ = await loop.connect_accepted_socket(self, sock, ssl=tls)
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
            response = await self._respond_to_login(request)
            response.force_close()  # Kept open, it would count as a waiting handshake.
            return response
        websocket = web.WebSocketResponse(
            max_msg_size=2 * (HEADER_SIZE + MAX_BODY), compress=False
        )
        transport = request.transport
        if not transport or not websocket.can_prepare(request):
            return web.Response(status=HTTPStatus.NOT_FOUND)
        await websocket.prepare(request)
        link = WebSocketLink(websocket, lambda: reset_transport(transport))
        async with link.running():
            await self._handle(link)
        return websocket

    async def _respond_to_login(self, request: web.BaseRequest) -> web.Response:
        username = password = None
        with suppress(ValueError, LookupError, TypeError, RecursionError):
            body = await request.clone(client_max_size=MAX_LOGIN_BYTES).read()
            fields = json.loads(body)
            username, password = fields["username"], fields["password"]
        status = HTTPStatus.BAD_REQUEST
        try:
            if token := self._login(username, password):
                return web.json_response({"success": True, "token": token})
        except LockedOutError:
            status = HTTPStatus.TOO_MANY_REQUESTS
        return web.json_response({"success": False}, status=status)
