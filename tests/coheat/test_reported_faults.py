"""Eight faults that users of other thermostats report."""

import asyncio
import random
from itertools import pairwise

import pytest
from homeassistant.util.unit_system import US_CUSTOMARY_SYSTEM

from harness.clock import HOUR, MINUTE
from harness.radio import Air
from harness.user import act, add_relay, repairs, state, store_key, until
from simulators.faults import Fault
from tests.coheat.common import (
    BOOST,
    CLIMATE,
    LED,
    MANUAL,
    POSITION,
    SASH,
    THERMOMETER,
    VALVE,
    WINDOW,
    do,
    next_reply,
    report,
    restart,
)


async def test_1_restart_keeps_mode_target_and_preset(
    hass, entry, lounge, hass_storage
):
    await do(hass, CLIMATE, "set_temperature", temperature=22.5)
    await do(hass, "number.lounge_eco_temperature", "set_value", value=16)
    await do(hass, CLIMATE, "set_preset_mode", preset_mode="eco")
    await do(hass, CLIMATE, "turn_off")
    await restart(hass, entry, power_cut=hass_storage)
    assert state(hass, CLIMATE) == "off"
    assert state(hass, CLIMATE, "preset_mode") == "eco"
    assert state(hass, CLIMATE, "temperature") == 16
    await do(hass, CLIMATE, "set_preset_mode", preset_mode="none")
    assert state(hass, CLIMATE, "temperature") == 22.5


@pytest.mark.parametrize(("down_s", "left_s"), [(600, 1180), (HOUR, 0)])
async def test_2_boost_ends_after_a_power_cut(
    hass, entry, lounge, hass_storage, down_s, left_s
):
    await do(hass, CLIMATE, "turn_off")
    await do(hass, BOOST, "turn_on")
    await restart(hass, entry, down_s, power_cut=hass_storage)
    took_s = await until(lambda: lounge.valve == 0, within=HOUR)
    assert took_s == pytest.approx(left_s, abs=5)
    assert (state(hass, BOOST), state(hass, CLIMATE)) == ("off", "off")


async def test_3_dead_sensor_gives_the_safe_position(hass, lounge):
    lounge.pinned_room = 0
    await until(lambda: lounge.valve == 34, within=12 * MINUTE)
    assert state(hass, CLIMATE, "current_temperature") is None
    assert repairs(hass) == ["no_temperature"]
    lounge.pinned_room = 18
    await until(lambda: lounge.valve == 100, within=12 * MINUTE)
    assert repairs(hass) == []


async def test_3_stuck_sensor_does_not_heat_for_ever(hass, entry, relay):
    report(hass, 16)
    await add_relay(hass, entry, temperature_entity=THERMOMETER)
    await asyncio.sleep(2.5 * HOUR)
    assert state(hass, CLIMATE, "current_temperature") > 20
    relay.pinned_room = 16.25  # Agreeing again by chance is no sign of life.
    await next_reply(relay)
    assert state(hass, CLIMATE, "current_temperature") == 16.2
    report(hass, 17)
    await asyncio.sleep(1)
    assert state(hass, CLIMATE, "current_temperature") == 17


async def test_3_steady_sensor_is_not_taken_for_dead(hass, entry, relay):
    relay.pinned_room = 22
    report(hass, 18)
    await add_relay(hass, entry, temperature_entity=THERMOMETER)
    await asyncio.sleep(23 * HOUR)
    assert (state(hass, CLIMATE, "current_temperature"), relay.valve) == (18, 100)
    await asyncio.sleep(1.5 * HOUR)
    assert (state(hass, CLIMATE, "current_temperature"), repairs(hass)) == (22, [])


async def test_4_heating_returns_when_the_window_closes(hass, entry, relay):
    relay.pinned_room, relay.window_wired = 18, True
    await add_relay(hass, entry, window_contact=True)
    relay.room.window_open = True
    await until(lambda: relay.valve == 0, within=220)
    await restart(hass, entry)
    await do(hass, CLIMATE, "set_temperature", temperature=22)
    assert (state(hass, WINDOW), state(hass, CLIMATE), relay.valve) == ("on", "heat", 0)
    relay.room.window_open = False
    await until(lambda: relay.valve == 100, within=190)


async def test_5_fahrenheit_is_converted_once(hass, entry, relay):
    hass.config.units = US_CUSTOMARY_SYSTEM
    relay.pinned_room = 20
    report(hass, 68, "°F")
    await add_relay(hass, entry, temperature_entity=THERMOMETER)
    await do(hass, "number.lounge_eco_temperature", "set_value", value=62)
    await do(hass, "number.lounge_temperature_offset", "set_value", value=1.8)
    await do(hass, CLIMATE, "set_temperature", temperature=68)
    await restart(hass, entry)
    assert state(hass, CLIMATE, "temperature") == 68
    assert state(hass, CLIMATE, "current_temperature") == 68
    assert state(hass, CLIMATE, "target_temp_step") == 1
    assert float(state(hass, "sensor.lounge_room_temperature")) == pytest.approx(69.8)
    assert 0 < relay.valve < 50
    await do(hass, CLIMATE, "set_preset_mode", preset_mode="eco")
    assert (state(hass, CLIMATE, "temperature"), relay.valve) == (62, 0)


async def test_6_valve_moves_little_yet_closes_at_once(hass, hub, entry, relay):
    relay.room.temperature, relay.room.outside = 20, -5
    await add_relay(hass, entry, temperature_entity=THERMOMETER)
    air, noise = Air(hub), random.Random(0)
    for _ in range(6 * 60):
        report(hass, round(relay.room.temperature + noise.gauss(0, 0.1), 1))
        await asyncio.sleep(MINUTE)
    valves = [poll.valve for poll in air.polls]
    assert sum(abs(a - b) for a, b in pairwise(valves)) < 400 / 4
    assert len(valves) < 200 / 4
    await do(hass, CLIMATE, "set_temperature", temperature=21)
    assert relay.valve >= 15
    await do(hass, CLIMATE, "set_temperature", temperature=17)
    assert relay.valve == 0


async def test_7_only_a_confirmed_position_is_shown(hass, hub, lounge):
    hub.radio.poll_loss = 1
    await act(hass, CLIMATE, "turn_off")
    await asyncio.sleep(MINUTE)
    assert (state(hass, CLIMATE), state(hass, VALVE)) == ("off", "100")
    assert state(hass, CLIMATE, "hvac_action") == "heating"
    hub.radio.poll_loss = 0
    await until(lambda: state(hass, VALVE) == "0", within=3 * MINUTE)
    assert lounge.valve == 0


async def test_7_reply_to_an_older_poll_confirms_no_newer_one(hass, hub, lounge):
    hub.radio.reply_delay_s = 7
    await do(hass, MANUAL, "turn_on")
    hub.radio.poll_loss = 1
    await do(hass, POSITION, "set_value", value=0)
    assert (state(hass, VALVE), lounge.valve) == ("34", 34)
    hub.radio.poll_loss = 0
    await until(lambda: state(hass, VALVE) == "0", within=MINUTE)


async def set_pause(hass, hub, relay, pause, *, on):
    match pause:
        case "off":
            await do(hass, CLIMATE, "turn_off" if on else "turn_on")
        case "window":
            hass.states.async_set(SASH, "on" if on else "off")
        case "manual":
            await do(hass, MANUAL, "turn_on" if on else "turn_off")
        case "blind":
            report(hass, "unavailable" if on else 19)
        case "hub":
            hub.faults.hold(Fault.REFUSED) if on else hub.faults.clear()
        case "relay":
            relay.dead = on
            await do(hass, LED, "turn_on")  # Its poll soon shows the relay lost.


@pytest.mark.parametrize(
    "pause", ["none", "off", "window", "manual", "blind", "blackout", "hub", "relay"]
)
async def test_8_pauses_are_not_learnt_from(
    hass, hub, entry, relay, hass_storage, pause
):
    """The room is a degree cold throughout, from which an hour would teach 6 %."""

    async def learnt():
        await restart(hass, entry)
        (subentry_id,) = entry.subentries
        stored = hass_storage[store_key(entry)]["data"][subentry_id]
        return stored["thermostat"]["holding"]

    relay.pinned_room = relay.pinned_pipe = 0
    report(hass, 19)
    await add_relay(hass, entry, temperature_entity=THERMOMETER, window_entity=SASH)
    before = await learnt()

    if pause == "blackout":
        await restart(hass, entry, 25 * MINUTE, power_cut=hass_storage)
    else:
        await set_pause(hass, hub, relay, pause, on=True)
        for minute in range(25):
            await asyncio.sleep(MINUTE)
            if pause != "blind":
                report(hass, 19 + minute % 2 / 100)
        await set_pause(hass, hub, relay, pause, on=False)
        await asyncio.sleep(MINUTE)
    if pause == "none":
        assert await learnt() > before + 2
    else:
        assert await learnt() == pytest.approx(before, abs=0.7)
