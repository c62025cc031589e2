"""Control one entity of each family, and see the effect at its simulator."""

from math import isclose

from simulators.scene import Scene
from simulators.stoker.parts import to_fahrenheit

from .api import Api, until


async def _set_target(api: Api, entity_id: str, celsius: float) -> None:
    unit = (await api.ws("get_config"))["unit_system"]["temperature"]
    target = celsius if unit == "°C" else to_fahrenheit(celsius)
    await api.call("climate.set_temperature", entity_id=entity_id, temperature=target)


async def raise_the_pit(api: Api, scene: Scene) -> str:
    """Change the pit's target."""

    async def obeyed() -> bool:
        return isclose(scene.stoker.pit.target, 120, abs_tol=0.1)

    await _set_target(api, "climate.pit", 120)
    await until("the Stoker's pit target to become 120 °C", obeyed)
    return "Stoker: the pit's target is now 120 °C"


async def color_a_strip(api: Api, scene: Scene) -> str:
    """Change a strip's colour."""
    color = (0, 64, 255)

    async def obeyed() -> bool:
        return scene.server.strips[0].color == color

    await api.call(
        "light.turn_on",
        entity_id="light.kitchen_strip",
        rgb_color=color,
        brightness=255,
    )
    await until(f"the kitchen strip to show {color}", obeyed)
    return f"HomeController: the kitchen strip shows {color}"


async def heat_a_room(api: Api, scene: Scene) -> str:
    """Ask for heat in the room that was warm enough."""
    relay = scene.hub.relays[56, 78]

    async def shut() -> bool:
        return relay.wanted_valve == 0

    async def obeyed() -> bool:
        return not await shut()

    # A new relay's valve is part open until its room's temperature is known.
    await until("the living room's valve to shut", shut)
    await _set_target(api, "climate.living_room", 25)
    await until("the living room's valve to open", obeyed)
    return f"COHEAT: the living room's valve is opening to {relay.wanted_valve} %"


CONTROLS = (raise_the_pit, color_a_strip, heat_a_room)
