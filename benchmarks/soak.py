"""Seven simulated days with all three families, a busy household, and random faults.

Memory must stay flat, and the rules of the fire, the radio and the boiler must hold.
"""

import asyncio
import gc
import sys

from harness.clock import DAY
from harness.report import report
from harness.soak import Soak, judge
from simulators.scene import Scene, default_scene

from .home import home


def blocks(scene: Scene) -> int:
    """Count the blocks of memory in use, without the simulators' logs."""
    stoker, server, hub = scene
    for log in (stoker.commands, server.handshakes, hub.commands, hub.radio.polls):
        log.clear()
    for strip in server.strips:
        strip.commands.clear()
    gc.collect()
    return sys.getallocatedblocks()


async def main(seed: int) -> bool:
    """Run the benchmark, and return whether it meets its targets."""
    async with home() as hass, default_scene() as scene:
        soak = Soak(hass, scene, seed)
        await soak.set_up()
        await soak.run(2 * DAY)
        early = blocks(scene)
        await soak.run(5 * DAY)
        late = blocks(scene)
        # Growth is measured against what the entries hold, not all of Home Assistant.
        for entry in hass.config_entries.async_entries("hearth"):
            await hass.config_entries.async_unload(entry.entry_id)
        base = blocks(scene)
    note = f"{late - early:+} blocks on {early - base}"
    flat = report(
        "Memory, day 7 against day 2", (late - base) / (early - base), 1.05, note
    )
    return judge(soak.worst) and flat


if __name__ == "__main__":
    sys.exit(not asyncio.run(main(seed=int(sys.argv[1]) if sys.argv[1:] else 0)))
