"""The client on its own, against web servers that ours would never be."""

import asyncio
from contextlib import AsyncExitStack

import aiohttp
import pytest
from aiohttp import web
from aiohttp.test_utils import RawTestServer

from custom_components.hearth.protocols.errors import BadReplyError, TlsError
from custom_components.hearth.protocols.homecontroller import (
    BadLoginError,
    Dialect,
    EchoServerError,
    Server,
    StripClient,
    Token,
    Transport,
)
from simulators.homecontroller import Certificate

KEY = "K" * 32


@pytest.fixture
async def serve():
    """Return a function that serves a handler, and returns the way to reach it."""
    certificate = await asyncio.to_thread(Certificate.self_signed)
    async with AsyncExitStack() as stack, aiohttp.ClientSession() as session:

        async def start(handler, tls=certificate.context):
            site = RawTestServer(handler)
            await site.start_server(ssl=tls)
            stack.push_async_callback(site.close)
            pin = bytes.fromhex(certificate.fingerprint)
            return Server(site.host, site.port, Transport.WEBSOCKET, pin, session)

        yield start


def echoing(received):
    async def handle(request):
        socket = web.WebSocketResponse()
        await socket.prepare(request)
        async for message in socket:
            received.append(message.data)
            await socket.send_str(message.data.decode())
        return socket

    return handle


@pytest.mark.parametrize(
    ("status", "body", "error"),
    [
        (401, "", BadLoginError),
        (200, '{"success": false}', BadLoginError),
        (500, '{"success": false}', BadReplyError),
        (200, "<html>", BadReplyError),
        (200, "[]", BadReplyError),
        (200, '{"success": true, "token": 7}', BadReplyError),
        (200, '{"success": true, "token": "short"}', BadReplyError),
    ],
)
async def test_login_without_a_token(serve, status, body, error):
    async def handle(_request):
        return web.Response(status=status, text=body)

    with pytest.raises(error):
        await (await serve(handle)).log_in("annabel", "secret")


async def test_echo_as_text(serve):
    client = StripClient(await serve(echoing([])), Dialect(), Token(KEY), KEY)
    with pytest.raises(EchoServerError):
        await client.read()


async def test_redirect_to_plain_text_gets_no_token(serve):
    received = []
    plain = await serve(echoing(received), tls=None)

    async def redirect(_request):
        raise web.HTTPFound(f"http://{plain.host}:{plain.port}/")

    client = StripClient(await serve(redirect), Dialect(), Token(KEY), KEY)
    with pytest.raises(TlsError):
        await client.read()
    assert received == []


async def test_websocket_needs_a_session():
    with pytest.raises(TypeError, match="session"):
        await Server("127.0.0.1", transport=Transport.WEBSOCKET).connect()
