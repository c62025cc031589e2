"""When relays are polled. The benchmark holds the same rules over a whole day."""

import asyncio
from itertools import pairwise
from random import Random

import pytest

from harness import radio
from harness.clock import HOUR, MINUTE
from harness.user import act, add_hub, add_relay, log_lines, repairs, state, until
from tests.coheat.common import (
    CLIMATE,
    DEMAND,
    LED,
    MANUAL,
    POSITION,
    THERMOMETER,
    VALVE,
    add_rooms,
    do,
    report,
    restart,
)


def gaps(polls):
    return [b.time - a.time for a, b in pairwise(polls)]


@pytest.mark.parametrize("measure", [radio.latency, radio.thrift])
async def test_benchmark_in_short(hass, hub, measure):
    house = radio.House(hass, hub, radio.Air(hub), Random(1))
    seconds = HOUR if measure is radio.latency else 8 * HOUR
    for figure in await measure(house, seconds):
        assert 0 < figure.value <= figure.target, figure


@pytest.mark.parametrize(
    ("options", "mode", "room_c", "interval_s"),
    [
        ({}, "heat", 18, 600),
        ({}, "heat", 23, 750),
        ({}, "off", 18, 750),
        ({"window_contact": True}, "heat", 18, 180),
        ({"window_contact": True}, "off", 18, 750),
        ({"temperature_entity": THERMOMETER}, "heat", 18, 750),
    ],
)
async def test_interval(hass, hub, entry, relay, options, mode, room_c, interval_s):
    relay.pinned_room, relay.window_wired = room_c, True
    report(hass, room_c)
    await add_relay(hass, entry, **options)
    await do(hass, CLIMATE, "set_hvac_mode", hvac_mode=mode)
    air = radio.Air(hub)
    await asyncio.sleep(HOUR)
    assert gaps(air.polls)[-3:] == pytest.approx([interval_s] * 3, abs=5)


async def test_new_relay_leaves_the_safe_position_at_once(hass, hub, entry, relay):
    relay.pinned_room = 18
    air = radio.Air(hub)
    await add_relay(hass, entry, wait=MINUTE)
    assert [poll.valve for poll in air.polls] == [34, 100]
    assert gaps(air.polls)[0] <= 4.2


async def test_changes_merge_into_one_poll(hass, hub, lounge):
    air = radio.Air(hub)
    await act(hass, MANUAL, "turn_on")
    for position in (10, 20, 60):
        await act(hass, POSITION, "set_value", value=position)
    await act(hass, LED, "turn_on", color_name="red")
    await asyncio.sleep(5 * MINUTE)
    assert [(poll.valve, poll.color) for poll in air.polls] == [(60, 1)]


async def test_two_retries_hold_up_no_other_relay(hass, hub, entry, lounge):
    (other,) = await add_rooms(hass, entry, hub, 1, wait=10)
    air = radio.Air(hub)
    lounge.dead = True
    await do(hass, CLIMATE, "turn_off")
    await act(hass, "climate.room_0", "turn_off")
    await until(lambda: other.wanted_valve == 0, within=2.2)
    await asyncio.sleep(2 * MINUTE)
    tries = [poll for poll in air.polls if poll.house_code == (12, 34)]
    assert gaps(tries) == pytest.approx([11.3, 11.3], abs=1.3)
    assert state(hass, "sensor.lounge_reply_rate") == "40"


async def test_reply_may_take_ten_seconds(hass, hub, lounge):
    hub.radio.reply_delay_s, polls = 9, lounge.poll_count
    await act(hass, CLIMATE, "turn_off")
    await asyncio.sleep(MINUTE)
    assert (state(hass, VALVE), lounge.poll_count) == ("0", polls + 1)


async def test_silent_relay_is_polled_at_a_low_rate(hass, hub, lounge, caplog):
    lounge.dead = True
    await until(lambda: state(hass, CLIMATE) == "unavailable", within=15 * MINUTE)
    assert (state(hass, DEMAND), repairs(hass)) == ("off", ["no_temperature"])
    air = radio.Air(hub)
    await asyncio.sleep(2 * HOUR)
    assert gaps(air.polls) == pytest.approx([750] * 8, abs=5)
    assert {poll.valve for poll in air.polls} == {34}
    lounge.dead = False
    await until(lambda: state(hass, VALVE) == "100", within=15 * MINUTE)
    assert (repairs(hass), len(log_lines(caplog))) == ([], 2)


@pytest.mark.parametrize("down_s", [0, HOUR])
async def test_alerts_and_changes_go_first(hass, hub, entry, down_s):
    relays = await add_rooms(hass, entry, hub, 12, wait=MINUTE)
    await restart(hass, entry, down_s)
    air = radio.Air(hub)
    await act(hass, "climate.room_11", "turn_off")
    relays[10].press()
    await asyncio.sleep(MINUTE)
    order = [poll.house_code[1] for poll in air.polls]
    assert {10, 11} < set(order[:3])
    assert len(order) > 5


async def test_reload_polls_the_longest_waiting_first(hass, hub, entry):
    await add_rooms(hass, entry, hub, 3, wait=MINUTE)
    for number in (2, 0, 1):
        await do(hass, f"light.room_{number}_led", "turn_on")
    air = radio.Air(hub)
    await restart(hass, entry)
    assert [poll.house_code[1] for poll in air.polls] == [2, 0, 1]


async def test_reload_earns_no_airtime(hass, hub, entry):
    air = radio.Air(hub)
    await add_rooms(hass, entry, hub, 1)

    async def flood(times):
        before = len(air.polls)
        for _ in range(times):
            await act(hass, "light.room_0_led", "turn_on")
            await asyncio.sleep(2)
        return len(air.polls) - before

    assert await flood(280) < 280
    await restart(hass, entry)
    assert await flood(50) < 45
    used = float(state(hass, "sensor.coheat_hub_airtime_used"))
    assert used == pytest.approx(air.busiest_hour_percent(), abs=0.002)


async def test_flood_does_not_starve_a_relay_after_a_long_outage(hass, hub):
    other = hub.add_relay(56, 78)
    entry = await add_hub(hass, hub)
    await add_relay(hass, entry)
    await add_relay(hass, entry, "56 78", "Study")
    await hub.stop()
    await asyncio.sleep(1200)
    await hub.start()
    await until(lambda: state(hass, "light.lounge_led") == "off", within=60)
    before = other.poll_count
    for count in range(60):
        await act(hass, "light.lounge_led", "turn_on", hs_color=(count % 2 * 120, 100))
        await asyncio.sleep(0.5)
    assert other.poll_count > before
