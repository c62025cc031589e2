"""The blueprint that turns the pit down when the meat is done."""

import asyncio

import pytest

from harness.user import (
    act,
    state,
    until,
)
from tests.blueprints.common import PHASE, cook, drop_out


async def test_keep_warm_waits_for_all_the_meat(hass, stoker, use):
    ribs = stoker.add_probe("Ribs", 48, meat_c=30)
    await cook(hass, stoker)
    phases = [PHASE, "sensor.ribs_cook_phase"]
    await use(pit="climate.pit", phases=phases, temperature=74)
    await until(lambda: stoker.pit.target == 74, within=4000)
    assert ribs.temperature == pytest.approx(48, abs=0.5)


async def test_keep_warm_never_turns_a_pit_up(hass, stoker, use):
    await cook(hass, stoker)
    await use(pit="climate.pit", phases=[PHASE], temperature=165)
    await until(lambda: state(hass, PHASE) == "done", within=2400)
    await asyncio.sleep(10)
    assert round(stoker.pit.target) == 107


async def test_keep_warm_acts_once_despite_a_drop_out(hass, stoker, use):
    await cook(hass, stoker)
    await use(pit="climate.pit", phases=[PHASE], temperature=74)
    await until(lambda: stoker.pit.target == 74, within=2400)
    await act(hass, "climate.pit", "set_temperature", temperature=130)
    await asyncio.sleep(30)
    await drop_out(hass, stoker)
    assert state(hass, PHASE) == "done"
    assert stoker.pit.target == 130


async def test_keep_warm_for_meat_that_got_done_in_a_drop_out(hass, stoker, use):
    await cook(hass, stoker)
    await use(pit="climate.pit", phases=[PHASE], temperature=74)
    await until(lambda: stoker.food.temperature > 40.5, within=2400)
    stoker.food.pinned = 41.2
    await drop_out(hass, stoker)
    assert stoker.pit.target == 74
