"""How the Stoker is polled, written to and waited for."""

import asyncio

import pytest
from homeassistant.config_entries import ConfigEntryState

from harness.user import (
    act,
    add_stoker,
    available_entities,
    fails,
    log_lines,
    reload,
    set_options,
    state,
    until,
)
from simulators.faults import Fault
from simulators.stoker import Command, PortMode
from tests.stoker.common import PIT


async def set_target(hass, celsius):
    await act(hass, PIT, "set_temperature", temperature=celsius)


@pytest.mark.parametrize(("options", "polls"), [({}, 60), ({"scan_interval": 30}, 10)])
async def test_a_poll_is_one_round_trip(hass, stoker, entry, options, polls):
    await set_options(hass, entry, **options)
    await asyncio.sleep(2)
    stoker.commands.clear()
    accepted, requests = stoker.accepted, stoker.web.request_count
    await asyncio.sleep(300)
    assert [c.command for c in stoker.commands] == [Command.DUMP_ALL] * polls
    assert (stoker.accepted, stoker.web.request_count) == (accepted, requests)


async def test_change_is_read_back_in_its_own_stream(hass, stoker, entry):
    stoker.commands.clear()
    await set_target(hass, 120)
    change, dump = stoker.commands
    assert (change.command, dump.command) == (Command.TEMP_CHANGE, Command.DUMP_ALL)
    assert dump.stream == change.stream + 1


async def test_actions_at_once_take_turns(hass, stoker, any_entry):
    accepted = stoker.accepted
    await asyncio.gather(*(set_target(hass, target) for target in range(100, 120)))
    assert state(hass, PIT, "temperature") == 119
    assert (stoker.accepted, stoker.web.overlaps) == (accepted, 0)


async def test_change_outlasts_a_lost_reading(hass, stoker, any_entry):
    stoker.faults.late_s = 0
    stoker.faults.once(Fault.LATE)
    stoker.faults.once(Fault.HALF_SENT)
    await set_target(hass, 120)
    assert state(hass, PIT, "temperature") == 120


async def test_change_that_does_not_show(hass, stoker, entry):
    stoker.faults.late_s = 1
    stoker.faults.once(Fault.LATE)
    change = asyncio.create_task(set_target(hass, 120))
    await asyncio.sleep(0.5)
    stoker.pit.target = 100
    with fails("not_applied"):
        await change
    assert state(hass, PIT, "temperature") == 100


@pytest.mark.parametrize("pause", [4, 7, 10, 30])
async def test_each_burst_is_saved_once(hass, stoker, entry, pause):
    for burst in (1, 2, 3):
        for target in range(110, 116):
            await set_target(hass, target + burst)
            await asyncio.sleep(1)
        await asyncio.sleep(4)
        assert stoker.saves == burst
        assert stoker.flash[stoker.pit.id]["target"] == 115 + burst
        await asyncio.sleep(pause - 4)


async def test_unload_saves_only_what_is_unsaved(hass, stoker, entry):
    await reload(hass, entry)
    assert stoker.saves == 0
    await set_target(hass, 120)
    await hass.config_entries.async_unload(entry.entry_id)
    assert stoker.saves == 1
    await asyncio.sleep(20)
    assert (stoker.saves, stoker.connections) == (1, 0)


async def test_save_waits_for_the_stoker(hass, stoker, entry):
    await set_target(hass, 120)
    stoker.faults.hold(Fault.REFUSED)
    await asyncio.sleep(300)
    stoker.faults.clear()
    await asyncio.sleep(60)
    assert stoker.saves == 1


async def test_refused_save_is_logged_and_not_repeated(hass, stoker, entry, caplog):
    stoker.failing.add(Command.DB_SAVE)
    await set_target(hass, 120)
    await asyncio.sleep(120)
    assert stoker.command_counts[Command.DB_SAVE] == 1
    (line,) = log_lines(caplog)
    assert "did not save" in line


async def test_back_off_after_the_stoker_hangs_up(hass, stoker, entry):
    stoker.faults.once(Fault.RESET)
    with fails("connection_lost"):
        await set_target(hass, 120)
    accepted = stoker.accepted
    retry = asyncio.create_task(set_target(hass, 120))
    await asyncio.sleep(2.9)
    assert stoker.accepted == accepted
    await retry
    assert stoker.pit.target == 120


async def test_two_missed_polls_do_not_show(hass, stoker, any_entry, caplog):
    stoker.faults.once(Fault.SILENT, times=2)
    for _ in range(40):
        await asyncio.sleep(1)
        assert state(hass, PIT) == "heat"
    assert (stoker.faults.struck, log_lines(caplog)) == (2, [])
    stoker.faults.once(Fault.SILENT, times=3)
    await until(lambda: state(hass, PIT) == "unavailable", within=45)


async def test_stray_text_is_a_missed_poll(hass, stoker, caplog):
    stoker.port_mode = PortMode.CLOSED
    await add_stoker(hass, stoker)
    stoker.web.stray_text = 2
    await asyncio.sleep(20)
    assert (stoker.web.stray_text, log_lines(caplog)) == (0, [])


async def test_off_for_hours(hass, stoker, entry, caplog):
    await set_options(hass, entry, scan_interval=300)
    stoker.faults.hold(Fault.REFUSED)
    await asyncio.sleep(6 * 3600)
    assert not available_entities(hass, entry)
    assert len(log_lines(caplog)) == 1
    stoker.faults.clear()
    await until(lambda: state(hass, PIT) == "heat", within=22)
    assert log_lines(caplog)[1:] == ["Stoker is back"]


async def test_off_as_home_assistant_starts(hass, stoker, any_entry, caplog):
    stoker.faults.hold(Fault.REFUSED)
    await reload(hass, any_entry)
    await asyncio.sleep(1800)
    assert any_entry.state is ConfigEntryState.LOADED
    assert (state(hass, PIT), len(log_lines(caplog))) == ("unavailable", 1)
    stoker.faults.clear()
    await until(lambda: state(hass, PIT) == "heat", within=22)
