"""A relay's readings, and the entities and options that stand in for them."""

import asyncio

import pytest
from homeassistant.helpers import entity_registry as er
from homeassistant.util import dt as dt_util

from harness.clock import HOUR, MINUTE
from harness.user import add_relay, repairs, state, until
from tests.coheat.common import (
    CLIMATE,
    SASH,
    THERMOMETER,
    WINDOW,
    do,
    next_reply,
    reconfigure,
    report,
)


def readings(hass):
    names = ("room_temperature", "pipe_temperature", "humidity", "light_level")
    return [state(hass, f"sensor.lounge_{name}") for name in names]


async def test_readings_and_sentinels(hass, hub, lounge):
    hub.radio.boolean_words = ("false", "true")
    lounge.pinned_room, lounge.pinned_pipe = 19.5, 21
    lounge.humidity, lounge.light = 64, 14
    await next_reply(lounge)
    assert readings(hass) == ["19.5", "21.0", "64", "14"]
    lounge.pinned_room = lounge.pinned_pipe = lounge.humidity = 0
    await next_reply(lounge)
    assert readings(hass) == ["unknown", "unknown", "unknown", "14"]


async def test_last_heard_starts_disabled(hass, entry, lounge):
    assert hass.states.get("sensor.lounge_last_heard") is None
    er.async_get(hass).async_update_entity("sensor.lounge_last_heard", disabled_by=None)
    await asyncio.sleep(MINUTE)
    await next_reply(lounge)
    heard = dt_util.parse_datetime(state(hass, "sensor.lounge_last_heard"))
    assert 0 < (dt_util.utcnow() - heard).total_seconds() < 12


async def test_syncing(hass, hub, lounge):
    hub.radio.syncing_loss = 0
    lounge.sync()
    await do(hass, CLIMATE, "turn_off")
    assert state(hass, "binary_sensor.lounge_valve_syncing") == "on"
    await next_reply(lounge)
    assert state(hass, "binary_sensor.lounge_valve_syncing") == "off"


async def test_offset(hass, lounge):
    await do(hass, "number.lounge_temperature_offset", "set_value", value=3.5)
    assert state(hass, CLIMATE, "current_temperature") == 21.5
    assert (readings(hass)[0], lounge.valve) == ("21.5", 0)


@pytest.mark.parametrize(("value", "unit"), [(25, "°C"), (77, "°F"), (298.15, "K")])
async def test_thermometer_in_any_unit(hass, entry, relay, value, unit):
    report(hass, value, unit)
    await add_relay(hass, entry, temperature_entity=THERMOMETER)
    assert (state(hass, CLIMATE, "current_temperature"), relay.valve) == (25, 0)


async def test_thermometer_that_dies_gives_way_to_the_relay(hass, entry, relay):
    relay.pinned_room = 18
    await add_relay(hass, entry, temperature_entity=THERMOMETER)
    for dead in (("unavailable",), ("nan",), (85,), (-127,), (25, "%"), None):
        report(hass, 25)
        await until(lambda: relay.valve == 0, within=MINUTE)
        report(hass, *dead) if dead else hass.states.async_remove(THERMOMETER)
        await asyncio.sleep(1)
        assert (state(hass, CLIMATE, "current_temperature"), repairs(hass)) == (18, [])
        await until(lambda: relay.valve == 100, within=HOUR)


async def test_unwired_contact_is_ignored_by_default(hass, lounge):
    assert (hass.states.get(WINDOW), lounge.valve) == (None, 100)


@pytest.mark.parametrize(("contact", "fallback"), [(True, "off"), (False, "unknown")])
async def test_window_entity_and_its_death(hass, entry, relay, contact, fallback):
    hass.states.async_set(SASH, "off")
    relay.window_wired = contact
    await add_relay(hass, entry, window_entity=SASH, window_contact=contact)
    assert (state(hass, WINDOW), relay.valve) == ("off", 100)
    hass.states.async_set(SASH, "on")
    await until(lambda: relay.valve == 0, within=34.2)
    hass.states.async_set(SASH, "unavailable")
    await asyncio.sleep(5)
    assert (state(hass, WINDOW), relay.valve) == (fallback, 100)


async def test_open_window_is_told_from_the_temperature(hass, entry, relay):
    relay.room.temperature = 20
    subentry = await add_relay(hass, entry, window_detection=True)
    await asyncio.sleep(3 * HOUR)
    assert state(hass, WINDOW) == "off"
    relay.room.window_open, relay.room.outside = True, 0
    await until(lambda: state(hass, WINDOW) == "on", within=21 * MINUTE)
    await asyncio.sleep(5)
    assert (state(hass, CLIMATE), relay.valve) == ("heat", 0)
    relay.room.window_open = False
    await until(lambda: relay.valve == 100, within=HOUR)
    assert state(hass, WINDOW) == "off"
    await reconfigure(hass, entry, subentry, options={})
    assert state(hass, WINDOW) == "unavailable"
