"""Manual mode, and each way in which it must end."""

import asyncio

import pytest
from homeassistant.const import EVENT_HOMEASSISTANT_STOP

from harness.user import (
    act,
    device_of,
    disable_polling,
    fails,
    log_lines,
    refused,
    reload,
    repairs,
    set_options,
    state,
    store_key,
    until,
)
from simulators.faults import Fault
from simulators.stoker import Command
from tests.stoker.common import MANUAL, PIT, RUN, crash, endings, run_blower, writes


@pytest.fixture(autouse=True)
async def steady_pit(stoker):
    stoker.pit.pinned = 107


@pytest.fixture(params=["default", "slow", "disabled"])
async def polling(request, hass, entry):
    if request.param == "slow":
        await set_options(hass, entry, scan_interval=300)
    elif request.param == "disabled":
        await disable_polling(hass, entry)


async def ends(hass, stoker, why, within):
    """Check that the blower goes off, then the mode, and that the user is told."""
    await until(lambda: not stoker.manual_mode, within)
    await asyncio.sleep(0.1)
    assert writes(stoker)[-2:] == [
        (Command.SWITCH_ENABLE, stoker.blower.id, False),
        (Command.SET_MANUAL_MODE, False),
    ]
    assert endings(hass) == [f"manual_mode_{why}"]
    assert repairs(hass) == []


async def test_by_hand(hass, stoker, entry):
    await run_blower(hass)
    assert (state(hass, MANUAL), state(hass, RUN)) == ("on", "on")
    assert stoker.blower.held is True
    await act(hass, RUN, "turn_off")
    assert (state(hass, RUN), stoker.blower.held) == ("off", False)
    await act(hass, MANUAL, "turn_off")
    assert (state(hass, MANUAL), stoker.manual_mode) == ("off", False)
    await asyncio.sleep(700)
    assert (endings(hass), stoker.saves) == ([], 0)


@pytest.mark.parametrize("action", ["turn_on", "turn_off"])
async def test_blower_needs_manual_mode(hass, stoker, entry, action):
    with refused("not_in_manual_mode"):
        await act(hass, RUN, action)
    assert writes(stoker) == []


async def test_action_on_a_whole_device_does_not_start_it(hass, stoker, entry):
    devices = [device_of(hass, entity_id).id for entity_id in (MANUAL, RUN)]
    await hass.services.async_call("switch", "turn_on", {"device_id": devices}, True)
    assert writes(stoker) == []


async def test_time_limit_is_not_extended(hass, stoker, polling):
    await run_blower(hass)
    await asyncio.sleep(599)
    await run_blower(hass)
    assert endings(hass) == []
    await ends(hass, stoker, "time_limit", within=1.1)
    assert state(hass, MANUAL) == "off"


async def test_time_limit_option_counts_from_each_start(hass, stoker, entry):
    await set_options(hass, entry, manual_minutes=1)
    await run_blower(hass)
    await asyncio.sleep(30)
    await act(hass, MANUAL, "turn_off")
    for _ in range(2):
        await run_blower(hass)
        await asyncio.sleep(59)
        assert (stoker.manual_mode, endings(hass)) == (True, [])
        await ends(hass, stoker, "time_limit", within=1.1)


async def test_overheating(hass, stoker, polling):
    await run_blower(hass)
    stoker.pit.pinned = stoker.pit.target + 24.5
    stoker.food.pinned = 150
    await asyncio.sleep(61)
    assert stoker.manual_mode
    stoker.pit.pinned = stoker.pit.target + 25.1
    await ends(hass, stoker, "overheated", within=5)
    with refused("pit_too_hot"):
        await act(hass, MANUAL, "turn_on")
    assert not stoker.manual_mode


async def test_a_fire_that_is_fed_stays_in_bounds(hass, stoker, entry):
    stoker.pit.pinned = None
    await run_blower(hass)
    await ends(hass, stoker, "overheated", within=590)
    assert stoker.pit.temperature - stoker.pit.target == pytest.approx(26, abs=1.1)


async def test_pit_is_watched_after_it_gives_up_its_blower(hass, stoker, entry):
    await run_blower(hass)
    await act(hass, "select.pit_blower", "select_option", option="none")
    await asyncio.sleep(10)
    stoker.pit.pinned = 140
    await ends(hass, stoker, "overheated", within=5)


async def test_unplugged_pit_probe(hass, stoker, entry):
    stoker.pit.plugged = False
    await run_blower(hass)
    stoker.pit.plugged, stoker.food.plugged = True, False
    await asyncio.sleep(10)
    assert stoker.manual_mode
    stoker.pit.plugged = False
    await ends(hass, stoker, "probe_lost", within=5)


async def test_off_stops_the_blower_and_keeps_it_stopped(hass, stoker, entry):
    await run_blower(hass)
    await act(hass, PIT, "turn_off")
    assert stoker.blower.held is False
    with refused("pit_too_hot"):
        await act(hass, RUN, "turn_on")
    await asyncio.sleep(10)
    assert (stoker.blower.held, endings(hass)) == (False, [])


async def test_refused_blower_does_not_restart_the_mode(hass, stoker, entry):
    await run_blower(hass)
    stoker.drop_connections()
    await asyncio.sleep(0.1)
    with refused("not_in_manual_mode"):
        await act(hass, RUN, "turn_on")
    await ends(hass, stoker, "interrupted", within=1)


async def test_unload(hass, stoker, entry):
    await run_blower(hass)
    await hass.config_entries.async_unload(entry.entry_id)
    await ends(hass, stoker, "stopped", within=0)


async def test_unload_on_a_stale_connection(hass, stoker, entry):
    await run_blower(hass)
    stoker.faults.once(Fault.SILENT)
    await hass.config_entries.async_unload(entry.entry_id)
    await ends(hass, stoker, "stopped", within=0)


async def test_unload_while_starting(hass, stoker, entry):
    stoker.faults.late_s = 2
    stoker.faults.once(Fault.LATE)
    starting = asyncio.create_task(act(hass, MANUAL, "turn_on"))
    await asyncio.sleep(1)
    await hass.config_entries.async_unload(entry.entry_id)
    await starting
    await ends(hass, stoker, "stopped", within=0)


async def test_shutdown_in_the_middle_of_a_poll(hass, stoker, entry):
    await run_blower(hass)
    stoker.faults.once(Fault.SILENT)
    await until(lambda: stoker.faults.struck, within=5)
    await hass.async_stop(force=True)
    assert not stoker.manual_mode
    assert endings(hass) == ["manual_mode_stopped"]


async def test_shutdown_out_of_reach(hass, stoker, entry):
    await run_blower(hass)
    stoker.faults.hold(Fault.REFUSED)
    hass.bus.async_fire(EVENT_HOMEASSISTANT_STOP)
    await hass.async_block_till_done()
    assert endings(hass) == repairs(hass) == ["manual_mode_stuck"]
    stoker.faults.clear()
    await reload(hass, entry)
    await ends(hass, stoker, "interrupted", within=0)


@pytest.mark.parametrize("probes", [True, False])
async def test_crash(hass, stoker, entry, hass_storage, probes):
    stoker.pit.plugged = stoker.food.plugged = probes
    await run_blower(hass)
    await crash(hass, hass_storage, entry, stoker)
    await reload(hass, entry)
    assert not stoker.manual_mode
    assert "manual_mode_interrupted" in endings(hass)


async def test_crash_with_the_stoker_away(hass, stoker, entry, hass_storage, polling):
    await run_blower(hass)
    await crash(hass, hass_storage, entry, stoker)
    stoker.faults.hold(Fault.REFUSED)
    await reload(hass, entry)
    await asyncio.sleep(120)
    assert "manual_mode_stuck" in endings(hass)
    stoker.faults.clear()
    await until(lambda: not stoker.manual_mode, within=5)


@pytest.mark.parametrize("manual", [True, False])
async def test_lost_record(hass, stoker, entry, hass_storage, manual):
    await hass.config_entries.async_unload(entry.entry_id)
    del hass_storage[store_key(entry)]
    stoker.manual_mode = manual
    await reload(hass, entry)
    assert not stoker.manual_mode
    assert endings(hass) == ["manual_mode_interrupted"] * manual


async def test_lost_connection(hass, stoker, polling, caplog):
    await run_blower(hass)
    stoker.faults.hold(Fault.REFUSED)
    await asyncio.sleep(120)
    assert endings(hass) == repairs(hass) == ["manual_mode_stuck"]
    assert len(log_lines(caplog)) == 2
    stoker.faults.clear()
    await ends(hass, stoker, "interrupted", within=5)
    assert state(hass, MANUAL) == "off"


@pytest.mark.parametrize("fault", [Fault.SILENT, Fault.RESET, Fault.HALF_SENT])
async def test_one_lost_poll(hass, stoker, entry, fault):
    await run_blower(hass)
    stoker.faults.once(fault)
    await ends(hass, stoker, "interrupted", within=12)


async def test_refused_dump(hass, stoker, entry):
    await run_blower(hass)
    stoker.failing.add(Command.DUMP_ALL)
    await ends(hass, stoker, "interrupted", within=5)


def lose_reply_after_the_next_reading(stoker):
    stoker.faults.after_command, stoker.faults.late_s = True, 0
    stoker.faults.once(Fault.LATE)
    stoker.faults.once(Fault.SILENT)


async def test_lost_reply_to_the_start(hass, stoker, polling):
    lose_reply_after_the_next_reading(stoker)
    with fails("no_answer"):
        await act(hass, MANUAL, "turn_on")
    assert stoker.manual_mode
    await ends(hass, stoker, "interrupted", within=5)


async def test_cancelled_start(hass, stoker, polling):
    lose_reply_after_the_next_reading(stoker)
    starting = asyncio.create_task(act(hass, MANUAL, "turn_on"))
    await until(lambda: stoker.manual_mode, within=1)
    starting.cancel()
    await ends(hass, stoker, "interrupted", within=5)


async def test_lost_reply_to_the_end_keeps_the_reason(hass, stoker, entry):
    await run_blower(hass)
    stoker.pit.pinned = 140
    lose_reply_after_the_next_reading(stoker)
    await asyncio.sleep(20)
    await ends(hass, stoker, "overheated", within=0)


async def test_refused_end_is_tried_until_it_works(hass, stoker, entry):
    await run_blower(hass)
    stoker.failing.add(Command.SET_MANUAL_MODE)
    stoker.pit.pinned = 140
    await asyncio.sleep(5)
    assert (stoker.blower.held, endings(hass)) == (False, ["manual_mode_stuck"])
    stoker.pit.pinned = 107
    with fails("command_failed"):
        await act(hass, RUN, "turn_on")
    assert stoker.blower.held is False
    stoker.failing.clear()
    await ends(hass, stoker, "overheated", within=5)


async def test_start_that_does_not_show_is_undone(hass, stoker, entry):
    stoker.faults.late_s = 1
    stoker.faults.once(Fault.LATE, times=2)
    starting = asyncio.create_task(act(hass, MANUAL, "turn_on"))
    await until(lambda: stoker.manual_mode, within=2)
    stoker.manual_mode = False
    with fails("not_applied"):
        await starting
    assert writes(stoker)[-1] == (Command.SET_MANUAL_MODE, False)


async def test_without_probes(hass, stoker, entry):
    stoker.pit.plugged = stoker.food.plugged = False
    stoker.failing.add(Command.SET_MANUAL_MODE)
    with fails("command_failed"):
        await act(hass, MANUAL, "turn_on")
    await asyncio.sleep(5)
    assert state(hass, MANUAL) == "off"
    stoker.failing.clear()
    await run_blower(hass)
    await asyncio.sleep(599)
    assert state(hass, MANUAL) == "on"
    await ends(hass, stoker, "time_limit", within=1.1)


async def test_another_programs_manual_mode_is_left_alone(hass, stoker, entry):
    await asyncio.sleep(2)
    stoker.manual_mode = True
    await asyncio.sleep(700)
    await reload(hass, entry)
    assert (state(hass, MANUAL), writes(stoker)) == ("on", [])
    await act(hass, RUN, "turn_on")
    await asyncio.sleep(599)
    await ends(hass, stoker, "time_limit", within=1.1)


async def test_every_blower_that_is_plugged_in_goes_off(hass, stoker, entry):
    stoker.add_pit("Kettle", "Fan", target=150, temperature=150)
    gone = stoker.add_blower("Gone")
    await asyncio.sleep(6)
    gone.plugged = False
    await run_blower(hass)
    await act(hass, "switch.fan_run", "turn_on")
    stoker.commands.clear()
    stoker.probes[-1].pinned = 180
    await until(lambda: not stoker.manual_mode, within=5)
    assert writes(stoker) == [
        *((Command.SWITCH_ENABLE, blower.id, False) for blower in stoker.blowers[:2]),
        (Command.SET_MANUAL_MODE, False),
    ]
