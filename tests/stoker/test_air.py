"""Stopping the air for a probe that has fallen out or an open lid, at its worst."""

import asyncio

import pytest

from harness.alerts import notifications
from harness.clock import HOUR
from harness.user import (
    act,
    add_stoker,
    disable_polling,
    repairs,
    set_options,
    state,
    store_key,
    until,
)
from simulators.faults import Fault
from simulators.stoker import AlarmMode
from tests.stoker.common import (
    PIT,
    STATUS,
    air_is_stopped,
    drop_out,
    minutes,
    power_cut,
    run_blower,
)

REAL = pytest.approx(107.2, abs=0.1)


async def drop_probe(stoker):
    stoker.pit.fallen_out = True
    await until(lambda: air_is_stopped(stoker), within=180)
    await asyncio.sleep(8)


async def put_back(stoker):
    stoker.pit.fallen_out = False
    await until(lambda: not air_is_stopped(stoker), within=60)
    await asyncio.sleep(15)


async def test_probe_falls_out(hass, stoker, any_entry, told):
    stoker.pit.alarm_mode, stoker.pit.target = AlarmMode.FOOD, 130
    await asyncio.sleep(6)
    await drop_probe(stoker)
    for _ in range(9):
        await minutes(1)
        assert (stoker.blower.duty, stoker.buzzing) == (0, False)
        assert stoker.fire.temperature < 150
    assert (told.kinds, state(hass, STATUS)) == (["probe_out"], "probe_out")
    assert "stopped the air" in told.messages[0]
    assert state(hass, STATUS, "air_stopped")
    assert (state(hass, PIT), state(hass, PIT, "temperature")) == ("heat", 130)
    assert state(hass, "select.pit_alarm_mode") == "food"
    await put_back(stoker)
    assert (stoker.pit.target, stoker.pit.alarm_mode) == (130, AlarmMode.FOOD)
    await minutes(5)
    assert "probe_out" not in str(notifications(hass))
    assert stoker.saves == 0


async def test_probe_in_frost_loses_its_blower_for_a_while(hass, stoker, cook):
    stoker.pit.outside_c = -15
    await drop_probe(stoker)
    await minutes(3)
    assert (stoker.blower.duty, state(hass, PIT)) == (0, "heat")
    await put_back(stoker)
    assert (stoker.pit.target, stoker.pit.blower) == (REAL, stoker.blower)


async def test_falls_out_while_lighting(hass, stoker):
    stoker.fire.temperature = 20
    await add_stoker(hass, stoker)
    await until(lambda: stoker.fire.temperature > 40, within=600)
    await drop_probe(stoker)
    assert stoker.blower.duty == 0


@pytest.mark.parametrize("mend", ["probe", "keypad"])
async def test_a_probe_that_was_never_in_the_pit(hass, stoker, told, mend):
    stoker.fire.temperature, stoker.pit.fallen_out = 20, True
    entry = await add_stoker(hass, stoker)
    await set_options(hass, entry, scan_interval=30)
    await until(lambda: air_is_stopped(stoker), within=900)
    assert (told.kinds, "short bursts" in told.messages[0]) == (["too_cold"], True)
    if mend == "keypad":
        await asyncio.sleep(10)
        stoker.pit.target = 120
        await minutes(5)
        assert stoker.pit.target == 120
        return
    await minutes(35)
    assert stoker.fire.temperature < 120
    await put_back(stoker)
    await minutes(15)
    assert (stoker.pit.target, state(hass, STATUS)) == (REAL, "ok")


async def test_probe_with_no_reading(hass, stoker, cook, told):
    stoker.pit.pinned = -2000
    await until(lambda: air_is_stopped(stoker), within=180)
    await minutes(5)
    assert told.kinds == ["probe_lost"]
    stoker.pit.pinned = None
    await until(lambda: stoker.pit.target == REAL, within=30)


async def test_with_polling_disabled(hass, stoker, cook):
    await disable_polling(hass, cook)
    await minutes(2)
    await drop_probe(stoker)
    assert stoker.blower.duty == 0


async def test_switched_off_it_only_tells(hass, stoker, cook, told):
    await act(hass, "switch.pit_stop_air_if_probe_falls_out", "turn_off")
    stoker.pit.fallen_out = True
    await minutes(10)
    assert (stoker.pit.target, told.kinds[0]) == (REAL, "probe_out")
    assert "not stopped" in told.messages[0]


@pytest.mark.parametrize("after_command", [False, True])
async def test_lost_writes(hass, hass_storage, stoker, entry, after_command):
    stoker.faults.after_command, stoker.faults.late_s = after_command, 0
    for pinned, expected in ((20, 1.125), (100, REAL)):
        stoker.pit.pinned = pinned
        stoker.faults.once(Fault.LATE, times=2)  # The polls that see it.
        stoker.faults.once(Fault.RESET)
        await asyncio.sleep(11)
        record = hass_storage[store_key(entry)]["data"][stoker.pit.id]
        assert record["hold"]["target_c"] == REAL
        await asyncio.sleep(30)
        assert (stoker.pit.target, state(hass, PIT, "temperature")) == (expected, 107.2)


async def test_power_cuts_at_either_end(hass, hass_storage, stoker, cook, told):
    await drop_probe(stoker)
    await power_cut(hass, hass_storage, cook, stoker)
    assert (air_is_stopped(stoker), state(hass, PIT, "temperature")) == (True, 107.2)
    stoker.reboot()
    assert stoker.pit.target == REAL
    await until(lambda: air_is_stopped(stoker), within=60)
    await minutes(7)
    assert told.kinds == ["probe_out"]
    await put_back(stoker)
    assert stoker.pit.target == REAL


@pytest.mark.parametrize("seconds", [120, 1200])
async def test_falls_out_unseen(hass, stoker, cook, seconds):
    await minutes(1)
    stoker.pit.fallen_out = True
    await drop_out(stoker, seconds)
    await until(lambda: air_is_stopped(stoker), within=150)


async def test_the_hold_never_reaches_flash(hass, stoker, entry):
    await drop_probe(stoker)
    await act(hass, "number.brisket_target", "set_value", value=90)
    await act(hass, PIT, "set_temperature", temperature=120)
    await asyncio.sleep(20)
    for button in ("save_settings", "restart"):
        await act(hass, f"button.stoker_{button}", "press")
        await minutes(1)
        assert stoker.flash[stoker.pit.id]["target"] == 120
        assert (air_is_stopped(stoker), state(hass, PIT, "temperature")) == (True, 120)
    assert stoker.food.target == 90
    await put_back(stoker)
    assert stoker.pit.target == 120


@pytest.mark.parametrize("target", [0, 107.25, 120])
async def test_gives_way_to_the_keypad(hass, stoker, cook, target):
    await drop_probe(stoker)
    stoker.pit.target = target
    await minutes(3)
    assert (stoker.pit.target, float(state(hass, "number.pit_target"))) == (
        target,
        pytest.approx(target, abs=0.1),
    )


async def test_off_during_a_hold_stays_off(hass, stoker, cook):
    stoker.pit.alarm_mode = AlarmMode.FOOD
    await drop_probe(stoker)
    await act(hass, PIT, "turn_off")
    stoker.pit.fallen_out = False
    await minutes(2)
    assert (stoker.pit.target, stoker.buzzing, state(hass, STATUS)) == (0, False, "off")
    await act(hass, PIT, "turn_on")
    assert (stoker.pit.target, stoker.pit.alarm_mode) == (REAL, AlarmMode.FOOD)


async def test_settings_chosen_during_a_hold(hass, stoker, cook):
    await drop_probe(stoker)
    await act(hass, "select.pit_alarm_mode", "select_option", option="food")
    assert not stoker.buzzing
    await act(hass, "select.pit_blower", "select_option", option="none")
    await minutes(1)
    assert (stoker.pit.target, stoker.pit.alarm_mode) == (REAL, AlarmMode.FOOD)


async def test_unload_lets_the_fire_die_and_says_so(hass, stoker, cook):
    await drop_probe(stoker)
    await hass.config_entries.async_unload(cook.entry_id)
    assert (air_is_stopped(stoker), repairs(hass)) == (True, ["air_left_off"])
    await asyncio.sleep(3 * HOUR)
    stoker.pit.fallen_out = False
    await hass.config_entries.async_setup(cook.entry_id)
    await minutes(1)
    assert (stoker.pit.target, repairs(hass)) == (0, [])
    assert (state(hass, PIT), state(hass, PIT, "temperature")) == ("off", 107.2)


async def test_ends_manual_mode(hass, stoker, entry, told):
    await run_blower(hass)
    await drop_probe(stoker)
    assert (stoker.manual_mode, stoker.blower.duty) == (False, 0)
    assert told.kinds == [state(hass, STATUS)] == ["manual_mode_ended"]


async def test_the_other_pit_cooks_on(hass, stoker, cook, told):
    kettle = stoker.add_pit("Kettle", "Fan", target=150, temperature=150)
    await drop_probe(stoker)
    await minutes(9)
    assert (kettle.target, state(hass, "sensor.kettle_pit_status")) == (150, "ok")
    assert told.kinds == ["probe_out"]


@pytest.mark.parametrize("switch", ["turn_off", "turn_on"])
@pytest.mark.parametrize("open_s", [60, 180, 360])
async def test_a_lid_wakes_nobody(hass, stoker, cook, told, switch, open_s):
    await act(hass, "switch.pit_stop_air_while_lid_is_open", switch)
    await minutes(5)
    stoker.fire.lid_open = True
    await asyncio.sleep(60)
    assert air_is_stopped(stoker) == (switch == "turn_on")
    assert state(hass, STATUS) == "lid_open"
    await asyncio.sleep(open_s - 60)
    stoker.fire.lid_open = False
    await minutes(20)
    assert (stoker.pit.target, state(hass, STATUS), told.kinds) == (REAL, "ok", [])


async def test_the_hold_for_a_lid_is_limited(hass, stoker, cook):
    await act(hass, "switch.pit_stop_air_if_probe_falls_out", "turn_off")
    await act(hass, "switch.pit_stop_air_while_lid_is_open", "turn_on")
    await minutes(1)
    stoker.pit.pinned = 20
    await until(lambda: air_is_stopped(stoker), within=60)
    assert await until(lambda: stoker.pit.target == REAL, within=260) > 200
