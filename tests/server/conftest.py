"""The server, run from a configuration file as the command runs it."""

import asyncio
import logging
from contextlib import AsyncExitStack

import pytest

from hearth_server import config
from hearth_server.certificate import Certificate
from hearth_server.listener import listening
from hearth_server.server import Server
from tests.server.common import DEVICE, TOKEN, Peer, hello


@pytest.fixture
async def serve(tmp_path):
    """Return a function that starts a server on a free port, and returns the port."""
    async with AsyncExitStack() as stack:

        async def start(text):
            (tmp_path / "config.toml").write_text(text)
            it = config.load(tmp_path / "config.toml")
            certificate = Certificate.kept(tmp_path / "server.pem")
            log = logging.getLogger("hearth_server")
            server = Server(
                it.transport, it.framing, it.accounts, certificate, it.limits, log
            )
            return await stack.enter_async_context(listening(it.host, 0, server.serve))

        yield start


@pytest.fixture
async def join():
    """Return a function that connects; without a token it sends no handshake."""
    peers = []

    async def connect(port, token=TOKEN, kind=Peer, device=DEVICE, **options):
        peers.append(kind(*await asyncio.open_connection("127.0.0.1", port, **options)))
        if token:
            peers[-1].writer.write(hello(token, device))
        await asyncio.sleep(0.01)
        return peers[-1]

    yield connect
    for peer in peers:
        await peer.close()
