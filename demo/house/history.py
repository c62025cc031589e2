"""What people did in the day before the demo opens. Hearth does the rest."""

import asyncio

from homeassistant.const import UnitOfTemperature
from homeassistant.core import HomeAssistant
from homeassistant.helpers.recorder import get_instance

from demo import families
from demo.api import Json
from demo.clock import CLOCK
from demo.const import BOILER, BRISKET_S, HOUR, MINUTE, PHONE, PROBE_OUT, WINDOW_OPEN
from simulators.coheat import Hub
from simulators.homecontroller import Server
from simulators.scene import Scene
from simulators.stoker import Stoker
from simulators.stoker.cooker import AMBIENT_C, Meat

from .owner import Owner

PIT = "climate.pit"
FRIDGE_C = 5.0
IDLE_POLL_S = 10 * MINUTE
RELAY_OPTIONS: dict[str, Json] = {
    "Bedroom": {
        "schedule": "schedule.bedroom",
        "window_entity": [WINDOW_OPEN],
        "window_delay": 5,
    },
    "Living room": {"schedule": "schedule.living_room"},
}


def first_scene() -> Scene:
    """Return a cold smoker, two dark strips and two cool rooms."""
    scene = Scene(Stoker(pit_c=AMBIENT_C, meat_c=FRIDGE_C), Server(), Hub())
    scene.server.add_strip()
    scene.server.add_strip()
    scene.hub.add_relay(12, 34, room_c=17.5)
    scene.hub.add_relay(56, 78, room_c=18.5)
    return scene


async def live(hass: HomeAssistant, scene: Scene) -> None:
    """Set Hearth up a day ago, and return when the clock is right."""
    owner, stoker = Owner(hass), scene.stoker
    CLOCK.hurry()
    hub_id = await families.add_coheat(owner, scene.hub, RELAY_OPTIONS)
    await owner.set_options(hub_id, boiler=BOILER, notify=[PHONE])
    stoker_id = await families.add_stoker(owner, stoker)
    await owner.set_options(stoker_id, notify=[PHONE])
    await asyncio.sleep(10)
    # Hearth still reads a pit that is on twice a minute, at a sixth of the work.
    owner.set_polling(stoker_id, False)

    await _cook(hass, stoker, "Chicken", pit_c=180, done_c=75)
    while stoker.food.temperature < stoker.food.target:  # noqa: ASYNC110
        await asyncio.sleep(MINUTE)
    await asyncio.sleep(5 * MINUTE)
    await owner.call("climate.turn_off", entity_id=PIT)
    stoker.food.fallen_out = True
    while CLOCK.behind_s > BRISKET_S + IDLE_POLL_S:
        await owner.call("homeassistant.update_entity", entity_id=PIT)
        await asyncio.sleep(IDLE_POLL_S)

    await CLOCK.until(BRISKET_S)
    await _cook(hass, stoker, "Brisket", pit_c=110, done_c=95)

    for hours_ago, trouble, minutes in ((5.5, PROBE_OUT, 10), (4, WINDOW_OPEN, 15)):
        await CLOCK.until(hours_ago * HOUR)
        await owner.call("input_boolean.turn_on", entity_id=trouble)
        await asyncio.sleep(minutes * MINUTE)
        await owner.call("input_boolean.turn_off", entity_id=trouble)

    await CLOCK.until(2.5 * HOUR)
    stoker.fire.lid_open = True
    await asyncio.sleep(MINUTE)
    stoker.fire.lid_open = False

    await CLOCK.until(3 * MINUTE)
    owner.set_polling(stoker_id, True)
    await families.add_homecontroller(owner, scene.server)
    await asyncio.sleep(MINUTE)
    await owner.call(
        "light.turn_on", entity_id="light.kitchen_strip", color_name="orange"
    )
    await CLOCK.until(0)
    await get_instance(hass).async_block_till_done()


async def _cook(
    hass: HomeAssistant, stoker: Stoker, name: str, pit_c: float, done_c: float
) -> None:
    """Put meat on, with its name and target set at the Stoker, and light the pit."""
    food = stoker.food
    food.meat, food.fallen_out = Meat(stoker.timeline, FRIDGE_C), False
    food.name, food.target = name, done_c
    await Owner(hass).call(
        "climate.set_temperature",
        entity_id=PIT,
        hvac_mode="heat",
        temperature=hass.config.units.temperature(pit_c, UnitOfTemperature.CELSIUS),
    )
