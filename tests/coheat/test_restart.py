"""What is stored, how often, and what the first poll after a restart carries."""

import asyncio

import pytest
from homeassistant.helpers.storage import Store

from harness.clock import HOUR, MINUTE
from harness.radio import Air
from harness.user import act, add_relay, repairs, state, store_key, until
from tests.coheat.common import (
    BOOST,
    CLIMATE,
    DEMAND,
    THERMOMETER,
    VALVE,
    add_rooms,
    do,
    report,
    restart,
)


def writes(entry):
    calls = Store._async_write_data.call_args_list
    return sum(call.args[0].key == store_key(entry) for call in calls)


@pytest.mark.parametrize("cut", [False, True])
async def test_first_poll_carries_the_last_position(
    hass, hub, entry, relay, hass_storage, cut
):
    report(hass, 19.5)
    await add_relay(hass, entry, temperature_entity=THERMOMETER)
    last, air = relay.valve, Air(hub)
    assert last not in (0, 34, 100)
    asyncio.get_running_loop().call_later(MINUTE, report, hass, 25)
    await restart(hass, entry, HOUR, power_cut=hass_storage if cut else None)
    assert [poll.valve for poll in air.polls] == [last, 0]


async def test_nothing_is_claimed_before_the_first_reply(hass, hub, entry, lounge):
    hub.radio.reply_loss = 1
    await restart(hass, entry)
    assert (state(hass, VALVE), state(hass, DEMAND)) == ("unknown", "unknown")
    assert state(hass, CLIMATE, "hvac_action") is None
    await do(hass, CLIMATE, "set_temperature", temperature=21)
    assert lounge.valve == 100
    await do(hass, CLIMATE, "turn_off")
    assert lounge.valve == 0


async def test_clock_set_back_does_not_stretch_a_boost(
    hass, entry, lounge, hass_storage
):
    await do(hass, BOOST, "turn_on")
    (subentry_id,) = entry.subentries
    record = hass_storage[store_key(entry)]["data"][subentry_id]
    record["settings"]["boost_until"] += 1000 * HOUR
    record["sent_at"] += 1000 * HOUR
    polls = lounge.poll_count
    await restart(hass, entry, power_cut=hass_storage)
    assert (state(hass, BOOST), lounge.poll_count) == ("on", polls + 1)
    await until(lambda: state(hass, BOOST) == "off", within=30 * MINUTE)


@pytest.mark.parametrize("damage", [{"preset": "party"}, {"heating": "no"}])
async def test_damaged_settings_are_not_heated_by(
    hass, entry, lounge, hass_storage, damage
):
    (subentry_id,) = entry.subentries
    record = hass_storage[store_key(entry)]["data"][subentry_id]
    record["settings"] |= {"target": 30, **damage}
    await restart(hass, entry, power_cut=hass_storage)
    assert (state(hass, CLIMATE, "temperature"), lounge.valve) == (20, 100)
    assert repairs(hass) == ["storage_damaged"]


@pytest.mark.parametrize(("mode", "most_an_hour"), [("heat", 4), ("off", 1)])
async def test_store_is_written_sparingly(hass, hub, entry, mode, most_an_hour):
    await add_rooms(hass, entry, hub, 3, wait=MINUTE)
    await do(hass, "all", "climate.set_hvac_mode", hvac_mode=mode)
    await asyncio.sleep(MINUTE)
    before = writes(entry)
    for _ in range(6 * 12):
        await act(hass, "climate.room_0", "set_hvac_mode", hvac_mode=mode)
        await asyncio.sleep(5 * MINUTE)
    assert 0 < writes(entry) - before <= 6 * most_an_hour
