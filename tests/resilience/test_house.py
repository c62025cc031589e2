"""A day of the house benchmark, and proof that its judge can find fault."""

import asyncio

import pytest

from harness.house import BOILER, Boiler, House, judge_firing
from harness.user import act, set_options
from simulators.base import now


async def test_judge_counts_short_spells_and_firing_against_shut_valves(hass, hub):
    boiler, room = Boiler(hass, hub), hub.relays[12, 34].room
    await boiler.set_up()
    room.move_valve(100, now() + 20)
    room.move_valve(10, now() + 50)
    for action, seconds in (("turn_on", 100), ("turn_off", 40), ("turn_on", 5)):
        await act(hass, BOILER, action)
        await asyncio.sleep(seconds)
    firing = boiler.count()
    assert vars(firing) == pytest.approx(
        {
            "starts": 2,
            "on_s": 105,
            "against_shut_s": 75,
            "most_starts_an_hour": 2,
            "shortest_run_s": 100,
            "shortest_rest_s": 40,
        },
        abs=0.01,
    )
    assert not judge_firing(firing)


async def test_mild_day_with_a_fifth_of_frames_lost(hass, hub):
    hub.radio.poll_loss = hub.radio.reply_loss = 0.2
    house = House(hass, hub, seed=1)
    await set_options(hass, await house.set_up(), boiler=BOILER)
    comfort = await house.live(mean_outside_c=13, days=1)
    firing = house.boiler.count()
    assert (firing.starts > 0, comfort.error_c < 1.5) == (True, True)
    assert judge_firing(firing)
