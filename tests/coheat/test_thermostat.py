"""A room's climate entity, boost and manual control."""

import asyncio

import pytest
from homeassistant.exceptions import ServiceValidationError

from harness.clock import HOUR, MINUTE
from harness.user import act, add_relay, repairs, state
from tests.coheat.common import (
    BOOST,
    CLIMATE,
    DEMAND,
    MANUAL,
    POSITION,
    VALVE,
    do,
    next_reply,
)


def shown(hass):
    attributes = ("hvac_action", "preset_mode", "temperature")
    return state(hass, CLIMATE), *(state(hass, CLIMATE, name) for name in attributes)


async def test_modes_and_action(hass, lounge):
    assert state(hass, CLIMATE, "hvac_modes") == ["off", "heat"]
    assert state(hass, CLIMATE, "current_humidity") == 50
    assert (shown(hass), state(hass, DEMAND)) == (("heat", "heating", "none", 20), "on")
    await do(hass, CLIMATE, "set_temperature", temperature=15)
    assert (shown(hass), state(hass, DEMAND)) == (("heat", "idle", "none", 15), "off")
    await do(hass, CLIMATE, "set_temperature", temperature=25, hvac_mode="off")
    assert (shown(hass), lounge.valve) == (("off", "off", "none", 25), 0)
    await do(hass, CLIMATE, "set_temperature", temperature=24)
    assert (state(hass, CLIMATE), lounge.valve) == ("off", 0)
    await do(hass, CLIMATE, "turn_on")
    assert lounge.valve == 100


@pytest.mark.parametrize(
    "data",
    [
        {"temperature": "nan"},
        {"temperature": 31},
        {"temperature": 9, "hvac_mode": "cool"},
    ],
)
async def test_bad_request_changes_nothing(hass, lounge, data):
    with pytest.raises(ServiceValidationError):
        await act(hass, CLIMATE, "set_temperature", **data)
    assert shown(hass) == ("heat", "heating", "none", 20)


async def test_presets_have_settable_temperatures(hass, lounge):
    for preset, celsius in {"frost": 9, "eco": 16, "comfort": 22, "boost": 26}.items():
        await do(hass, CLIMATE, "set_preset_mode", preset_mode=preset)
        number = f"number.lounge_{preset}_temperature"
        await do(hass, number, "set_value", value=celsius)
        assert shown(hass)[2:] == (preset, celsius)
        assert lounge.valve == (100 if celsius > 18 else 0)
    await do(hass, CLIMATE, "set_temperature", temperature=19)
    assert (shown(hass)[2:], state(hass, BOOST)) == (("none", 19), "off")


async def test_off_still_keeps_frost_out(hass, entry, relay):
    relay.room.temperature, relay.room.outside = 9, -10
    await add_relay(hass, entry)
    await do(hass, CLIMATE, "turn_off")
    assert relay.valve == 0
    for _ in range(8):
        await asyncio.sleep(HOUR)
        assert 5.5 < relay.room.temperature < 9
    assert state(hass, CLIMATE) == "off"


@pytest.mark.parametrize(("last_c", "valve"), [(18, 0), (8, 34)])
async def test_off_with_a_reading_that_may_be_frost(hass, lounge, last_c, valve):
    await do(hass, CLIMATE, "turn_off")
    for lounge.pinned_room in (last_c, 0, 0):
        await next_reply(lounge)
    assert (lounge.valve, repairs(hass)) == (valve, ["no_temperature"] * bool(valve))


async def test_boost_is_timed_and_leaves_the_room_as_it_was(hass, lounge):
    await do(hass, CLIMATE, "set_preset_mode", preset_mode="eco")
    await do(hass, CLIMATE, "turn_off")
    await do(hass, "number.lounge_boost_duration", "set_value", value=10)
    await do(hass, BOOST, "turn_on")
    await asyncio.sleep(10 * MINUTE - 10)
    assert shown(hass) == ("heat", "heating", "boost", 24)
    await asyncio.sleep(10)
    assert (shown(hass), lounge.valve) == (("off", "off", "eco", 17), 0)
    await do(hass, BOOST, "turn_on")
    await do(hass, BOOST, "turn_off")
    assert shown(hass) == ("off", "off", "eco", 17)


async def test_boost_never_lowers_the_target(hass, lounge):
    await do(hass, CLIMATE, "set_temperature", temperature=27)
    await do(hass, BOOST, "turn_on")
    assert shown(hass)[2:] == ("boost", 27)


async def test_target_set_in_a_boost_does_not_leave_the_room_on(hass, lounge):
    await do(hass, CLIMATE, "turn_off")
    await do(hass, BOOST, "turn_on")
    await do(hass, CLIMATE, "set_temperature", temperature=22)
    assert shown(hass) == ("heat", "heating", "boost", 22)
    await asyncio.sleep(30 * MINUTE)
    assert shown(hass) == ("off", "off", "none", 22)
    await do(hass, BOOST, "turn_on")
    assert shown(hass) == ("heat", "heating", "boost", 24)
    await do(hass, CLIMATE, "set_temperature", temperature=21, hvac_mode="heat")
    await asyncio.sleep(HOUR)
    assert shown(hass) == ("heat", "heating", "none", 21)


async def test_manual_control(hass, lounge):
    await do(hass, POSITION, "set_value", value=42)
    assert lounge.valve == 100
    await do(hass, MANUAL, "turn_on")
    await do(hass, CLIMATE, "set_temperature", temperature=10)
    await asyncio.sleep(HOUR)
    assert (lounge.valve, state(hass, VALVE)) == (42, "42")
    await do(hass, POSITION, "set_value", value=5)
    assert (lounge.valve, shown(hass)[1], state(hass, DEMAND)) == (5, "idle", "off")
    await do(hass, MANUAL, "turn_off")
    assert lounge.valve == 0


async def test_manual_control_outlasts_a_boost_but_not_off(hass, lounge):
    await do(hass, MANUAL, "turn_on")
    await do(hass, BOOST, "turn_on")
    assert lounge.valve == 100
    await asyncio.sleep(30 * MINUTE)
    assert (state(hass, MANUAL), lounge.valve) == ("on", 34)
    await do(hass, CLIMATE, "turn_off")
    assert (state(hass, MANUAL), lounge.valve) == ("off", 0)


async def test_manual_control_still_keeps_frost_out(hass, lounge):
    await do(hass, POSITION, "set_value", value=0)
    await do(hass, MANUAL, "turn_on")
    for lounge.pinned_room, valve in ((6.75, 34), (7.25, 34), (8, 0)):
        await next_reply(lounge)
        await asyncio.sleep(MINUTE)
        assert lounge.valve == valve
