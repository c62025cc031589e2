"""The hub's command line, and its link going and coming back."""

import asyncio
import json

import pytest
from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from pytest_homeassistant_custom_component.components.diagnostics import (
    get_diagnostics_for_config_entry,
)

from harness.clock import HOUR
from harness.user import act, available_entities, log_lines, state, states_of, until
from simulators.faults import Fault
from tests.coheat.common import BOOST, CLIMATE, DEMAND, VALVE, do


async def test_commands_land_in_prompts_and_the_hub_is_left_asleep(hub, lounge):
    asleep = 0
    for _ in range(500):
        await asyncio.sleep(7)
        asleep += not hub.awake
    assert asleep > 450
    assert {command.line[:6] for command in hub.commands} == {"+", "E", "+CC1 ?"}
    assert hub.dropped_commands == 0


@pytest.mark.parametrize("lead_s", [0.01, -0.005])
async def test_short_prompt_of_a_sleeping_hub(hass, hub, lounge, lead_s):
    """The prompt comes just before a change, or just after the byte that wakes."""
    await asyncio.sleep(5)
    loop = asyncio.get_running_loop()
    loop.call_later(0.1 - lead_s, hub.short_prompt)
    await asyncio.sleep(0.1)
    await act(hass, CLIMATE, "turn_off")
    await until(lambda: lounge.wanted_valve == 0, within=4.2)


@pytest.mark.parametrize(
    "fault", [Fault.REBOOT, Fault.SILENT, Fault.HALF_SENT, Fault.DOUBLED, Fault.UNASKED]
)
async def test_trouble_in_mid_command_is_ridden_out(hass, hub, lounge, caplog, fault):
    await asyncio.sleep(5)
    hub.faults.once(fault)
    await act(hass, CLIMATE, "turn_off")
    await until(lambda: state(hass, VALVE) == "0", within=15)
    assert (hub.faults.struck, lounge.valve, log_lines(caplog)) == (1, 0, [])


async def test_poll_that_did_not_go_out_is_sent_again_at_once(hass, hub, lounge):
    hub.tx_failures, hub.error_rate = 2, 1
    await act(hass, CLIMATE, "turn_off")
    await until(lambda: state(hass, VALVE) == "0", within=8)
    assert state(hass, "sensor.lounge_reply_rate") == "100"


async def test_hub_that_will_not_send_is_lost_once(hass, hub, lounge, caplog):
    hub.tx_failures = 10_000
    await act(hass, CLIMATE, "turn_off")
    await asyncio.sleep(600)
    assert (state(hass, CLIMATE), len(log_lines(caplog))) == ("unavailable", 1)
    hub.tx_failures = 0
    await until(lambda: state(hass, VALVE) == "0", within=60)
    assert len(log_lines(caplog)) == 2


@pytest.mark.parametrize("fault", [Fault.SILENT, Fault.REFUSED])
async def test_lost_gateway(hass, hub, entry, lounge, caplog, fault):
    hub.faults.hold(fault)
    await until(lambda: state(hass, DEMAND) == "unavailable", within=75)
    await asyncio.sleep(HOUR / 2)
    assert not available_entities(hass, entry)
    hub.faults.clear()
    await until(lambda: state(hass, VALVE) == "100", within=60)
    assert "unavailable" not in states_of(hass, entry).values()
    assert len(log_lines(caplog)) == 2


async def test_action_during_shutdown_is_kept(hass, hub, entry, lounge):
    hass.bus.async_fire(EVENT_HOMEASSISTANT_STOP)
    await asyncio.sleep(1)
    await do(hass, BOOST, "turn_on")
    assert hub.connections == 0
    await hass.config_entries.async_reload(entry.entry_id)
    assert state(hass, BOOST) == "on"


async def test_diagnostics(hass, hass_client, hub, entry, lounge):
    report = await get_diagnostics_for_config_entry(hass, hass_client, entry)
    lines = report["parts"]["hub"]["recent_lines"]
    assert ">+CC1 ? 12 34 100 0 1 1" in lines
    assert any(line.startswith("+CC1 * 12 34") for line in lines)
    (subentry_id,) = entry.subentries
    assert report["parts"][subentry_id]["confirmed_valve"] == 100
    assert hub.url not in json.dumps(report)
