"""Schedules, and the mode of the whole house."""

import asyncio

import pytest
from homeassistant.util import dt as dt_util

from harness.clock import HOUR, MINUTE
from harness.user import act, add_relay, refused, repairs, state, subentry_named, until
from tests.coheat.common import (
    BOOST,
    CLIMATE,
    HOUSE,
    MANUAL,
    POSITION,
    UNTIL,
    WEEK,
    add_schedule,
    do,
    edit_schedule,
    local,
    reconfigure,
    restart,
    shown_target,
    sleep_until,
    status,
    week_of,
)

MORNING = ("07:00", "09:00")
ECO, COMFORT = ("auto", "eco", 17), ("auto", "comfort", 21)


@pytest.fixture
def start_time():
    return local(4, 1)


@pytest.fixture
def expected_lingering_timers():
    # The schedule helper keeps its timer.
    return True


@pytest.fixture
async def room(hass, entry, relay):
    """Return the lounge, on a schedule with a morning and a warmer evening."""
    await add_schedule(hass, MORNING, ("18:00", "22:00", {"temperature": 22.5}))
    await add_relay(hass, entry, schedule=WEEK)
    return relay


def next_change(hass):
    return dt_util.parse_datetime(state(hass, "sensor.lounge_next_change"))


async def test_a_day(hass, room):
    assert state(hass, CLIMATE, "hvac_modes") == ["off", "heat", "auto"]
    assert (shown_target(hass), next_change(hass)) == (ECO, local(4, 7))
    await until(lambda: status(hass) == "preheating", within=6 * HOUR)
    assert shown_target(hass) == ECO
    await sleep_until(local(4, 7, 1))
    assert shown_target(hass) == COMFORT
    assert room.room.temperature > 20.5
    await sleep_until(local(4, 9, 1))
    assert (shown_target(hass), status(hass), room.valve) == (ECO, "warm_enough", 0)
    await sleep_until(local(4, 18, 1))
    assert shown_target(hass) == ("auto", "none", 22.5)
    assert room.room.temperature > 22


async def test_choosing_applies_at_once_and_optimum_start_can_be_off(
    hass, entry, lounge
):
    await add_schedule(hass, ("02:00", "09:00"))
    await do(hass, CLIMATE, "turn_off")
    options = {"schedule": WEEK, "optimum_start": False}
    await reconfigure(hass, entry, subentry_named(entry, "Lounge"), options=options)
    await sleep_until(local(4, 1, 59))
    assert (shown_target(hass), lounge.valve) == (ECO, 0)
    await until(lambda: lounge.valve == 100, within=65)
    await do(hass, CLIMATE, "turn_off")
    await restart(hass, entry)
    assert state(hass, CLIMATE) == "off"
    await do(hass, CLIMATE, "turn_on")
    assert shown_target(hass) == COMFORT
    await reconfigure(hass, entry, subentry_named(entry, "Lounge"), options={})
    assert shown_target(hass) == ("heat", "none", 20)


@pytest.mark.parametrize(("down_h", "then"), [(1, ("auto", "none", 19)), (9, ECO)])
async def test_change_by_hand_lasts_until_the_next_change(
    hass, entry, room, hass_storage, down_h, then
):
    await do(hass, CLIMATE, "set_temperature", temperature=19)
    await restart(hass, entry, down_h * HOUR, power_cut=hass_storage)
    assert shown_target(hass) == then
    await do(hass, CLIMATE, "set_preset_mode", preset_mode="frost")
    await do(hass, CLIMATE, "set_hvac_mode", hvac_mode="auto")
    assert shown_target(hass) == ECO


async def test_turning_down_ends_preheating(hass, room):
    await until(lambda: status(hass) == "preheating", within=6 * HOUR)
    await do(hass, CLIMATE, "set_temperature", temperature=15)
    assert room.valve == 0
    await sleep_until(local(4, 7, 1))
    assert shown_target(hass) == COMFORT


async def test_midnight_is_no_change(hass, entry, relay, clock):
    await add_schedule(hass, ("00:00", "02:00"), ("22:00", "24:00"))
    await add_relay(hass, entry, schedule=WEEK)
    clock.jump_to(local(4, 23, 30))
    await asyncio.sleep(2 * MINUTE)
    await do(hass, CLIMATE, "set_temperature", temperature=19)
    await sleep_until(local(5, 1))
    assert (shown_target(hass)[2], next_change(hass)) == (19, local(5, 2))


@pytest.mark.parametrize(
    ("typed", "celsius"), [("22,5 °C", 22.5), (68, 20), ("warm", 21), (35, 21)]
)
async def test_edited_block(hass, room, typed, celsius):
    await edit_schedule(hass, week_of(("00:30", "03:00", {"Temperature": typed})))
    assert shown_target(hass)[2] == celsius
    assert repairs(hass) == ["schedule_temperature"] * (celsius == 21)


async def test_deleted_helper(hass, room):
    await edit_schedule(hass, {"schedule": {}})
    await sleep_until(local(4, 8))
    assert (shown_target(hass), repairs(hass)) == (ECO, ["schedule_missing"])
    await edit_schedule(hass, week_of(MORNING))
    assert (shown_target(hass), repairs(hass)) == (COMFORT, [])


async def test_helper_that_is_late_at_start_up(hass, entry, lounge):
    hass.states.async_set(WEEK, "on", {"next_event": local(4, 9)})
    subentry = subentry_named(entry, "Lounge")
    await reconfigure(hass, entry, subentry, options={"schedule": WEEK})
    assert next_change(hass) == local(4, 9)
    await hass.config_entries.async_unload(entry.entry_id)
    hass.states.async_remove(WEEK)
    await hass.config_entries.async_setup(entry.entry_id)
    await asyncio.sleep(2 * MINUTE)
    assert (shown_target(hass), repairs(hass)) == (COMFORT, [])
    await asyncio.sleep(4 * MINUTE)
    assert (shown_target(hass), repairs(hass)) == (ECO, ["schedule_missing"])


async def test_house_mode_lies_over_the_settings(
    hass, hub, entry, lounge, hass_storage
):
    await do(hass, HOUSE, "select_option", option="away")
    await restart(hass, entry, power_cut=hass_storage)
    assert (status(hass), lounge.valve) == ("away", 0)
    assert shown_target(hass) == ("heat", "none", 20)
    await do(hass, BOOST, "turn_on")
    assert lounge.valve == 0
    await do(hass, POSITION, "set_value", value=60)
    await do(hass, MANUAL, "turn_on")
    assert lounge.valve == 0
    await do(hass, "number.lounge_eco_temperature", "set_value", value=22)
    assert lounge.valve == 60
    await do(hass, HOUSE, "select_option", option="frost")
    assert (status(hass), lounge.valve) == ("frost_protection", 0)
    await do(hass, HOUSE, "select_option", option="home")
    assert (status(hass), lounge.valve) == ("manual", 60)
    await hub.stop()
    await asyncio.sleep(MINUTE)
    assert (state(hass, HOUSE), state(hass, UNTIL)) == ("home", "unknown")


@pytest.mark.parametrize("mode", ["away", "frost"])
async def test_warm_again_on_return(hass, entry, room, hass_storage, mode):
    room.room.outside = 6
    await do(hass, UNTIL, "set_value", datetime=local(4, 19))
    await do(hass, HOUSE, "select_option", option=mode)
    await sleep_until(local(4, 8))
    assert room.room.temperature < 18
    await until(lambda: status(hass) == "preheating", within=11 * HOUR)
    await restart(hass, entry, power_cut=hass_storage)
    await sleep_until(local(4, 18, 59))
    assert (state(hass, HOUSE), status(hass)) == (mode, "preheating")
    assert room.room.temperature > 22
    await asyncio.sleep(61)
    assert (state(hass, HOUSE), state(hass, UNTIL)) == ("home", "unknown")


async def test_return_in_the_past_or_during_a_power_cut(hass, entry, lounge):
    with refused("invalid_return"):
        await act(hass, UNTIL, "set_value", datetime=local(3, 12))
    await do(hass, HOUSE, "select_option", option="frost")
    await do(hass, UNTIL, "set_value", datetime=local(4, 2))
    await restart(hass, entry, 2 * HOUR)
    assert (state(hass, HOUSE), lounge.valve) == ("home", 100)


async def test_warm_for_a_block_that_follows_a_cooler_one(hass, entry, relay):
    cooler, warmer = {"temperature": 17.5}, {"temperature": 22}
    await add_schedule(hass, ("06:00", "06:30", cooler), ("06:30", "09:00", warmer))
    await add_relay(hass, entry, schedule=WEEK)
    await sleep_until(local(4, 6, 30))
    assert relay.room.temperature == pytest.approx(22, abs=0.5)
