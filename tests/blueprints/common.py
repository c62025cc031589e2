"""Where the blueprints are, and the steps of a cook."""

import asyncio
from pathlib import Path

from harness.user import (
    add_stoker,
    set_options,
    state,
    until,
)

ROOT = Path(__file__).parents[2]
SHIPPED = ROOT / "blueprints" / "automation" / "hearth"
# Users have these in their configuration, whatever is shipped. They are never edited.
RELEASED = ROOT / "tests" / "fixtures" / "blueprints"
PHASE = "sensor.brisket_cook_phase"


async def cook(hass, stoker):
    """Start a cook whose meat is done in about half an hour."""
    stoker.food.meat.temperature, stoker.food.target = 30, 41
    await set_options(hass, await add_stoker(hass, stoker), scan_interval=15)


async def drop_out(hass, stoker, seconds=10):
    """Lose the Stoker for just long enough to show, and then some."""
    await stoker.stop()
    await until(lambda: state(hass, PHASE) == "unavailable", within=60)
    await asyncio.sleep(seconds)
    await stoker.start()
    await until(lambda: state(hass, PHASE) != "unavailable", within=60)
    await asyncio.sleep(1)
