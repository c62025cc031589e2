"""Never silently cold or hot."""

import asyncio

import pytest

from harness.alerts import AlertLog, notifications
from harness.clock import DAY, HOUR, MINUTE
from harness.radio import Air
from harness.user import add_relay, repairs, state, until
from simulators.faults import Fault
from tests.coheat.common import (
    CLIMATE,
    HOUSE,
    THERMOMETER,
    add_rooms,
    do,
    next_reply,
    report,
    restart,
    status,
)


@pytest.fixture
def log(hass, entry):
    return AlertLog(hass)


async def test_old_reading_expires(hass, entry, lounge, log):
    await do(hass, CLIMATE, "turn_off")
    lounge.pinned_room = -1
    await restart(hass, entry, 3 * DAY)
    await asyncio.sleep(HOUR)
    assert (lounge.valve, status(hass)) == (34, "no_temperature")
    for lounge.pinned_room in (2, 8):
        await next_reply(lounge)
    assert (log.kinds, notifications(hass)) == (["frost_risk"], {})


@pytest.mark.parametrize(
    ("entity_id", "action", "data"),
    [
        (CLIMATE, "set_preset_mode", {"preset_mode": "frost"}),
        (CLIMATE, "set_temperature", {"temperature": 8}),
        (HOUSE, "select_option", {"option": "away"}),
    ],
)
async def test_warm_room_cannot_freeze_between_polls(
    hass, entry, lounge, log, entity_id, action, data
):
    await do(hass, entity_id, action, **data)
    lounge.sensor_dead, lounge.pinned_pipe = True, 15
    await asyncio.sleep(HOUR)
    await restart(hass, entry, DAY)
    await next_reply(lounge)
    assert (lounge.valve, log.kinds) == (0, ["sensor_lost"])
    lounge.pinned_pipe = 5
    await until(lambda: lounge.valve == 34, within=15 * MINUTE)
    lounge.pinned_pipe = 40
    assert await until(lambda: lounge.valve == 0, within=HOUR) > 25 * MINUTE


async def test_other_rooms_suggest_frost(hass, hub, entry, lounge):
    (other,) = await add_rooms(hass, entry, hub, 1, wait=10)
    await do(hass, HOUSE, "select_option", option="frost")
    lounge.pinned_room = lounge.pinned_pipe = 0
    await asyncio.sleep(HOUR)
    assert lounge.valve == 0
    other.pinned_room = 7
    await until(lambda: lounge.valve == 34, within=30 * MINUTE)


async def test_frost_is_a_floor(hass, lounge, log):
    await do(hass, CLIMATE, "set_temperature", temperature=5)
    lounge.pinned_room = 6
    await until(lambda: lounge.valve > 30, within=HOUR)
    assert (status(hass), log.kinds) == ("frost_protection", [])
    lounge.pinned_room = 3
    await asyncio.sleep(HOUR)
    assert log.kinds == ["frost_risk"]
    assert "Lounge is down to 3.0 °C" in log.messages[0]


async def test_thermometer_that_repeats_itself(hass, entry, relay, log):
    report(hass, 21)
    relay.room.temperature = 21
    await add_relay(hass, entry, temperature_entity=THERMOMETER)
    for step in range(24):
        report(hass, 21)
        await (restart(hass, entry) if step % 8 == 7 else asyncio.sleep(15 * MINUTE))
    assert (log.kinds, relay.room.temperature > 19) == (["sensor_lost"], True)
    report(hass, 20.5)
    await asyncio.sleep(1)
    assert notifications(hass) == {}


async def test_steady_rooms_quiet_thermometer(hass, entry, relay, log):
    report(hass, 21)
    relay.pinned_room = 22
    await add_relay(hass, entry, temperature_entity=THERMOMETER)
    await asyncio.sleep(26 * HOUR)
    assert (state(hass, CLIMATE, "current_temperature"), log.kinds) == (21, [])


@pytest.mark.parametrize("late_s", [45, 2 * HOUR])
async def test_late_thermometer_is_waited_for(hass, hub, entry, relay, log, late_s):
    report(hass, 18)
    relay.pinned_room = 23
    await add_relay(hass, entry, temperature_entity=THERMOMETER)
    air = Air(hub)
    await hass.config_entries.async_unload(entry.entry_id)
    report(hass, "unavailable")
    await hass.config_entries.async_setup(entry.entry_id)
    await asyncio.sleep(late_s)
    report(hass, 18)
    await asyncio.sleep(MINUTE)
    gave_up = late_s > 45
    assert (0 in {poll.valve for poll in air.polls}) == gave_up
    assert relay.valve >= 15
    assert log.kinds == ["sensor_lost"] * gave_up


@pytest.mark.parametrize(
    ("cause", "kind"),
    [
        ("hub", "hub_lost"),
        ("relay", "relay_lost"),
        ("radio", "relay_lost"),
        ("valve", "not_heating"),
        ("boiler", "not_heating"),
    ],
)
async def test_one_cause_gives_one_alert(hass, hub, entry, log, cause, kind):
    relays = await add_rooms(hass, entry, hub, 3, wait=MINUTE)

    def fail(on):
        hub.faults.hold(Fault.REFUSED) if on and cause == "hub" else hub.faults.clear()
        for relay in relays if cause in ("radio", "boiler") else relays[:1]:
            relay.dead = on and kind == "relay_lost"
            relay.room.boiler_on = not (on and kind == "not_heating")

    fail(True)
    for _ in range(3):
        await asyncio.sleep(2 * HOUR)
        await restart(hass, entry)
    await asyncio.sleep(HOUR)
    assert (log.kinds, len(notifications(hass))) == ([kind], 1)
    fail(False)
    await asyncio.sleep(HOUR)
    assert (log.kinds, notifications(hass)) == ([kind], {})


async def test_mistyped_code(hass, hub, entry):
    await add_relay(hass, entry, "43 21", wait=2 * MINUTE)
    assert repairs(hass) == ["relay_never_heard"]
    await restart(hass, entry)
    await asyncio.sleep(10 * MINUTE)
    assert repairs(hass) == ["relay_never_heard"]
    hub.add_relay(43, 21, 18)
    await until(lambda: repairs(hass) == [], within=15 * MINUTE)


@pytest.mark.parametrize("frozen", ["its pipe", "another room"])
async def test_dead_sensor_and_then_a_freezing_power_cut(
    hass, hub, entry, lounge, frozen
):
    (other,) = await add_rooms(hass, entry, hub, 1, wait=10)
    await do(hass, HOUSE, "select_option", option="frost")
    lounge.sensor_dead, lounge.pinned_pipe = True, 15 if frozen == "its pipe" else 0
    await asyncio.sleep(HOUR)
    assert lounge.valve == 0
    lounge.pinned_pipe, other.pinned_room = -1, 15 if frozen == "its pipe" else -1
    await restart(hass, entry, 3 * DAY)
    await until(lambda: lounge.valve == 34, within=15 * MINUTE)


async def test_pipe_probe_that_dies_warm_suggests_no_frost(hass, lounge):
    await do(hass, CLIMATE, "turn_off")
    lounge.sensor_dead = True
    for lounge.pinned_pipe, hours in ((15, 1), (0, 8)):
        await asyncio.sleep(hours * HOUR)
        assert lounge.valve == 0


async def test_offset_explains_a_quiet_thermometer(hass, entry, relay, log):
    relay.pinned_room = 23
    report(hass, 20)
    await add_relay(hass, entry, temperature_entity=THERMOMETER)
    await do(hass, "number.lounge_temperature_offset", "set_value", value=-2.5)
    await restart(hass, entry, DAY)
    await asyncio.sleep(HOUR)
    assert (state(hass, CLIMATE, "current_temperature"), log.kinds) == (20, [])


async def test_thermometer_is_missed_while_the_relay_is_lost(hass, entry, relay, log):
    report(hass, 20)
    await add_relay(hass, entry, temperature_entity=THERMOMETER)
    relay.dead = True
    report(hass, "unavailable")
    await asyncio.sleep(2 * HOUR)
    assert log.kinds == ["sensor_lost", "relay_lost"]


async def test_hub_without_its_key(hass, hub, entry, relay, log):
    hub.has_key = False
    await add_relay(hass, entry, wait=MINUTE)
    assert repairs(hass) == ["hub_no_key"]
    await asyncio.sleep(12 * MINUTE)
    assert log.kinds == ["hub_lost"]
    assert "has no key" in log.messages[0]
    hub.has_key = True
    await asyncio.sleep(MINUTE)
    assert (repairs(hass), notifications(hass)) == ([], {})
