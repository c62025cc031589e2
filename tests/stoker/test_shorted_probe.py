"""A food probe that shorts is told, whether or not it has a target."""

import asyncio

import pytest

from harness.alerts import AlertLog, notifications
from harness.clock import MINUTE
from harness.user import add_stoker, reload, set_options


@pytest.mark.parametrize(
    ("target", "setting", "remedy"),
    [(0, "plugged", False), (0, "pinned", 61), (95, "target", 0)],
)
async def test_a_short_is_told_until_it_is_seen_to(
    hass, stoker, target, setting, remedy
):
    stoker.pit.pinned, stoker.food.pinned, stoker.food.target = 107, 60, target
    entry = await add_stoker(hass, stoker)
    await set_options(hass, entry, scan_interval=30)
    await asyncio.sleep(5 * MINUTE)
    log = AlertLog(hass)
    stoker.food.pinned = 22
    await asyncio.sleep(4 * MINUTE)
    await reload(hass, entry)
    await asyncio.sleep(5 * MINUTE)
    assert log.kinds == ["probe_lost"]
    assert "Brisket" in str(notifications(hass))

    setattr(stoker.food, setting, remedy)
    await asyncio.sleep(12 * MINUTE)
    assert log.kinds == ["probe_lost"]
    assert "Brisket" not in str(notifications(hass))
