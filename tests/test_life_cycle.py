"""Where the life cycle that the families share meets each of them."""

import asyncio
from datetime import datetime
from unittest.mock import patch

from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from homeassistant.core import CoreState
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.storage import Store
from homeassistant.util.unit_system import US_CUSTOMARY_SYSTEM

from harness.user import add_hub, add_relay, add_stoker, repairs, set_options, state
from tests.stoker.common import run_blower


async def test_window_sensor_is_followed_when_renamed(hass, hub):
    registry = er.async_get(hass)
    old = registry.async_get_or_create("binary_sensor", "test", "sash").entity_id
    hass.states.async_set(old, "off")
    await add_relay(hass, await add_hub(hass, hub), window_entity=old)
    registry.async_update_entity(old, new_entity_id="binary_sensor.sash")
    hass.states.async_remove(old)
    hass.states.async_set("binary_sensor.sash", "on")
    await asyncio.sleep(20)
    assert hub.relays[12, 34].wanted_valve == 0


async def test_done_time_follows_a_clock_that_is_set(hass, stoker, clock):
    stoker.food.meat.temperature = 5
    await set_options(hass, await add_stoker(hass, stoker), scan_interval=30)
    clock._epoch += 86400  # As when a computer without a clock reaches its time server.
    await asyncio.sleep(1500)
    done = datetime.fromisoformat(state(hass, "sensor.brisket_done_time"))
    assert done > clock.utcnow()


async def test_no_change_can_follow_the_last_write_of_a_reload(hass, hub):
    entry = await add_hub(hass, hub)
    await add_relay(hass, entry)
    write = Store._async_write_data

    async def slow_write(store, data):
        await write(store, data)
        await asyncio.sleep(0.5)

    with patch.object(Store, "_async_write_data", slow_write):
        reload = hass.async_create_task(
            hass.config_entries.async_reload(entry.entry_id)
        )
        await asyncio.sleep(0.2)
        assert state(hass, "climate.lounge") == "unavailable"
        await reload
        await asyncio.sleep(20)
    assert state(hass, "climate.lounge") == "heat"


async def test_stop_during_set_up(hass, hub):
    entry = await add_hub(hass, hub)
    await add_relay(hass, entry)
    await hass.config_entries.async_unload(entry.entry_id)
    setup = hass.async_create_task(hass.config_entries.async_setup(entry.entry_id))
    hass.set_state(CoreState.stopping)
    hass.bus.async_fire(EVENT_HOMEASSISTANT_STOP)
    await setup
    await asyncio.sleep(20)
    connections = hub.connections
    hass.set_state(CoreState.running)
    assert connections == 0


async def test_removal_keeps_the_warning_of_a_blower_left_on(
    hass, stoker, all_entities
):
    entry = await add_stoker(hass, stoker)
    await run_blower(hass)
    await stoker.stop()
    await hass.config_entries.async_remove(entry.entry_id)
    assert repairs(hass) == ["manual_mode_stuck"]


async def test_new_unit_system_shows_at_once(hass, hub):
    await add_relay(hass, await add_hub(hass, hub))
    await hass.config.async_update(unit_system="us_customary")
    await asyncio.sleep(30)
    assert hass.config.units is US_CUSTOMARY_SYSTEM
    assert state(hass, "climate.lounge", "temperature") == 68
