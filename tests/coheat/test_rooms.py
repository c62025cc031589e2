"""Second radiators, several windows, scenes, and removing a relay."""

import asyncio

import pytest
from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util

from harness.alerts import notifications
from harness.clock import HOUR, MINUTE
from harness.user import (
    act,
    add_relay,
    error_of,
    start_subentry_flow,
    state,
    subentry_named,
    until,
)
from tests.coheat.common import (
    BOOST,
    CLIMATE,
    LED,
    SASH,
    WINDOW,
    add_rooms,
    do,
    next_reply,
    reconfigure,
    restart,
    shown_target,
    status,
)

DOOR = "binary_sensor.door"


@pytest.fixture
async def bay(hass, hub, entry, lounge):
    """Return the lounge's second relay, in a warm corner."""
    bay = hub.add_relay(5, 6, 25)
    bay.pinned_room, bay.valve_lag_s = 22, 0
    await add_relay(hass, entry, "5 6", "Bay", follows=CLIMATE)
    return bay


async def test_one_thermostat_and_either_button(hass, entry, lounge, bay):
    await restart(hass, entry)
    assert (bay.valve, state(hass, "sensor.bay_room_status", "follows")) == (
        100,
        CLIMATE,
    )
    await do(hass, "climate.bay", "turn_off")
    await asyncio.sleep(5)
    assert (state(hass, CLIMATE), lounge.valve, bay.valve) == ("off", 0, 0)
    bay.press()
    await asyncio.sleep(10)
    assert (status(hass), lounge.valve, bay.valve) == ("boost", 100, 100)


@pytest.mark.parametrize("fault", ["sensor_dead", "dead"])
async def test_either_sensor_stands_in(hass, lounge, bay, fault):
    await do(hass, "number.bay_temperature_offset", "set_value", value=1)
    assert state(hass, CLIMATE, "current_temperature") == 18
    setattr(lounge, fault, True)
    await until(lambda: bay.valve == 0, within=16 * MINUTE)
    assert state(hass, "climate.bay", "current_temperature") == 23


async def test_removed_leader_leaves_its_settings_and_a_word(hass, entry, lounge, bay):
    await do(hass, CLIMATE, "set_temperature", temperature=26)
    key = subentry_named(entry, "Lounge").subentry_id
    hass.config_entries.async_remove_subentry(entry, key)
    await asyncio.sleep(1)
    (message,) = notifications(hass).values()
    assert "Lounge stays at" in message
    await restart(hass, entry)
    assert (shown_target(hass, "climate.bay"), bay.valve) == (("heat", "none", 26), 100)


async def test_chains_join_and_circles_are_refused(hass, hub, entry, lounge, bay):
    await add_rooms(hass, entry, hub, 1)
    third, first = subentry_named(entry, "Room 0"), subentry_named(entry, "Lounge")
    await reconfigure(hass, entry, third, options={"follows": "climate.bay"})
    await do(hass, CLIMATE, "set_temperature", temperature=23)
    assert state(hass, "climate.room_0", "temperature") == 23
    for leader, error in {
        CLIMATE: "follows_itself",
        "climate.room_0": "follows_itself",
        "climate.stranger": "follows_elsewhere",
    }.items():
        form = await reconfigure(hass, entry, first, options={"follows": leader})
        assert error_of(form) == error
    circle = {**first.data, "options": {"follows": third.subentry_id}}
    hass.config_entries.async_update_subentry(entry, first, data=circle)
    await do(hass, "climate.bay", "set_temperature", temperature=24)
    assert state(hass, CLIMATE, "temperature") == 24


async def test_form_shows_what_is_stored(hass, entry, bay):
    subentry = subentry_named(entry, "Bay")
    options = {"follows": CLIMATE, "window_entity": SASH}
    await reconfigure(hass, entry, subentry, options=options)
    form = await start_subentry_flow(hass, entry, "relay", subentry)
    fields = form["data_schema"].schema["options"].schema.schema
    shown = {str(k): k.description["suggested_value"] for k in fields if k.description}
    assert (shown["follows"], shown["window_entity"]) == (CLIMATE, [SASH])


async def test_several_windows_and_the_contact(hass, entry, relay):
    relay.pinned_room, relay.window_wired = 18, True
    for entity_id in (SASH, DOOR):
        hass.states.async_set(entity_id, "off")
    await add_relay(hass, entry, window_entity=[SASH, DOOR], window_contact=True)
    hass.states.async_set(DOOR, "on")
    await asyncio.sleep(10)
    assert (relay.valve, status(hass)) == (100, "heating")
    hass.states.async_set(DOOR, "off")
    relay.room.window_open = True
    await next_reply(relay)
    relay.room.window_open = False
    await asyncio.sleep(MINUTE)
    assert (relay.valve, state(hass, WINDOW)) == (100, "off")
    hass.states.async_set(SASH, "on")
    relay.room.window_open = True
    await asyncio.sleep(4 * MINUTE)
    hass.states.async_set(SASH, "off")
    await asyncio.sleep(10)
    assert (relay.valve, status(hass)) == (0, "window_open")
    relay.room.window_open = False
    await until(lambda: relay.valve == 100, within=190)


async def test_open_window_that_is_late_at_start_up(hass, entry, relay):
    hass.states.async_set(SASH, "on")
    await add_relay(hass, entry, window_entity=SASH, window_delay=0)
    await hass.config_entries.async_unload(entry.entry_id)
    hass.states.async_set(SASH, "unavailable")
    await hass.config_entries.async_setup(entry.entry_id)
    assert await until(lambda: relay.valve == 100, within=6 * MINUTE) > 4 * MINUTE


async def test_group_of_all_windows_does_not_latch(hass, hub, entry, relay):
    relay.pinned_room, other = 18, hub.add_relay(5, 6, 15)
    members = [SASH, WINDOW, "binary_sensor.hall_window"]
    hass.states.async_set(SASH, "off")
    await add_relay(hass, entry, window_entity="binary_sensor.all")
    await add_relay(hass, entry, "5 6", "Hall", window_entity="binary_sensor.all")
    group = {"name": "All", "entities": members, "all": False}
    await hass.data["binary_sensor"].async_setup_platform("group", group)
    await hass.async_block_till_done()
    for sash, valve in (("on", 0), ("off", 100)):
        hass.states.async_set(SASH, sash)
        await asyncio.sleep(MINUTE)
        assert (relay.valve, other.wanted_valve) == (valve, valve)
        assert state(hass, "binary_sensor.all") == sash


@pytest.mark.parametrize("entities", [[CLIMATE], [BOOST, CLIMATE], [CLIMATE, BOOST]])
@pytest.mark.parametrize("meanwhile", ["nothing", "off", "an hour"])
@pytest.mark.parametrize("mode", ["heat", "off"])
async def test_scene_taken_in_a_boost(hass, entry, lounge, mode, meanwhile, entities):
    assert await async_setup_component(hass, "scene", {})
    await do(hass, CLIMATE, "set_preset_mode", preset_mode="eco")
    await do(hass, CLIMATE, "set_hvac_mode", hvac_mode=mode)
    await do(hass, BOOST, "turn_on")
    end = dt_util.parse_datetime(state(hass, "sensor.lounge_boost_end"))
    assert (end - dt_util.utcnow()).total_seconds() == pytest.approx(1795, abs=2)
    scene = {"scene_id": "before", "snapshot_entities": entities}
    await hass.services.async_call("scene", "create", scene, blocking=True)
    if meanwhile == "off":
        await do(hass, CLIMATE, "turn_off")
        await restart(hass, entry)
    await asyncio.sleep(HOUR if meanwhile == "an hour" else 10 * MINUTE)
    await do(hass, "scene.before", "turn_on")
    assert shown_target(hass) == ("heat", "boost", 24)
    await asyncio.sleep((30 if meanwhile == "an hour" else 20) * MINUTE)
    assert shown_target(hass) == (mode, "eco", 17)


async def test_scene_from_before_the_boost_temperature_changed(hass, entry, lounge):
    assert await async_setup_component(hass, "scene", {})
    await do(hass, CLIMATE, "set_preset_mode", preset_mode="eco")
    await do(hass, BOOST, "turn_on")
    scene = {"scene_id": "before", "snapshot_entities": [CLIMATE]}
    await hass.services.async_call("scene", "create", scene, blocking=True)
    await do(hass, "number.lounge_boost_temperature", "set_value", value=26)
    await restart(hass, entry, HOUR)
    await do(hass, "scene.before", "turn_on")
    await asyncio.sleep(30 * MINUTE)
    assert shown_target(hass) == ("heat", "eco", 17)


async def test_target_and_then_a_boost_is_no_scene(hass, lounge):
    await act(hass, CLIMATE, "set_hvac_mode", hvac_mode="heat")
    await act(hass, CLIMATE, "set_temperature", temperature=22)
    await do(hass, CLIMATE, "set_preset_mode", preset_mode="boost")
    await asyncio.sleep(30 * MINUTE)
    assert shown_target(hass) == ("heat", "none", 22)


async def test_led_is_no_room_light(hass, lounge):
    assert er.async_get(hass).async_get(LED).entity_category
    await act(hass, LED, "turn_on")
    assert state(hass, LED) == "on"
