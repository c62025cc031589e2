"""The boiler, at the worst moments."""

import asyncio
from itertools import pairwise

import pytest
from homeassistant.components.switch import DATA_COMPONENT, SwitchEntity
from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from homeassistant.exceptions import HomeAssistantError
from homeassistant.setup import async_setup_component

from harness.alerts import AlertLog, notifications
from harness.clock import DAY, HOUR, MINUTE
from harness.user import (
    act,
    add_hub,
    add_relay,
    repairs,
    set_options,
    state,
    store_key,
    subentry_named,
    until,
)
from simulators.coheat import Hub
from tests.coheat.common import (
    CLIMATE,
    DEMAND,
    MANUAL,
    POSITION,
    add_rooms,
    do,
    restart,
    status,
)

WANTED = "binary_sensor.coheat_hub_boiler"


class Switch(SwitchEntity):
    """A boiler's switch that can be deaf, and keeps the times of its changes."""

    _attr_should_poll = False
    _attr_is_on = False

    def __init__(self, name, hub):
        self._attr_name = self._attr_unique_id = name
        self.deaf = False
        self.times = []
        self._hub = hub

    def flip(self, on):
        if on != self.is_on:
            self.times.append(self.hass.loop.time())
        self._attr_is_on = on
        for relay in self._hub.relays.values():
            relay.room.boiler_on = on
        self.async_write_ha_state()

    def set_available(self, available):
        self._attr_available = available
        self.async_write_ha_state()

    async def async_turn_on(self):
        if self.deaf:
            raise HomeAssistantError
        self.flip(True)

    async def async_turn_off(self):
        if not self.deaf:
            self.flip(False)

    def spans(self):
        """Return the lengths of its runs and rests."""
        return [b - a for a, b in pairwise(self.times)]

    async def watch(self, seconds, step=1):
        """Let time pass, in which it must never fire against shut valves."""
        for _ in range(seconds // step):
            await asyncio.sleep(step)
            opening = sum(relay.valve for relay in self._hub.relays.values())
            assert opening >= 34 or not self.is_on


async def add_switch(hass, hub, name):
    assert await async_setup_component(hass, "switch", {})
    await hass.data[DATA_COMPONENT].async_add_entities([switch := Switch(name, hub)])
    return switch


@pytest.fixture
async def switch(hass, hub, entry):
    switch = await add_switch(hass, hub, "boiler")
    await set_options(hass, entry, boiler="switch.boiler")
    await asyncio.sleep(10)
    return switch


@pytest.fixture
async def firing(hass, switch, lounge):
    """Return the switch, a moment into a run for the lounge alone."""
    assert await until(lambda: switch.is_on, within=3 * MINUTE) > 110
    return switch


async def test_last_valve_waits_for_the_end_of_the_run(hass, firing, lounge):
    assert state(hass, WANTED) == "on"
    await do(hass, CLIMATE, "turn_off")
    assert (lounge.valve, status(hass)) == (34, "off")
    await firing.watch(6 * MINUTE)
    assert (lounge.valve, state(hass, WANTED), state(hass, DEMAND)) == (0, "off", "off")
    await do(hass, CLIMATE, "turn_on")
    await firing.watch(6 * MINUTE)
    assert firing.spans() == pytest.approx([310, 310], abs=10)


@pytest.mark.parametrize(("position", "fires"), [(20, False), (33, True)])
async def test_enough_must_be_open(hass, switch, lounge, position, fires):
    await do(hass, POSITION, "set_value", value=position)
    await do(hass, MANUAL, "turn_on")
    await switch.watch(10 * MINUTE)
    assert (switch.is_on, state(hass, DEMAND)) == (fires, "on")


async def test_one_room_that_wants_little_is_not_left_cold(hass, entry, switch, relay):
    relay.room.temperature, relay.room.outside, relay.room.boiler_on = 20, 15, False
    await add_relay(hass, entry)
    await switch.watch(4 * HOUR, step=10)
    errors = []
    for _ in range(24):
        await switch.watch(10 * MINUTE, step=10)
        errors.append(20 - relay.room.temperature)
    assert max(map(abs, errors)) < 0.6
    assert sum(errors) / len(errors) < 0.1


async def test_one_room_takes_over_from_another(hass, hub, entry, firing, lounge):
    await asyncio.sleep(10 * MINUTE)
    await add_rooms(hass, entry, hub, 1)
    await act(hass, CLIMATE, "turn_off")
    await firing.watch(4 * MINUTE)
    assert (len(firing.times), lounge.valve) == (1, 0)


async def test_lost_reply_to_the_poll_that_shut_a_valve(hass, hub, firing, lounge):
    await asyncio.sleep(10 * MINUTE)
    hub.radio.reply_loss = 1
    await do(hass, CLIMATE, "turn_off")
    hub.radio.poll_loss = 1
    await do(hass, CLIMATE, "turn_on")
    await firing.watch(15 * MINUTE)
    assert (lounge.valve, firing.is_on) == (0, False)


async def test_relay_that_restarts(hass, hub, firing, lounge):
    hub.radio.syncing_loss = 0
    await asyncio.sleep(10 * MINUTE)
    lounge.restart()
    await until(lambda: not firing.is_on, within=125)
    await firing.watch(12 * MINUTE)
    assert firing.is_on


async def test_lost_or_removed_relay_is_not_counted(hass, entry, firing, lounge):
    lounge.dead = True
    await until(lambda: not firing.is_on, within=7 * MINUTE)
    lounge.dead = False
    await until(lambda: firing.is_on, within=16 * MINUTE)
    key = subentry_named(entry, "Lounge").subentry_id
    hass.config_entries.async_remove_subentry(entry, key)
    await until(lambda: not firing.is_on, within=2)


async def test_another_hand_is_put_right(hass, firing):
    await asyncio.sleep(MINUTE)
    firing.flip(False)
    await until(lambda: firing.is_on, within=2)
    await do(hass, CLIMATE, "turn_off")
    await asyncio.sleep(10 * MINUTE)
    firing.flip(True)
    await until(lambda: not firing.is_on, within=2)


async def test_run_is_timed_from_the_command_that_arrived(hass, switch, lounge):
    log, switch.deaf = AlertLog(hass), True
    await asyncio.sleep(4 * MINUTE)
    switch.deaf = False
    await until(lambda: switch.is_on, within=35)
    await act(hass, CLIMATE, "turn_off")
    await switch.watch(6 * MINUTE)
    assert (switch.spans()[0] >= 300, log.kinds) == (True, [])


async def test_switch_that_sticks_on_keeps_a_valve_open(hass, entry, firing, lounge):
    log, firing.deaf = AlertLog(hass), True
    for action in ("turn_off", "turn_on", "turn_off"):
        await do(hass, CLIMATE, action)
        await firing.watch(30 * MINUTE, step=10)
    await restart(hass, entry)
    await firing.watch(10 * MINUTE, step=10)
    assert (log.kinds, lounge.valve) == (["boiler_not_following"], 34)
    firing.deaf = False
    await firing.watch(MINUTE)
    assert (lounge.valve, notifications(hass)) == (0, {})


async def test_switch_that_is_unavailable(hass, firing, lounge):
    log = AlertLog(hass)
    firing.set_available(False)
    await do(hass, CLIMATE, "turn_off")
    await firing.watch(25 * MINUTE, step=10)
    await until(lambda: lounge.valve == 0, within=6 * MINUTE)
    firing.set_available(True)
    await until(lambda: not firing.is_on, within=2)
    await asyncio.sleep(1)
    assert (log.kinds, notifications(hass)) == (["boiler_not_following"], {})


async def test_off_half_an_hour_after_the_hub_is_lost(hass, hub, firing):
    await hub.stop()
    assert await until(lambda: not firing.is_on, within=1830) > 1790


@pytest.mark.parametrize("cut", [False, True])
async def test_restart_keeps_the_rest(hass, entry, firing, hass_storage, cut):
    await asyncio.sleep(MINUTE)
    await restart(hass, entry, power_cut=hass_storage if cut else None)
    await asyncio.sleep(MINUTE)
    await restart(hass, entry, power_cut=hass_storage if cut else None)
    await until(lambda: firing.is_on, within=10 * MINUTE)
    assert sum(firing.spans()) >= 600


async def test_no_valve_shuts_while_the_switch_is_late(hass, entry, firing, lounge):
    firing.set_available(False)
    lounge.pinned_room = 25
    await restart(hass, entry)
    await firing.watch(3 * MINUTE)
    firing.set_available(True)
    await firing.watch(10)
    assert (firing.is_on, lounge.valve) == (False, 0)


async def test_off_before_other_integrations_stop(hass, firing):
    seen = []
    hass.bus.async_listen_once(
        EVENT_HOMEASSISTANT_STOP, lambda _: seen.append(len(firing.times))
    )
    await hass.async_stop()
    assert (seen, firing.is_on) == ([2], False)


@pytest.mark.parametrize("reachable", [True, False])
async def test_option_changed_and_cleared(hass, hub, entry, firing, reachable):
    assert await async_setup_component(
        hass, "input_boolean", {"input_boolean": {"other": None}}
    )
    firing.set_available(reachable)
    await set_options(hass, entry, boiler="input_boolean.other")
    await asyncio.sleep(11 * MINUTE)
    firing.set_available(True)
    await asyncio.sleep(20)
    assert (firing.is_on, state(hass, "input_boolean.other")) == (False, "on")
    await set_options(hass, entry)
    assert state(hass, "input_boolean.other") == "off"
    await do(hass, "input_boolean.other", "turn_on")
    await asyncio.sleep(5 * MINUTE)
    assert state(hass, "input_boolean.other") == "on"


async def test_two_hubs_do_not_fight(hass, firing):
    async with Hub() as other:
        second = await add_hub(hass, other)
        await set_options(hass, second, boiler="switch.boiler")
        await asyncio.sleep(5 * MINUTE)
        assert (len(firing.times), repairs(hass)) == (1, ["boiler_shared"])
        await hass.config_entries.async_unload(second.entry_id)
    assert firing.is_on


async def test_nothing_is_learnt_while_it_is_off(
    hass, entry, switch, relay, hass_storage
):
    async def learnt():
        await restart(hass, entry)
        (key,) = entry.subentries
        return hass_storage[store_key(entry)]["data"][key]["thermostat"]["holding"]

    switch.deaf, relay.pinned_room, relay.pinned_pipe = True, 19.25, 0
    await add_relay(hass, entry)
    before = await learnt()
    await asyncio.sleep(2 * HOUR)
    assert await learnt() == before
    switch.deaf = False
    await asyncio.sleep(2 * HOUR)
    assert await learnt() > before


async def test_idle_valve_is_exercised_by_day_with_no_fire(
    hass, entry, switch, lounge, clock
):
    await do(hass, CLIMATE, "turn_off")
    await asyncio.sleep(MINUTE)
    await restart(hass, entry, 6 * DAY + 20 * HOUR)
    assert await until(lambda: lounge.valve == 100, within=DAY) > 3.9 * HOUR
    await asyncio.sleep(3 * MINUTE)
    assert 10 <= clock.now().hour < 18
    assert (status(hass), state(hass, DEMAND)) == ("exercising", "off")
    await until(lambda: status(hass) == "off", within=10 * MINUTE)
    await asyncio.sleep(HOUR)
    assert (lounge.valve, switch.times, status(hass)) == (0, [], "off")


async def test_a_mild_day_on_a_poor_radio(hass, hub, entry, switch):
    relays = await add_rooms(hass, entry, hub, 3)
    hub.radio.poll_loss = hub.radio.reply_loss = 0.2
    log = AlertLog(hass)
    for relay in relays:
        relay.room.outside, relay.room.boiler_on = 13, switch.is_on
    await switch.watch(12 * HOUR, step=10)
    assert all(19 < relay.room.temperature < 21.5 for relay in relays)
    assert min(switch.spans()) >= 300
    assert log.kinds == []
