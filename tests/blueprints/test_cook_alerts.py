"""The blueprint that tells the cook of the meat, the fire and drop-outs."""

import asyncio

import pytest
from homeassistant.components.persistent_notification import async_register_callback
from homeassistant.setup import async_setup_component

from harness.user import (
    act,
    state,
    until,
)
from tests.blueprints.common import PHASE, cook, drop_out


@pytest.fixture
async def told(hass, stoker, use):
    await cook(hass, stoker)
    assert await async_setup_component(hass, "persistent_notification", {})
    told = []
    async_register_callback(
        hass,
        lambda _, new: told.extend(
            n["message"] for key, n in new.items() if not key.startswith("hearth_")
        ),
    )
    dying = "binary_sensor.pit_fire_dying"
    await use(pit="climate.pit", fire_dying=dying, phases=[PHASE])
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
