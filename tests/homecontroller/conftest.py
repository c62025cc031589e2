"""Servers of any dialect, and a strip called Desk."""

from contextlib import AsyncExitStack

import pytest

from harness.user import add_server
from simulators.homecontroller import Dialect, Server
from tests.homecontroller.common import LOGIN


@pytest.fixture
async def serve():
    """Return a function that starts a server with one user and some strips."""
    async with AsyncExitStack() as stack:

        async def start(transport="tcp", strips=1, certificate=None, **dialect):
            server = Server(
                transport=transport,
                dialect=Dialect(**dialect),
                users={LOGIN["username"]: LOGIN["password"]},
                certificate=certificate,
            )
            for _ in range(strips):
                server.add_strip()
            return await stack.enter_async_context(server)

        yield start


@pytest.fixture
async def entry(hass, server):
    return await add_server(hass, server)


@pytest.fixture
def strip(server, entry):
    """Return the simulated strip behind `light.desk`."""
    return server.strips[0]
