"""The blueprint that has a room follow a schedule."""

import asyncio
from datetime import timedelta

import pytest
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util

from harness.user import (
    act,
    add_hub,
    add_relay,
    state,
    until,
)

DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")


# The schedule helper keeps its timer.
@pytest.mark.parametrize("expected_lingering_timers", [True])
async def test_room_follows_a_schedule(hass, hub, use):
    await add_relay(hass, await add_hub(hass, hub))
    hub.relays[12, 34].pinned_room = 19
    start = (dt_util.now() + timedelta(hours=2)).hour
    hour = [{"from": f"{start:02}:00:00", "to": f"{start:02}:50:00"}]
    schedule = {"warm": {"name": "Warm", **dict.fromkeys(DAYS, hour)}}
    assert await async_setup_component(hass, "schedule", {"schedule": schedule})
    await use(room="climate.lounge", schedule="schedule.warm")

    for preset, is_open in (("comfort", True), ("eco", False)):
        await until(
            lambda p=preset: state(hass, "climate.lounge", "preset_mode") == p, 3 * 3600
        )
        await asyncio.sleep(10)
        assert (hub.relays[12, 34].wanted_valve > 0) is is_open


# The schedule helper keeps its timer.
@pytest.mark.parametrize("expected_lingering_timers", [True])
async def test_schedule_leaves_a_boost_after_a_drop_out(hass, hub, use):
    entry = await add_hub(hass, hub)
    await add_relay(hass, entry)
    schedule = {"schedule": {"warm": {"name": "Warm"}}}
    assert await async_setup_component(hass, "schedule", schedule)
    await use(room="climate.lounge", schedule="schedule.warm")
    await act(hass, "climate.lounge", "set_preset_mode", preset_mode="boost")
    await hass.config_entries.async_reload(entry.entry_id)
    await asyncio.sleep(20)
    assert state(hass, "climate.lounge", "preset_mode") == "boost"
    await asyncio.sleep(1800)
    assert state(hass, "climate.lounge", "preset_mode") == "eco"
