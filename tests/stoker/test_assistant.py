"""The cook assistant, on the simulator's fire and meat."""

import asyncio
from datetime import datetime

import pytest
from homeassistant.const import EVENT_STATE_CHANGED
from homeassistant.util import dt as dt_util
from homeassistant.util.unit_system import US_CUSTOMARY_SYSTEM

from harness.clock import HOUR
from harness.user import act, add_stoker, set_options, state, until
from tests.stoker.common import PIT, crash, writes

DONE, PHASE = "sensor.brisket_done_time", "sensor.brisket_cook_phase"
RATE = "sensor.brisket_rate_of_rise"
LID, DYING = "binary_sensor.pit_lid", "binary_sensor.pit_fire_dying"


@pytest.fixture
async def entry(hass, stoker):
    """Start a cook from the fridge, polled slowly so that the tests are quick."""
    stoker.food.meat.temperature = 5
    entry = await add_stoker(hass, stoker)
    await set_options(hass, entry, scan_interval=30)
    return entry


def changes_of(hass, entity_id):
    """Return a list that collects each state that an entity takes from now on."""
    states = []

    def note(event):
        if event.data["entity_id"] == entity_id:
            states.append(event.data["new_state"].state)

    hass.bus.async_listen(EVENT_STATE_CHANGED, note)
    return states


def done_time(hass):
    return datetime.fromisoformat(state(hass, DONE))


async def test_whole_cook(hass, stoker, entry):
    assert [state(hass, e) for e in (DONE, PHASE, RATE)] == [
        "unknown",
        "idle",
        "unknown",
    ]
    began = dt_util.utcnow()
    phases, times = changes_of(hass, PHASE), changes_of(hass, DONE)
    alerts = changes_of(hass, LID), changes_of(hass, DYING)
    forecasts = []
    while stoker.food.temperature < stoker.food.target:
        await asyncio.sleep(600)
        if state(hass, DONE) != "unknown":
            forecasts.append(done_time(hass))
    await asyncio.sleep(60)

    length = done_time(hass) - began
    assert (dt_util.utcnow() - done_time(hass)).total_seconds() < 720
    assert phases == ["heating", "stall", "finishing", "done"]
    later = forecasts[len(forecasts) // 5 :]
    assert sum(abs(f - done_time(hass)) / length for f in later) / len(later) < 0.2
    assert len(times) < 4 * length.total_seconds() / HOUR
    assert alerts == ([], [])


async def test_no_target_gives_only_a_rate(hass, stoker, entry):
    await act(hass, "number.brisket_target", "set_value", value=0)
    await asyncio.sleep(1200)
    assert (state(hass, DONE), state(hass, PHASE)) == ("unknown", "idle")
    assert float(state(hass, RATE)) == pytest.approx(28, abs=3)
    await act(hass, "number.brisket_target", "set_value", value=60)
    assert state(hass, PHASE) == "heating"
    assert done_time(hass) > dt_util.utcnow()


async def test_rate_in_us_units(hass, stoker):
    hass.config.units = US_CUSTOMARY_SYSTEM
    stoker.food.meat.temperature = 5
    await add_stoker(hass, stoker)
    await asyncio.sleep(1200)
    assert state(hass, RATE, "unit_of_measurement") == "°F/h"
    assert float(state(hass, RATE)) == pytest.approx(28 * 1.8, abs=5)


async def test_power_cut_in_mid_cook(hass, hass_storage, stoker, entry):
    await until(lambda: state(hass, PHASE) == "stall", within=6 * HOUR)
    await asyncio.sleep(1500)
    left = done_time(hass) - dt_util.utcnow()
    await crash(hass, hass_storage, entry, stoker)
    await asyncio.sleep(120)
    assert await hass.config_entries.async_setup(entry.entry_id)
    await asyncio.sleep(60)
    assert state(hass, PHASE) == "stall"
    assert (done_time(hass) - dt_util.utcnow()) / left == pytest.approx(1, abs=0.25)


async def test_probe_pulled_out_and_a_new_cook(hass, stoker, entry):
    await asyncio.sleep(2 * HOUR)
    first, phases = done_time(hass), changes_of(hass, PHASE)
    stoker.food.pinned = 105  # The pit's air, which is above the meat's target.
    await asyncio.sleep(120)
    stoker.food.pinned = 20
    await asyncio.sleep(1200)
    assert (state(hass, DONE), state(hass, PHASE)) == ("unknown", "idle")
    assert "done" not in phases

    stoker.food.meat.temperature, stoker.food.pinned = 5, None
    await asyncio.sleep(HOUR)
    assert state(hass, PHASE) == "heating"
    assert done_time(hass) > first


async def test_lid_and_dying_fire_only_report(hass, stoker, entry):
    await asyncio.sleep(1800)
    stoker.fire.lid_open = True
    await until(lambda: state(hass, LID) == "on", within=90)
    stoker.fire.lid_open = False
    await until(lambda: state(hass, LID) == "off", within=600)
    await asyncio.sleep(1800)
    assert state(hass, DYING) == "off"

    stoker.fire.has_fuel = False
    await until(lambda: state(hass, DYING) == "on", within=1800)
    assert state(hass, LID) == "off"
    assert writes(stoker) == []
    await act(hass, PIT, "turn_off")
    assert state(hass, DYING) == "off"


async def test_dying_fire_over_http(hass, stoker):
    stoker.port_mode = "closed"
    await add_stoker(hass, stoker)
    await asyncio.sleep(300)
    stoker.fire.has_fuel = False
    await until(lambda: state(hass, DYING) == "on", within=1800)
