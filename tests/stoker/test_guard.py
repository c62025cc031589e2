"""A pit's status, and what the cook is told."""

import asyncio

import pytest
from homeassistant.helpers import entity_registry as er
from homeassistant.util.unit_system import US_CUSTOMARY_SYSTEM

from harness.alerts import add_phone, notifications
from harness.clock import DAY, HOUR
from harness.user import (
    act,
    add_stoker,
    reload,
    repairs,
    set_options,
    start_reconfigure,
    state,
    states_of,
    stoker_address,
    submit,
    until,
)
from simulators.faults import Fault
from tests.stoker.common import PIT, STATUS, drop_out, minutes, power_cut

PHASE = "sensor.brisket_cook_phase"


def nearly_cook(stoker):
    stoker.food.meat.temperature, stoker.food.meat.moisture = 55, 0
    stoker.food.target = 59


@pytest.mark.parametrize(
    ("part", "attribute", "value", "kind", "status"),
    [
        ("fire", "draught", 0.4, "too_hot", "too_hot"),
        ("fire", "has_fuel", False, "fire_dying", "fire_dying"),
        ("pit", "plugged", False, "probe_lost", "probe_lost"),
        ("blower", "plugged", False, "blower_lost", "blower_lost"),
        ("food", "plugged", False, "probe_lost", "ok"),
        ("food", "pinned", 22, "probe_lost", "ok"),
    ],
)
async def test_one_cause_is_one_alert(
    hass, hass_storage, stoker, cook, told, part, attribute, value, kind, status
):
    await minutes(12)
    part = getattr(stoker, part)
    before = getattr(part, attribute)
    setattr(part, attribute, value)
    await minutes(2)
    await power_cut(hass, hass_storage, cook, stoker)
    await drop_out(stoker, 60)
    await minutes(10 if kind == "fire_dying" else 6)
    assert (told.kinds, state(hass, STATUS)) == ([kind], status)
    await power_cut(hass, hass_storage, cook, stoker)
    await minutes(15)
    assert told.kinds == [kind]
    setattr(part, attribute, before)
    await minutes(30)
    assert state(hass, STATUS) == "ok"
    assert all(key.endswith("pit_ready") for key in notifications(hass))


async def test_turned_down_and_then_a_flare_up(hass, stoker, cook, told):
    await act(hass, PIT, "set_temperature", temperature=135)
    await minutes(10)
    await act(hass, PIT, "set_temperature", temperature=107)
    stoker.pit.pinned = 134
    await minutes(10)
    assert told.kinds == []
    stoker.pit.pinned = 300
    await minutes(2)
    assert told.kinds == ["too_hot"]


async def test_found_hot_is_repeated_until_acknowledged(hass, stoker):
    hass.config.units, stoker.pit.pinned = US_CUSTOMARY_SYSTEM, 250
    phone = await add_phone(hass)
    entry = await add_stoker(hass, stoker)
    await set_options(hass, entry, notify=["notify.phone"], scan_interval=30)
    await minutes(13)
    await act(hass, "button.stoker_acknowledge", "press")
    await minutes(15)
    assert len(phone.messages) == 2
    assert "Pit is too hot: 482 °F, for a target of 225 °F" in phone.messages[0]


async def test_the_band_is_a_setting(hass, stoker, cook, told):
    await act(hass, "number.pit_allowed_band", "set_value", value=30)
    stoker.pit.pinned = 130
    await reload(hass, cook)
    await minutes(10)
    assert told.kinds == []
    await act(hass, "number.pit_allowed_band", "set_value", value=10)
    await minutes(9)
    assert told.kinds == ["too_hot"]


async def test_never_catches_and_is_then_lit(hass, stoker, told):
    stoker.fire.temperature, stoker.fire.has_fuel = 20, False
    await set_options(hass, await add_stoker(hass, stoker), scan_interval=30)
    await minutes(11)
    assert state(hass, STATUS) == "lighting"
    await minutes(6)
    assert (told.kinds, state(hass, STATUS)) == (["too_cold"], "too_cold")
    stoker.fire.has_fuel = True
    await minutes(15)
    assert (told.kinds, state(hass, STATUS)) == (["too_cold", "pit_ready"], "ok")


async def test_gone_for_good_is_told_once(hass, stoker):
    stoker.food.plugged = False
    phone = await add_phone(hass)
    entry = await add_stoker(hass, stoker)
    await set_options(hass, entry, notify=["notify.phone"])
    stoker.faults.hold(Fault.REFUSED)
    await until(lambda: state(hass, STATUS) == "offline", within=600)
    await reload(hass, entry)
    await asyncio.sleep(HOUR)
    assert (len(phone.messages), state(hass, STATUS)) == (1, "offline")
    await asyncio.sleep(12 * HOUR)
    assert (state(hass, STATUS), notifications(hass)) == ("off", {})


@pytest.mark.parametrize(
    ("target", "pinned", "kinds"),
    [(30, 28, ["offline"]), (107, None, ["offline"]), (107, 20, [])],
)
async def test_a_cool_pit_is_missed_if_it_has_a_fire(
    hass, stoker, told, target, pinned, kinds
):
    stoker.pit.target, stoker.fire.temperature = target, 20
    stoker.pit.pinned = pinned
    await add_stoker(hass, stoker)
    await asyncio.sleep(90)
    stoker.faults.hold(Fault.REFUSED)
    await minutes(10)
    assert told.kinds == kinds


async def test_done_in_a_restart_then_the_plug_then_next_week(
    hass, hass_storage, stoker, cook, told
):
    nearly_cook(stoker)
    await minutes(1)
    await power_cut(hass, hass_storage, cook, stoker, 1200)
    await minutes(2)
    await power_cut(hass, hass_storage, cook, stoker)
    stoker.food.fallen_out = True  # It is served.
    await minutes(15)
    stoker.faults.hold(Fault.REFUSED)
    await minutes(20)
    assert (told.kinds, state(hass, STATUS)) == (["done"], "off")

    await hass.config_entries.async_unload(cook.entry_id)
    await asyncio.sleep(DAY)
    stoker.fire.temperature, stoker.food.meat.temperature = 20, 45
    stoker.food.fallen_out = False
    await asyncio.sleep(200)
    stoker.fire.temperature = 20
    stoker.faults.clear()
    await hass.config_entries.async_setup(cook.entry_id)
    await minutes(70)
    assert told.kinds == ["done", "pit_ready", "nearly_done", "done"]


@pytest.mark.parametrize("pit_c", [90, 107, 135])
@pytest.mark.parametrize("preheating", [False, True])
async def test_a_probe_in_the_air_is_not_done(hass, stoker, told, pit_c, preheating):
    stoker.pit.target, stoker.food.target = pit_c, 74
    stoker.fire.temperature = 20 if preheating else pit_c
    stoker.food.meat.temperature = 20 if preheating else 62
    stoker.food.on_grate = preheating
    await set_options(hass, await add_stoker(hass, stoker), scan_interval=15)
    await act(hass, "switch.pit_keep_warm", "turn_on")
    await minutes(5)
    stoker.food.on_grate = True
    for _ in range(60):
        await asyncio.sleep(15)
        assert state(hass, PHASE) != "done"
    stoker.food.on_grate = False
    await minutes(5)
    assert (set(told.kinds) - {"pit_ready"}, stoker.pit.target) == (set(), pit_c)
    stoker.food.target = 20 if preheating else 60
    await minutes(2)
    assert told.kinds[-1] == state(hass, PHASE) == "done"


async def test_a_higher_target_is_told_again(hass, stoker, cook, told):
    nearly_cook(stoker)
    await minutes(20)
    await act(hass, "number.brisket_target", "set_value", value=65)
    await minutes(3)
    times = [
        state(hass, f"sensor.brisket_{e}done_time")
        for e in ("earliest_", "", "latest_")
    ]
    assert times == sorted(times)
    assert "unknown" not in times
    stoker.food.target = 62
    await minutes(15)
    assert told.kinds.count("done") == 2


@pytest.mark.parametrize("error_c", [23, -23, 1300])
async def test_one_wrong_reading(hass, stoker, entry, told, error_c):
    stoker.pit.pinned, stoker.food.pinned = 107, 80
    await act(hass, "select.brisket_alarm_mode", "select_option", option="food")
    await minutes(3)
    stoker.pit.pinned, stoker.food.pinned = 107 + error_c, 80 + error_c
    streams = stoker.streams
    await until(lambda: stoker.streams > streams, within=10)
    stoker.pit.pinned, stoker.food.pinned = 107, 80
    for _ in range(30):
        assert state(hass, "binary_sensor.pit_lid") == "off"
        assert state(hass, "binary_sensor.brisket_alarm") == "off"
        assert (state(hass, STATUS), told.kinds) == ("ok", [])
        await asyncio.sleep(3)
    assert state(hass, "binary_sensor.brisket_alarm", "alarm_mode") == "food"


async def test_a_blower_lent_and_given_back(hass, stoker, cook):
    before = set(er.async_get(hass).entities)
    for probe in ("brisket", "pit"):
        await act(hass, f"select.{probe}_blower", "select_option", option="Blower")
        await minutes(1)
        assert state(hass, STATUS) != "unavailable"
    assert set(er.async_get(hass).entities) == before
    await act(hass, "select.brisket_blower", "select_option", option="Blower")
    await minutes(62)
    assert "unavailable" not in states_of(hass, cook).values()
    assert hass.states.async_entity_ids("climate") == ["climate.brisket"]


@pytest.mark.parametrize("ours", [True, False])
async def test_a_corrected_unit(hass, stoker, ours):
    async def choose(unit):
        form = await submit(hass, await start_reconfigure(hass, entry), address)
        await submit(hass, form, {"unit": unit})
        await asyncio.sleep(20)

    stoker.http_enabled, address = False, stoker_address(stoker)
    entry = await add_stoker(hass, stoker)
    await choose("fahrenheit")
    await act(hass, PIT, "set_temperature", temperature=107)
    assert stoker.pit.target == pytest.approx(225, abs=0.5)
    if not ours:
        stoker.pit.target = 110
        await asyncio.sleep(6)
    await choose("celsius")
    expected = (0, ["unit_corrected"]) if ours else (110, [])
    assert (stoker.pit.target, repairs(hass)) == expected
    await act(hass, PIT, "turn_on")
    assert stoker.pit.target <= 110
