"""A pit's climate entity: targets, off and heat."""

import asyncio

import pytest
from homeassistant.util.unit_system import METRIC_SYSTEM, US_CUSTOMARY_SYSTEM

from harness.user import act, fails, log_lines, reload, set_options, state
from simulators.faults import Fault
from simulators.stoker import AlarmMode, Command, to_celsius
from tests.stoker.common import PIT, crash, writes


@pytest.mark.parametrize(
    ("units", "targets", "celsius"),
    [
        (METRIC_SYSTEM, range(1, 261), float),
        (US_CUSTOMARY_SYSTEM, range(33, 501), to_celsius),
    ],
    ids=["metric", "us"],
)
async def test_every_whole_target_reads_back(
    hass, stoker, any_entry, units, targets, celsius
):
    hass.config.units = units
    await reload(hass, any_entry)
    for target in targets:
        await act(hass, PIT, "set_temperature", temperature=target)
        await act(hass, "number.brisket_target", "set_value", value=target)
        assert state(hass, PIT, "temperature") == target
        assert float(state(hass, "number.pit_target")) == target
        assert float(state(hass, "number.brisket_target")) == target
        assert abs(stoker.pit.target - celsius(target)) <= 1 / 16
        assert stoker.food.target == stoker.pit.target


async def test_heating_and_idle(hass, stoker, all_entities, any_entry):
    assert hass.states.async_entity_ids("climate") == [PIT]
    for pit_c, action, running in ((50, "heating", "on"), (150, "idle", "off")):
        stoker.pit.pinned = pit_c
        await asyncio.sleep(12)
        assert (state(hass, PIT), state(hass, PIT, "hvac_action")) == ("heat", action)
        assert state(hass, PIT, "current_temperature") == pit_c
        assert state(hass, "binary_sensor.blower_running") == running


@pytest.mark.parametrize("mode", AlarmMode)
async def test_off_is_silent_and_heat_restores(hass, stoker, any_entry, mode):
    stoker.pit.alarm_mode, stoker.pit.low, stoker.pit.high = mode, 90, 150
    await act(hass, PIT, "set_temperature", temperature=130)
    await act(hass, PIT, "turn_off")
    assert stoker.pit.target == 0
    stoker.pit.pinned = 30
    await reload(hass, any_entry)
    await asyncio.sleep(6)
    assert (state(hass, PIT), state(hass, PIT, "hvac_action")) == ("off", "off")
    assert (stoker.buzzing, state(hass, "binary_sensor.pit_alarm")) == (False, "off")
    await act(hass, PIT, "turn_off")
    await act(hass, PIT, "turn_on")
    assert (stoker.pit.target, stoker.pit.alarm_mode) == (130, mode)


async def test_heat_after_a_crash(hass, stoker, entry, hass_storage):
    stoker.pit.target = 140  # At the keypad.
    await asyncio.sleep(6)
    await act(hass, PIT, "turn_off")
    await asyncio.sleep(1.1)
    await crash(hass, hass_storage, entry, stoker)
    await reload(hass, entry)
    await act(hass, PIT, "set_hvac_mode", hvac_mode="heat")
    assert stoker.pit.target == 140


async def test_a_target_alone_lights_no_fire(hass, stoker, entry):
    await act(hass, PIT, "set_temperature", temperature=115, hvac_mode="off")
    assert (stoker.pit.target, state(hass, PIT, "temperature")) == (0, 115)
    await act(hass, PIT, "set_temperature", temperature=125)
    await act(hass, PIT, "set_temperature", temperature=0)
    assert (stoker.pit.target, state(hass, PIT, "temperature")) == (0, 125)
    await act(hass, PIT, "turn_on")
    assert stoker.pit.target == 125
    await act(hass, PIT, "turn_off")
    await act(hass, PIT, "set_temperature", temperature=135, hvac_mode="heat")
    assert stoker.pit.target == 135


async def test_target_queued_behind_off_does_not_relight(hass, stoker, entry):
    await asyncio.gather(
        act(hass, PIT, "turn_off"), act(hass, PIT, "set_temperature", temperature=120)
    )
    assert (stoker.pit.target, state(hass, PIT, "temperature")) == (0, 120)


async def test_heat_queued_behind_a_target_keeps_it(hass, stoker, entry):
    await asyncio.gather(
        act(hass, PIT, "set_temperature", temperature=80), act(hass, PIT, "turn_on")
    )
    assert stoker.pit.target == 80


async def test_keypad_changes_between_slow_polls_count(hass, stoker, entry):
    await set_options(hass, entry, scan_interval=300)
    stoker.pit.alarm_mode = AlarmMode.FOOD
    await asyncio.sleep(30)
    await act(hass, PIT, "turn_off")
    assert not stoker.buzzing
    await act(hass, PIT, "turn_on")
    stoker.pit.target = 0
    await asyncio.sleep(30)
    await act(hass, PIT, "set_temperature", temperature=120)
    assert stoker.pit.target == 0


async def test_off_is_sent_when_no_reading_can_be_had(hass, stoker, entry):
    await set_options(hass, entry, scan_interval=300)
    await asyncio.sleep(30)
    stoker.failing.add(Command.DUMP_ALL)
    with fails("command_failed"):
        await act(hass, PIT, "turn_off")
    assert stoker.pit.target == 0


@pytest.mark.parametrize("value", [0, 0.05])
async def test_target_of_nothing_is_off(hass, stoker, entry, value):
    await act(hass, "select.pit_alarm_mode", "select_option", option="food")
    await act(hass, "number.pit_target", "set_value", value=value)
    assert (state(hass, PIT), stoker.buzzing) == ("off", False)


async def test_alarm_returns_when_the_keypad_lights_the_pit(hass, stoker, any_entry):
    await act(hass, "select.pit_alarm_mode", "select_option", option="fire")
    await act(hass, PIT, "turn_off")
    stoker.pit.target = 110
    await asyncio.sleep(6)
    assert stoker.pit.alarm_mode is AlarmMode.FIRE
    stoker.pit.alarm_mode = AlarmMode.NONE
    await asyncio.sleep(11)
    assert stoker.pit.alarm_mode is AlarmMode.NONE


async def test_alarm_returns_when_off_fails_half_way(hass, stoker, entry):
    await act(hass, "select.pit_alarm_mode", "select_option", option="fire")
    stoker.failing.add(Command.TEMP_CHANGE)
    with fails("command_failed"):
        await act(hass, PIT, "turn_off")
    await asyncio.sleep(6)
    assert (state(hass, PIT), stoker.pit.alarm_mode) == ("heat", AlarmMode.FIRE)


async def test_alarm_chosen_while_off_stands(hass, stoker, entry):
    await act(hass, "select.pit_alarm_mode", "select_option", option="fire")
    await act(hass, PIT, "turn_off")
    await act(hass, "select.pit_alarm_mode", "select_option", option="none")
    await act(hass, PIT, "turn_on")
    assert stoker.pit.alarm_mode is AlarmMode.NONE


async def test_off_whose_reply_is_lost_is_saved(hass, stoker, entry):
    stoker.faults.after_command = True
    stoker.faults.once(Fault.RESET)
    with fails("connection_lost"):
        await act(hass, PIT, "turn_off")
    await asyncio.sleep(10)
    assert state(hass, PIT) == "off"
    assert writes(stoker)[-1] == (Command.DB_SAVE,)


async def test_alarm_returns_after_a_lost_command(hass, stoker, entry):
    await act(hass, "select.pit_alarm_mode", "select_option", option="fire")
    await act(hass, PIT, "turn_off")
    stoker.faults.late_s = 0
    stoker.faults.once(Fault.LATE, times=2)
    stoker.faults.once(Fault.RESET)
    await act(hass, PIT, "turn_on")
    assert stoker.pit.alarm_mode is AlarmMode.NONE
    await asyncio.sleep(9)
    assert stoker.pit.alarm_mode is AlarmMode.FIRE


async def test_refused_alarm_does_not_wear_the_flash(hass, stoker, entry, caplog):
    await act(hass, "select.pit_alarm_mode", "select_option", option="fire")
    await act(hass, PIT, "turn_off")
    stoker.failing.add(Command.ALARM_MODE)
    await act(hass, PIT, "turn_on")
    await asyncio.sleep(60)
    (line,) = log_lines(caplog)
    assert (stoker.saves, "could not be restored" in line) == (1, True)
