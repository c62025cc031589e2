"""Count what a Stoker change and an unchanged poll cost."""

import asyncio
import sys

from homeassistant.const import EVENT_STATE_CHANGED

from harness import user
from harness.report import report
from simulators.stoker import Stoker

from .home import home


async def measure() -> bool:
    """Run the benchmark, and return whether it meets its targets."""
    async with Stoker() as stoker, home() as hass:
        await user.add_stoker(hass, stoker)
        before = stoker.streams
        await user.act(hass, "climate.pit", "set_temperature", temperature=90)
        assert user.state(hass, "climate.pit", "temperature") == stoker.pit.target == 90
        trips = stoker.streams - before

        # Above its target the blower rests. An hour lets every trend die away.
        stoker.pit.pinned, stoker.food.pinned = 120, 40
        await asyncio.sleep(3600)
        changes: list[object] = []
        hass.bus.async_listen(EVENT_STATE_CHANGED, changes.append)
        before = stoker.streams
        await asyncio.sleep(600)
        polls = f"in {stoker.streams - before} polls"
    return all(
        [
            report("Stoker change, round trips", trips, 2),
            report("Unchanged Stoker polls, states changed", len(changes), 0, polls),
        ]
    )


if __name__ == "__main__":
    sys.exit(not asyncio.run(measure()))
