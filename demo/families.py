"""Add the simulated devices to Home Assistant through Hearth's real flows."""

from collections.abc import Mapping
from typing import Protocol

from simulators.coheat import Hub
from simulators.homecontroller import Server
from simulators.scene import Scene
from simulators.stoker import Stoker

from .api import Json

DOMAIN = "hearth"

# The demo's entity IDs come from these names.
STRIP_NAMES = ("Kitchen strip", "Porch strip")
ROOM_NAMES = ("Bedroom", "Living room")


class Flows(Protocol):
    """A way through Home Assistant's flows, given the input for each step ID."""

    async def add_entry(self, domain: str, answers: dict[str, Json]) -> str:
        """Run a config flow, and return the entry's ID."""

    async def add_subentry(
        self, entry_id: str, kind: str, answers: dict[str, Json]
    ) -> None:
        """Run a subentry flow."""


async def add_stoker(api: Flows, stoker: Stoker) -> str:
    """Add a Stoker, and return its entry's ID."""
    address = {"host": stoker.host, "port": stoker.port, "http_port": stoker.http_port}
    answers: dict[str, Json] = {"stoker": address, "stoker_unit": {}}
    return await api.add_entry(DOMAIN, {"user": {"next_step_id": "stoker"}, **answers})


async def add_homecontroller(api: Flows, server: Server) -> str:
    """Add a server with its strips, and return its entry's ID."""
    first, *others = (
        {"device_id": strip.device_id, "name": name}
        for strip, name in zip(server.strips, STRIP_NAMES, strict=False)
    )
    entry_id = await api.add_entry(
        DOMAIN,
        {
            "user": {"next_step_id": "homecontroller"},
            "homecontroller": {
                "host": server.host,
                "port": server.port,
                "transport": server.transport,
            },
            "homecontroller_login": {"token": server.token, **first},
        },
    )
    for strip in others:
        await api.add_subentry(entry_id, "strip", {"user": strip})
    return entry_id


async def add_coheat(
    api: Flows, hub: Hub, options: Mapping[str, Json] | None = None
) -> str:
    """Add a hub and its relays, with options by room; return the entry's ID."""
    entry_id = await api.add_entry(
        DOMAIN, {"user": {"next_step_id": "coheat"}, "coheat": {"device": hub.url}}
    )
    for (first, second), name in zip(hub.relays, ROOM_NAMES, strict=False):
        relay: Json = {"house_code": f"{first} {second}", "name": name}
        if options:
            relay["options"] = options[name]
        await api.add_subentry(entry_id, "relay", {"user": relay})
    return entry_id


async def add_scene(api: Flows, scene: Scene) -> None:
    """Add all three families."""
    await add_stoker(api, scene.stoker)
    await add_homecontroller(api, scene.server)
    await add_coheat(api, scene.hub)
