"""A valve that is left without a thermostat."""

import asyncio

import pytest
from homeassistant.config_entries import ConfigEntryDisabler

from harness.alerts import notifications
from harness.clock import HOUR, MINUTE
from harness.user import add_relay, subentry_named
from tests.coheat.common import CLIMATE, MANUAL, POSITION, add_rooms, do


def remove_lounge(hass, entry):
    key = subentry_named(entry, "Lounge").subentry_id
    hass.config_entries.async_remove_subentry(entry, key)


def message(hass):
    (only,) = notifications(hass).values()
    return only


@pytest.mark.parametrize("action", ["turn_on", "turn_off"])
async def test_relay_is_left_partly_open_though_polls_are_lost(
    hass, hub, entry, lounge, action
):
    await do(hass, CLIMATE, action)
    hub.radio.poll_loss = 1
    remove_lounge(hass, entry)
    await asyncio.sleep(MINUTE)
    assert f"Lounge stays at {lounge.valve} %" in message(hass)
    hub.radio.poll_loss = 0
    await asyncio.sleep(3 * MINUTE)
    assert lounge.valve == 34
    assert "Lounge stays at 34 %" in message(hass)
    polls = lounge.poll_count
    await asyncio.sleep(HOUR)
    assert lounge.poll_count == polls


async def test_relay_that_never_answers_again_is_given_up(hass, hub, entry, lounge):
    lounge.dead, polls = True, len(hub.radio.polls)
    remove_lounge(hass, entry)
    await asyncio.sleep(HOUR)
    assert len(hub.radio.polls) == polls + 6
    assert "Lounge stays at 100 %" in message(hass)


async def test_relay_that_is_added_again_at_once(hass, hub, entry, lounge):
    hub.radio.reply_loss = 1
    remove_lounge(hass, entry)
    await asyncio.sleep(5)
    hub.radio.reply_loss = 0
    await add_relay(hass, entry, wait=MINUTE)
    assert (lounge.valve, notifications(hass)) == (100, {})


async def test_hub_leaves_each_valve_safe_but_one_set_by_hand(hass, hub, entry, lounge):
    heating, dead = await add_rooms(hass, entry, hub, 2, wait=MINUTE)
    await do(hass, POSITION, "set_value", value=60)
    await do(hass, MANUAL, "turn_on")
    dead.dead = True
    await hass.config_entries.async_remove(entry.entry_id)
    await asyncio.sleep(3 * MINUTE)
    assert (lounge.valve, heating.valve, hub.connections) == (60, 34, 0)
    assert "Lounge 60 %, Room 0 34 %, Room 1 100 %" in message(hass)


@pytest.mark.parametrize("why", ["gone", "disabled"])
async def test_hub_that_is_not_used_says_where_valves_stay(
    hass, hub, entry, lounge, why
):
    entries = hass.config_entries
    if why == "gone":
        await hub.stop()
    else:
        await entries.async_set_disabled_by(entry.entry_id, ConfigEntryDisabler.USER)
    await entries.async_remove(entry.entry_id)
    assert lounge.valve == 100
    assert "Lounge 100 %" in message(hass)
