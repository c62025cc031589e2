"""Every command, reached from an entity or an action; and what is refused."""

import asyncio
import math

import pytest
from aiohttp.test_utils import unused_port
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import entity_registry as er

from custom_components.hearth.diagnostics import async_get_config_entry_diagnostics
from harness.user import (
    act,
    add_stoker,
    device_of,
    fails,
    refused,
    repairs,
    state,
    until,
)
from simulators.faults import Fault
from simulators.stoker import AlarmMode, Command, PortMode
from tests.stoker.common import LOCK, MANUAL, PIT, RUN, run_blower, writes

RESTART = "button.stoker_restart"


async def call(hass, entry, action, port):
    data = {"config_entry_id": entry.entry_id, "port": port}
    await hass.services.async_call("hearth", action, data, blocking=True)


async def test_risky_and_rare_entities_start_disabled(hass, stoker):
    await add_stoker(hass, stoker)
    assert {
        e.entity_id for e in er.async_get(hass).entities.values() if e.disabled
    } == {
        MANUAL,
        RUN,
        LOCK,
        RESTART,
        "binary_sensor.blower_running",
        "button.stoker_save_settings",
        "number.blower_minimum_duty",
        "number.blower_maximum_duty",
        "number.blower_time_slice",
        "sensor.stoker_protocol_version",
    }


async def test_probe_settings(hass, stoker, any_entry):
    food = stoker.food
    await act(hass, "number.brisket_alarm_high_limit", "set_value", value=99)
    await act(hass, "number.brisket_alarm_low_limit", "set_value", value=60)
    await act(hass, "select.brisket_alarm_mode", "select_option", option="fire")
    await act(hass, "text.brisket_name", "set_value", value=" Sixteen letters! ")
    await act(hass, "text.blower_name", "set_value", value="Fan")
    assert (food.low, food.high) == pytest.approx((60, 99), abs=0.07)
    assert (food.alarm_mode, food.name) == (AlarmMode.FIRE, "Sixteen letters!")
    assert state(hass, "number.brisket_alarm_high_limit") == "99.0"
    assert state(hass, "number.brisket_alarm_low_limit") == "60.0"
    assert state(hass, "select.brisket_alarm_mode") == "fire"
    assert device_of(hass, "text.brisket_name").name == "Sixteen letters!"
    assert stoker.blower.name == state(hass, "select.pit_blower") == "Fan"
    assert state(hass, "sensor.stoker_firmware") == "2.6.0.226"


async def test_blower_moves_to_another_probe(hass, stoker, any_entry):
    await act(hass, "select.brisket_blower", "select_option", option="Blower")
    await hass.async_block_till_done()
    assert stoker.food.blower is stoker.blower
    assert (state(hass, "climate.brisket"), state(hass, PIT)) == ("heat", "unavailable")
    await act(hass, "select.brisket_blower", "select_option", option="none")
    assert stoker.food.blower is None


async def test_blowers_of_one_name_can_be_told_apart(hass, stoker, entry):
    twin = stoker.add_blower("Blower")
    await asyncio.sleep(6)
    await act(hass, "select.pit_blower", "select_option", option=f"Blower ({twin.id})")
    assert stoker.pit.blower is twin


async def test_alarm(hass, stoker, entry):
    food = stoker.food
    for food.alarm_mode, food.low, food.high, food.pinned, expected in (
        (AlarmMode.NONE, 60, 80, 99, "off"),
        (AlarmMode.FOOD, 60, 80, 94.8, "off"),
        (AlarmMode.FOOD, 60, 80, 95, "on"),
        (AlarmMode.FIRE, 60, 80, 59.8, "on"),
        (AlarmMode.FIRE, 60, 80, 60, "off"),
        (AlarmMode.FIRE, 60, 80, 80, "off"),
        (AlarmMode.FIRE, 60, 80, 80.2, "on"),
        (AlarmMode.FIRE, 0, 0, 80, "off"),
        (AlarmMode.FIRE, 0, 80, -5, "off"),
        (7, 60, 80, 99, "unknown"),
    ):
        await asyncio.sleep(6)
        assert state(hass, "binary_sensor.brisket_alarm") == expected
        shown = float(state(hass, "sensor.brisket_temperature"))
        assert shown == pytest.approx(food.pinned, abs=0.07)


async def test_blower_settings(hass, stoker, entry):
    await asyncio.gather(
        act(hass, "number.blower_minimum_duty", "set_value", value=20),
        act(hass, "number.blower_maximum_duty", "set_value", value=70),
        act(hass, "number.blower_time_slice", "set_value", value=30),
    )
    blower = stoker.blower
    assert (blower.min_duty, blower.max_duty, blower.time_slice) == (20, 70, 30)
    stoker.pit.pinned = 20
    await asyncio.sleep(6)
    assert state(hass, "sensor.blower_duty_cycle") == "70"
    assert state(hass, "number.blower_minimum_duty") == "20"
    assert state(hass, "number.blower_time_slice") == "30"


async def test_bad_probe_settings_are_never_sent(hass, stoker, any_entry):
    await act(hass, "number.pit_alarm_high_limit", "set_value", value=130)
    await act(hass, "number.pit_alarm_low_limit", "set_value", value=90)
    await asyncio.sleep(10)
    stoker.commands.clear()
    stoker.web.requests.clear()
    for value in (-1, 261, math.nan, math.inf):
        with pytest.raises(ServiceValidationError):
            await act(hass, PIT, "set_temperature", temperature=value)
        for number in ("target", "alarm_low_limit", "alarm_high_limit"):
            with pytest.raises(ServiceValidationError):
                await act(hass, f"number.pit_{number}", "set_value", value=value)
    for limit, value in (("low", 131), ("high", 89)):
        with refused("low_above_high"):
            await act(hass, f"number.pit_alarm_{limit}_limit", "set_value", value=value)
    for name in ("", " ", "x" * 17, "Rôti", "a\nb"):
        with refused("invalid_name"):
            await act(hass, "text.pit_name", "set_value", value=name)
    await asyncio.sleep(10)
    assert writes(stoker) == []
    assert "POST" not in [request.method for request in stoker.web.requests]


async def test_bad_duty_limits_are_never_sent(hass, stoker, entry):
    stoker.blower.min_duty, stoker.blower.max_duty = 30, 60
    await asyncio.sleep(6)
    for limit, value in (("minimum", 70), ("maximum", 20), ("minimum", 15)):
        with refused("invalid_duty_limits"):
            await act(hass, f"number.blower_{limit}_duty", "set_value", value=value)
    for number in ("minimum_duty", "maximum_duty", "time_slice"):
        with refused("out_of_range"):
            await act(hass, f"number.blower_{number}", "set_value", value=math.nan)
    assert writes(stoker) == []


async def test_failure_carries_the_stokers_code_and_text(hass, stoker, entry):
    stoker.failing.add(Command.NAME_CHANGE)
    with fails("command_failed") as caught:
        await act(hass, "text.pit_name", "set_value", value="Kettle")
    assert "code 7: simulated failure" in str(caught.value)
    stoker.failing.add(Command.GET_ERROR_CODE)
    stoker.failed_body = False
    with fails("command_failed") as caught:
        await act(hass, "text.pit_name", "set_value", value="Kettle")
    assert "code ?" in str(caught.value)


async def test_http_failures(hass, stoker):
    stoker.port_mode = PortMode.TEXT
    entry = await add_stoker(hass, stoker)
    with refused("binary_only"):
        await call(hass, entry, "set_http_port", 8080)
    stoker.web.post_enabled = False
    with fails("command_failed") as caught:
        await act(hass, PIT, "turn_off")
    assert "code 400" in str(caught.value)
    assert state(hass, PIT) == "heat"


async def test_lock_ends_with_the_connection(hass, stoker, entry):
    for action, shown in (("turn_on", "on"), ("turn_off", "off"), ("turn_on", "on")):
        await act(hass, LOCK, action)
        await asyncio.sleep(6)
        assert (state(hass, LOCK), stoker.locked) == (shown, shown == "on")
    stoker.drop_connections()
    await asyncio.sleep(9)
    assert (state(hass, LOCK), stoker.locked) == ("off", False)


@pytest.mark.parametrize("replies", [True, False])
async def test_restart_loses_nothing(hass, stoker, entry, replies):
    stoker.reboot_replies = replies
    await act(hass, PIT, "set_temperature", temperature=120)
    await run_blower(hass)
    await act(hass, RESTART, "press")
    assert (Command.SET_MANUAL_MODE, False) in writes(stoker)
    await asyncio.sleep(60)
    assert (stoker.reboots, state(hass, PIT, "temperature")) == (1, 120)
    assert repairs(hass) == []


async def test_restart_of_a_silent_stoker_fails(hass, stoker, entry):
    stoker.faults.hold(Fault.SILENT)
    with fails("no_answer"):
        await act(hass, RESTART, "press")


async def test_save_button(hass, stoker, entry):
    await act(hass, "button.stoker_save_settings", "press")
    assert stoker.saves == 1


async def test_versions_outlast_a_lost_reply(hass, stoker, entry):
    assert state(hass, "sensor.stoker_protocol_version") == "1.0.0.0"
    stoker.faults.hold(Fault.REFUSED)
    await until(lambda: state(hass, PIT) == "unavailable", within=60)
    stoker.firmware = (2, 7, 0, 1)
    stoker.faults.clear()
    stoker.faults.once(Fault.DOUBLED)
    stoker.faults.once(Fault.RESET)
    await asyncio.sleep(40)
    assert device_of(hass, MANUAL).sw_version == "2.7.0.1"


async def test_http_port(hass, stoker, entry):
    with refused("port_in_use"):
        await call(hass, entry, "set_http_port", stoker.port)
    await call(hass, entry, "set_http_port", port := unused_port())
    await asyncio.sleep(10)
    assert (stoker.http_port, entry.data["http_port"], stoker.saves) == (port, port, 1)
    assert device_of(hass, MANUAL).configuration_url == f"http://127.0.0.1:{port}"


async def test_temperature_output(hass, stoker, entry):
    with refused("port_in_use"):
        await call(hass, entry, "enable_temperature_output", stoker.http_port)
    await call(hass, entry, "enable_temperature_output", port := unused_port())
    assert stoker.temperature_output_port == port


async def test_diagnostics(hass, stoker, entry):
    report = await async_get_config_entry_diagnostics(hass, entry)
    assert stoker.host not in str(report)
    assert report["parts"]["controller"]["firmware"] == "2.6.0.226"
    assert report["parts"][stoker.pit.id]["reading"]["blower_id"] == stoker.blower.id
