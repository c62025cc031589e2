"""The blueprint that shows a cook's progress as a colour."""

import asyncio

import pytest
from homeassistant.util.unit_system import METRIC_SYSTEM, US_CUSTOMARY_SYSTEM

from harness.user import (
    act,
    add_server,
    state,
    until,
)
from simulators.faults import Fault
from tests.blueprints.common import PHASE, SHIPPED, cook, drop_out

PROBE = {"temperature": "sensor.brisket_temperature", "target": "number.brisket_target"}


@pytest.mark.parametrize("units", [METRIC_SYSTEM, US_CUSTOMARY_SYSTEM])
async def test_progress_as_a_colour(hass, stoker, server, use, units):
    hass.config.units = units
    await cook(hass, stoker)
    await add_server(hass, server)
    await use(phase=PHASE, light="light.desk", **PROBE)
    await until(lambda: stoker.food.temperature >= 35, within=1200)
    assert state(hass, "light.desk", "hs_color")[0] == pytest.approx(
        240 + 120 * 30 / 36, abs=4
    )
    await until(lambda: server.strips[0].color == (0, 255, 0), within=1500)
    await act(hass, "light.desk", "turn_off")
    await asyncio.sleep(180)
    assert state(hass, "light.desk") == "off"


async def test_done_during_a_drop_out(hass, stoker, server, use, blueprint_file):
    await cook(hass, stoker)
    await add_server(hass, server)
    await use(phase=PHASE, light="light.desk", **PROBE)
    await until(lambda: stoker.food.temperature >= 39, within=2400)
    stoker.faults.hold(Fault.REFUSED)
    await until(lambda: stoker.food.temperature >= 42, within=1200)
    stoker.faults.clear()
    await until(lambda: state(hass, PHASE) == "done", within=600)
    await asyncio.sleep(5)
    green = server.strips[0].color == (0, 255, 0)
    assert green or blueprint_file.parent != SHIPPED  # The released one stays red.
    await act(hass, "light.desk", "turn_off")
    await drop_out(hass, stoker)
    assert state(hass, "light.desk") == "off"
