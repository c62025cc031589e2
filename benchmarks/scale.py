"""Compare each family at its usual size and at ten times that.

A run restarts the entry, lets it work, changes every part, and takes the device away
and back. It counts what Home Assistant does for us, and not what the simulators do.
"""

import asyncio
import gc
import statistics
import sys
import tracemalloc
from collections.abc import Awaitable, Callable
from typing import Any, NamedTuple

from homeassistant.core import HomeAssistant

from harness import user
from harness.report import report
from simulators.base import Simulator
from simulators.coheat import Hub
from simulators.homecontroller import Server
from simulators.stoker import Stoker

from .home import home
from .meter import Meter, as_simulator, metered

RUNS = 5

type Adding = Callable[[HomeAssistant], Awaitable[Any]]


def probes(count: int) -> tuple[Simulator, Adding]:
    """Return a Stoker with a pit among every four probes, and how to add it."""
    stoker = Stoker()
    for number in range(2, count):
        if number % 4:
            stoker.add_probe(f"Meat {number}", 90, meat_c=5 + number)
        else:
            stoker.add_pit(f"Pit {number}", f"Fan {number}", 110, 100)
    return stoker, lambda hass: user.add_stoker(hass, stoker)


def strips(count: int) -> tuple[Simulator, Adding]:
    """Return a server, and how to add it with its strips."""
    server = Server()
    _, *others = (server.add_strip() for _ in range(count))

    async def add(hass: HomeAssistant) -> Any:
        entry = await user.add_server(hass, server)
        for number, strip in enumerate(others):
            await user.add_strip(hass, entry, strip, f"Strip {number}")
        return entry

    return server, add


def relays(count: int) -> tuple[Simulator, Adding]:
    """Return a hub, and how to add it with its relays."""
    hub = Hub()
    for number in range(count):
        hub.add_relay(1, number, room_c=17 + number % 5)

    async def add(hass: HomeAssistant) -> Any:
        entry = await user.add_hub(hass, hub)
        for number in range(count):
            await user.add_relay(hass, entry, f"1 {number}", f"Room {number}", wait=0)
        return entry

    return hub, add


class Case(NamedTuple):
    """A family, its usual size, and how long it takes to see it at work."""

    build: Callable[[int], tuple[Simulator, Adding]]
    usual: int
    seconds: int


CASES = (Case(probes, 4, 300), Case(strips, 5, 300), Case(relays, 10, 3600))
CHANGES: dict[str, tuple[str, dict[str, object]]] = {
    "climate": ("set_temperature", {"temperature": 25}),
    "light": ("turn_on", {"rgb_color": (255, 0, 0)}),
}


async def work(hass: HomeAssistant, device: Simulator, seconds: int) -> None:
    """Put an entry through its day."""
    await asyncio.sleep(seconds)
    for domain, (action, data) in CHANGES.items():
        for entity_id in hass.states.async_entity_ids(domain):
            await user.act(hass, entity_id, action, **data)
            await asyncio.sleep(0.1)
    await as_simulator(device.stop)
    await asyncio.sleep(60)
    await as_simulator(device.start)
    await asyncio.sleep(seconds)
    assert all(state.state != "unavailable" for state in hass.states.async_all())


async def cpu(case: Case, count: int) -> Meter:
    """Return the work of a restart and a run, and the longest hold, adding included."""
    device, add = case.build(count)
    async with home() as hass:
        await as_simulator(device.start)
        with metered() as adding:
            entry = await add(hass)
        await hass.config_entries.async_unload(entry.entry_id)
        await asyncio.sleep(10)
        with metered() as meter:
            await hass.config_entries.async_setup(entry.entry_id)
            await work(hass, device, case.seconds)
        await device.stop()
    return Meter(meter.total_s, max(meter.longest_s, adding.longest_s))


async def memory(case: Case, count: int) -> int:
    """Return the bytes that are still held after a run."""
    device, add = case.build(count)
    async with home() as hass, device:
        tracemalloc.start()
        await add(hass)
        await work(hass, device, case.seconds // 4)
        gc.collect()
        ours = tracemalloc.Filter(False, "*/simulators/*")
        held = tracemalloc.take_snapshot().filter_traces([ours])
        tracemalloc.stop()
    return sum(stat.size for stat in held.statistics("filename"))


def main() -> bool:
    """Run the benchmark, and return whether it meets its targets."""
    met = []
    for case in CASES:
        name, sizes = case.build.__name__, (case.usual, case.usual * 10)
        asyncio.run(cpu(case, case.usual))  # Imports and caches.
        runs = [[asyncio.run(cpu(case, size)) for size in sizes] for _ in range(RUNS)]
        ratios = [large.total_s / 10 / small.total_s for small, large in runs]
        few, many = (asyncio.run(memory(case, size)) / size for size in sizes)
        growth = f"{sizes[0]} to {sizes[1]} {name}"
        hold_ms = max(large.longest_s for _, large in runs) * 1000
        spread = f"{min(ratios):.2f} to {max(ratios):.2f}"
        met += [
            report(f"CPU for each, {growth}", statistics.median(ratios), 1.2, spread),
            report(
                f"Memory for each, {growth}", many / few, 1.2, f"{many / 1000:.0f} kB"
            ),
            report(f"Longest hold of the loop, {sizes[1]} {name}, ms", hold_ms, 50),
        ]
    return all(met)


if __name__ == "__main__":
    sys.exit(not main())
