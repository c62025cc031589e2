"""The simulators' state, which is kept when Home Assistant restarts."""

from typing import Any

from yarl import URL

from simulators.coheat import Hub
from simulators.homecontroller import Server
from simulators.scene import Scene
from simulators.stoker import Stoker


def dump(scene: Scene) -> dict[str, Any]:
    """Return where the simulators listen, and what they hold."""
    stoker, server, hub = scene
    assert stoker.food.meat
    return {
        "stoker": {
            "port": stoker.port,
            "http_port": stoker.http_port,
            "pit_c": stoker.fire.temperature,
            "meat_c": stoker.food.meat.temperature,
        },
        "moisture": stoker.food.meat.moisture,
        "probes": [{"name": p.name, "target": p.target} for p in stoker.probes],
        "server_port": server.port,
        "strips": [{"id": s.device_id, "color": list(s.color)} for s in server.strips],
        "hub_port": URL(hub.url).port,
        "rooms": [
            {
                "house_code": list(code),
                "temperature": relay.room.temperature,
                "pipe": relay.room.pipe,
                "valve": relay.wanted_valve,
                "toggle": relay.toggle,
            }
            for code, relay in hub.relays.items()
        ],
    }


def restore(saved: dict[str, Any]) -> Scene:
    """Make simulators that carry on from a dump. The strips come back dark."""
    stoker = Stoker(**saved["stoker"])
    assert stoker.food.meat
    stoker.food.meat.moisture = saved["moisture"]
    for probe, settings in zip(stoker.probes, saved["probes"], strict=True):
        probe.name, probe.target = settings["name"], settings["target"]
    server = Server(port=saved["server_port"])
    for strip in saved["strips"]:
        server.add_strip(strip["id"])
    hub = Hub(port=saved["hub_port"])
    for room in saved["rooms"]:
        first, second = room["house_code"]
        relay = hub.add_relay(first, second, room["temperature"])
        relay.room.pipe, relay.toggle = room["pipe"], room["toggle"]
        relay.room.valve = relay.wanted_valve = room["valve"]
    return Scene(stoker, server, hub)
