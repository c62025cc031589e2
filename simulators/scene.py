"""All three families together, in a state that is worth looking at."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Literal, NamedTuple

from .base import LOOPBACK
from .coheat import Hub
from .homecontroller import Server
from .stoker import Stoker


class Scene(NamedTuple):
    """The running simulators."""

    stoker: Stoker
    server: Server
    hub: Hub


def add_default_relays(hub: Hub) -> None:
    """Give a hub a cold room at 12 34 and a warm one at 56 78."""
    hub.add_relay(12, 34, room_c=16.2)
    hub.add_relay(56, 78, room_c=21.2)


@asynccontextmanager
async def default_scene(
    hub_transport: Literal["tcp", "pty"] = "tcp", host: str = LOOPBACK
) -> AsyncIterator[Scene]:
    """Run a Stoker in mid-cook, a server with two strips and a hub with two relays."""
    scene = Scene(Stoker(host), Server(host), Hub(hub_transport, host=host))
    scene.server.add_strip()
    scene.server.add_strip()
    add_default_relays(scene.hub)
    async with scene.stoker, scene.server, scene.hub:
        yield scene
