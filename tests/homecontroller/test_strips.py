"""Strips as subentries, and what becomes of them in an outage."""

import asyncio

import pytest
from homeassistant.exceptions import HomeAssistantError

from harness.user import (
    act,
    add_server,
    add_strip,
    device_of,
    error_of,
    log_lines,
    repairs,
    start_subentry_flow,
    state,
    states_of,
    subentry_named,
    submit,
    until,
)
from simulators.faults import Fault
from simulators.homecontroller import Offline
from tests.homecontroller.common import (
    BLACK,
    BLUE,
    LIGHT,
    NEW_KEY,
    RED,
    next_poll,
    reauth_flows,
    turn_on,
)

SHELF = "light.shelf"


@pytest.fixture
async def shelf(hass, server, entry):
    shelf = server.add_strip()
    await shelf.start()
    await add_strip(hass, entry, shelf, "Shelf")
    return shelf


async def change_desk(hass, entry, device_id, name="Desk"):
    desk = subentry_named(entry, "Desk")
    form = await start_subentry_flow(hass, entry, "strip", desk)
    return await submit(hass, form, {"device_id": device_id, "name": name})


async def test_add_and_remove_leave_the_other_strip_alone(hass, server, entry, shelf):
    await act(hass, SHELF, "turn_on", rgb_color=BLUE)
    assert (server.strips[0].color, shelf.color) == (BLACK, BLUE)
    assert device_of(hass, SHELF) != device_of(hass, LIGHT)
    since = hass.states.get(LIGHT).last_changed
    subentry = subentry_named(entry, "Shelf")
    hass.config_entries.async_remove_subentry(entry, subentry.subentry_id)
    await next_poll()
    assert (hass.states.get(SHELF), server.connections) == (None, 1)
    assert hass.states.get(LIGHT).last_changed == since


async def test_unknown_or_repeated_id_is_refused(hass, entry, strip):
    form = await start_subentry_flow(hass, entry, "strip")
    form = await submit(hass, form, {"device_id": NEW_KEY, "name": "Shelf"})
    assert error_of(form) == "bad_device_id"
    result = await submit(hass, form, {"device_id": strip.device_id, "name": "Shelf"})
    assert (result["reason"], len(entry.subentries)) == ("already_configured", 1)


async def test_new_id_keeps_the_entities(hass, entry, strip, shelf):
    await turn_on(hass, rgb_color=RED)
    entities, device = states_of(hass, entry).keys(), device_of(hass, LIGHT)
    await strip.reboot(NEW_KEY)
    await next_poll()
    assert (state(hass, LIGHT), state(hass, SHELF)) == ("unavailable", "off")
    assert (repairs(hass), reauth_flows(hass)) == (["device_id_refused"], [])

    result = await change_desk(hass, entry, NEW_KEY)
    assert result["reason"] == "reconfigure_successful"
    await asyncio.sleep(0.5)
    assert (states_of(hass, entry).keys(), device_of(hass, LIGHT)) == (entities, device)
    await turn_on(hass)
    assert (strip.color, repairs(hass)) == (RED, [])


async def test_new_id_does_not_wait_for_the_old_one(hass, serve):
    server = await serve(strips=2, offline=Offline.SILENCE)
    old, new = server.strips
    entry = await add_server(hass, server)
    await old.stop()
    await until(lambda: state(hass, LIGHT) == "unavailable", within=60)
    asked = server.command_count
    await until(lambda: server.command_count > asked, within=30)
    await change_desk(hass, entry, new.device_id)
    await asyncio.sleep(0.5)
    await turn_on(hass, rgb_color=RED)
    assert new.color == RED


async def test_old_strip_gets_nothing_after_a_new_id(hass, server, entry, strip):
    new = server.add_strip()
    await new.start()
    await change_desk(hass, entry, new.device_id)
    await turn_on(hass, rgb_color=RED)
    assert (strip.write_count, new.color, server.connections) == (0, RED, 1)


async def test_strip_can_be_renamed_while_it_is_away(hass, entry, strip, caplog):
    await strip.stop()
    await change_desk(hass, entry, strip.device_id, "Bench")
    await next_poll()
    assert device_of(hass, LIGHT).name == "Bench"
    assert log_lines(caplog) == ["Bench is unavailable: bad device id"]


async def test_removing_a_lost_strip_withdraws_its_repair(hass, entry, strip):
    await strip.stop()
    await next_poll()
    assert repairs(hass) == ["device_id_refused"]
    hass.config_entries.async_remove_subentry(entry, next(iter(entry.subentries)))
    await next_poll()
    assert repairs(hass) == []


async def test_lost_server_is_logged_once_for_all_strips(hass, server, shelf, caplog):
    await server.stop()
    await asyncio.sleep(300)
    assert (state(hass, LIGHT), state(hass, SHELF)) == ("unavailable", "unavailable")
    await server.start()
    await asyncio.sleep(25)
    assert (state(hass, LIGHT), state(hass, SHELF)) == ("off", "off")
    assert log_lines(caplog) == [
        "HomeController is unavailable: cannot connect",
        "HomeController is back",
    ]


async def test_dead_strip_does_not_hold_up_a_reload(hass, entry, strip, shelf):
    strip.silent = True
    began = hass.loop.time()
    await hass.config_entries.async_reload(entry.entry_id)
    assert hass.loop.time() - began < 0.5
    assert (state(hass, LIGHT), state(hass, SHELF)) == ("unavailable", "off")


async def test_failures_between_successes_do_not_add_up(hass, server, strip, caplog):
    for level in range(1, 5):
        server.faults.once(Fault.RESET, times=2)
        with pytest.raises(HomeAssistantError):
            await turn_on(hass, rgb_color=BLUE)
        await turn_on(hass, brightness=level)
    assert (strip.color, log_lines(caplog)) == ((4, 4, 4), [])


async def test_stale_connection_does_not_cost_an_action(hass, server, strip):
    strip.reconnect_s = 0
    server.drop_connections()
    await asyncio.sleep(0.1)
    await turn_on(hass, rgb_color=RED)
    assert strip.color == RED
