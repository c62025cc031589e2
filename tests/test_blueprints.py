"""Each blueprint, loaded from its file and set off by the simulators."""

import asyncio
import shutil
from datetime import timedelta
from pathlib import Path

import pytest
from homeassistant.components.persistent_notification import async_register_callback
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
from homeassistant.util.unit_system import METRIC_SYSTEM, US_CUSTOMARY_SYSTEM

from harness.user import (
    act,
    add_hub,
    add_relay,
    add_server,
    add_stoker,
    set_options,
    state,
    until,
)

PHASE = "sensor.brisket_cook_phase"
DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")


@pytest.fixture
def hass_config_dir(tmp_path):
    shutil.copytree(
        Path(__file__).parent.parent / "blueprints", tmp_path / "blueprints"
    )
    return str(tmp_path)


@pytest.fixture
async def use(hass, caplog):
    """Give a function that makes an automation from a blueprint."""

    async def use(name, **inputs):
        blueprint = {"path": f"hearth/{name}.yaml", "input": inputs}
        config = {"automation": {"alias": "test", "use_blueprint": blueprint}}
        assert await async_setup_component(hass, "automation", config)
        await hass.async_block_till_done()
        assert state(hass, "automation.test") == "on"

    yield use
    await act(hass, "automation.test", "turn_off")
    assert "Error" not in "".join(
        r.message for r in caplog.get_records("call") if "automation" in r.name
    )


async def cook(hass, stoker):
    """Start a cook whose meat is done in about half an hour."""
    stoker.food.meat.temperature, stoker.food.target = 30, 41
    await set_options(hass, await add_stoker(hass, stoker), scan_interval=15)


@pytest.fixture
async def told(hass, stoker, use):
    await cook(hass, stoker)
    assert await async_setup_component(hass, "persistent_notification", {})
    told = []
    async_register_callback(
        hass, lambda _, new: told.extend(n["message"] for n in new.values())
    )
    dying = "binary_sensor.pit_fire_dying"
    await use("cook_alerts", pit="climate.pit", fire_dying=dying, phases=[PHASE])
    return told


async def test_told_once_that_the_meat_is_done(hass, stoker, told):
    await until(lambda: told, within=2400)
    assert stoker.food.temperature == pytest.approx(41, abs=0.5)
    await stoker.stop()  # Switching off after the cook is no news.
    await asyncio.sleep(600)
    await stoker.start()
    await asyncio.sleep(120)
    assert told == ["Brisket is done."]


async def test_told_of_a_dying_fire_and_of_the_pit_out_of_range(stoker, told):
    await asyncio.sleep(300)
    stoker.fire.has_fuel = False
    await asyncio.sleep(1500)
    dying, out_of_range = told
    assert dying == "The fire in Pit is dying."
    assert out_of_range.startswith("Pit is out of range, at ")


async def test_not_told_while_the_pit_makes_for_a_new_target(hass, stoker, told):
    stoker.pit.pinned = 107
    await act(hass, "climate.pit", "set_temperature", temperature=150)
    await asyncio.sleep(900)
    assert not any("range" in message for message in told)


async def test_told_of_a_drop_out_but_not_of_an_unplugged_probe(stoker, told):
    await asyncio.sleep(600)
    stoker.food.plugged = False
    await asyncio.sleep(120)
    stoker.food.plugged = True
    await asyncio.sleep(120)
    assert told == []
    await stoker.stop()
    await asyncio.sleep(120)
    assert told == ["The Stoker has dropped out while Brisket is cooking."]


async def test_keep_warm_waits_for_all_the_meat(hass, stoker, use):
    ribs = stoker.add_probe("Ribs", 48, meat_c=30)
    await cook(hass, stoker)
    phases = [PHASE, "sensor.ribs_cook_phase"]
    await use("keep_warm", pit="climate.pit", phases=phases, temperature=74)
    await until(lambda: stoker.pit.target == 74, within=4000)
    assert ribs.temperature == pytest.approx(48, abs=0.5)


async def test_keep_warm_never_turns_a_pit_up(hass, stoker, use):
    await cook(hass, stoker)
    await use("keep_warm", pit="climate.pit", phases=[PHASE], temperature=165)
    await until(lambda: state(hass, PHASE) == "done", within=2400)
    await asyncio.sleep(10)
    assert round(stoker.pit.target) == 107


@pytest.mark.parametrize("units", [METRIC_SYSTEM, US_CUSTOMARY_SYSTEM])
async def test_progress_as_a_colour(hass, stoker, server, use, units):
    hass.config.units = units
    await cook(hass, stoker)
    await add_server(hass, server)
    probe = {
        "temperature": "sensor.brisket_temperature",
        "target": "number.brisket_target",
    }
    await use("cook_progress_light", phase=PHASE, light="light.desk", **probe)
    await until(lambda: stoker.food.temperature >= 35, within=1200)
    assert state(hass, "light.desk", "hs_color")[0] == pytest.approx(
        240 + 120 * 30 / 36, abs=4
    )
    await until(lambda: server.strips[0].color == (0, 255, 0), within=1500)
    await act(hass, "light.desk", "turn_off")
    await asyncio.sleep(180)
    assert state(hass, "light.desk") == "off"


# The schedule helper keeps its timer.
@pytest.mark.parametrize("expected_lingering_timers", [True])
async def test_room_follows_a_schedule(hass, hub, use):
    await add_relay(hass, await add_hub(hass, hub))
    hub.relays[12, 34].pinned_room = 19
    start = (dt_util.now() + timedelta(hours=2)).hour
    hour = [{"from": f"{start:02}:00:00", "to": f"{start:02}:50:00"}]
    schedule = {"warm": {"name": "Warm", **dict.fromkeys(DAYS, hour)}}
    assert await async_setup_component(hass, "schedule", {"schedule": schedule})
    await use("room_schedule", room="climate.lounge", schedule="schedule.warm")

    for preset, is_open in (("comfort", True), ("eco", False)):
        await until(
            lambda p=preset: state(hass, "climate.lounge", "preset_mode") == p, 3 * 3600
        )
        await asyncio.sleep(10)
        assert (hub.relays[12, 34].wanted_valve > 0) is is_open


async def test_boiler_follows_the_demand(hass, hub, use):
    boiler, demand = "input_boolean.boiler", "binary_sensor.coheat_hub_heat_demand"
    assert await async_setup_component(hass, "homeassistant", {})
    assert await async_setup_component(
        hass, "input_boolean", {"input_boolean": {"boiler": None}}
    )
    await add_relay(hass, await add_hub(hass, hub))
    await act(hass, "climate.lounge", "turn_off")
    await asyncio.sleep(10)
    await use("boiler", demand=demand, boiler=boiler)
    await act(hass, "climate.lounge", "turn_on")
    assert await until(lambda: state(hass, boiler) == "on", within=130) >= 120
    await act(hass, "climate.lounge", "turn_off")
    await until(lambda: state(hass, boiler) == "off", within=10)
    await act(hass, "climate.lounge", "turn_on")
    await until(lambda: state(hass, boiler) == "on", within=130)
    await hub.stop()
    assert await until(lambda: state(hass, boiler) == "off", within=1900) > 1790


async def drop_out(hass, stoker, seconds=10):
    """Lose the Stoker for just long enough to show, and then some."""
    await stoker.stop()
    await until(lambda: state(hass, PHASE) == "unavailable", within=60)
    await asyncio.sleep(seconds)
    await stoker.start()
    await until(lambda: state(hass, PHASE) != "unavailable", within=60)
    await asyncio.sleep(1)


async def test_told_of_meat_that_got_done_in_a_drop_out(hass, stoker, told):
    await until(lambda: stoker.food.temperature > 40.7, within=2400)
    stoker.food.pinned = stoker.food.temperature
    await stoker.stop()
    stoker.food.pinned = 41.2
    await until(lambda: state(hass, PHASE) == "unavailable", within=60)
    await stoker.start()
    await asyncio.sleep(120)
    assert state(hass, PHASE) == "done"
    assert told == ["Brisket is done."]


async def test_told_of_the_range_despite_a_drop_out(hass, stoker, told):
    stoker.food.target = 90
    await asyncio.sleep(600)
    stoker.pit.pinned = 180
    await asyncio.sleep(300)
    await drop_out(hass, stoker)
    await asyncio.sleep(900)
    assert any("out of range" in message for message in told)


async def test_keep_warm_acts_once_despite_a_drop_out(hass, stoker, use):
    await cook(hass, stoker)
    await use("keep_warm", pit="climate.pit", phases=[PHASE], temperature=74)
    await until(lambda: stoker.pit.target == 74, within=2400)
    await act(hass, "climate.pit", "set_temperature", temperature=130)
    await asyncio.sleep(30)
    await drop_out(hass, stoker)
    assert state(hass, PHASE) == "done"
    assert stoker.pit.target == 130


async def test_keep_warm_for_meat_that_got_done_in_a_drop_out(hass, stoker, use):
    await cook(hass, stoker)
    await use("keep_warm", pit="climate.pit", phases=[PHASE], temperature=74)
    await until(lambda: stoker.food.temperature > 40.5, within=2400)
    stoker.food.pinned = 41.2
    await drop_out(hass, stoker)
    assert stoker.pit.target == 74


# The schedule helper keeps its timer.
@pytest.mark.parametrize("expected_lingering_timers", [True])
async def test_schedule_leaves_a_boost_after_a_drop_out(hass, hub, use):
    entry = await add_hub(hass, hub)
    await add_relay(hass, entry)
    schedule = {"schedule": {"warm": {"name": "Warm"}}}
    assert await async_setup_component(hass, "schedule", schedule)
    await use("room_schedule", room="climate.lounge", schedule="schedule.warm")
    await act(hass, "climate.lounge", "set_preset_mode", preset_mode="boost")
    await hass.config_entries.async_reload(entry.entry_id)
    await asyncio.sleep(20)
    assert state(hass, "climate.lounge", "preset_mode") == "boost"
    await asyncio.sleep(1800)
    assert state(hass, "climate.lounge", "preset_mode") == "eco"
