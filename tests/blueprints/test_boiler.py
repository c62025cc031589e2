"""The blueprint that switches a boiler by the heat demand."""

import asyncio

from homeassistant.setup import async_setup_component

from harness.user import (
    act,
    add_hub,
    add_relay,
    state,
    until,
)


async def test_boiler_follows_the_demand(hass, hub, use):
    boiler, demand = "input_boolean.boiler", "binary_sensor.coheat_hub_heat_demand"
    assert await async_setup_component(hass, "homeassistant", {})
    assert await async_setup_component(
        hass, "input_boolean", {"input_boolean": {"boiler": None}}
    )
    await add_relay(hass, await add_hub(hass, hub))
    await act(hass, "climate.lounge", "turn_off")
    await asyncio.sleep(10)
    await use(demand=demand, boiler=boiler)
    await act(hass, "climate.lounge", "turn_on")
    assert await until(lambda: state(hass, boiler) == "on", within=130) >= 120
    await act(hass, "climate.lounge", "turn_off")
    await until(lambda: state(hass, boiler) == "off", within=10)
    await act(hass, "climate.lounge", "turn_on")
    await until(lambda: state(hass, boiler) == "on", within=130)
    await hub.stop()
    assert await until(lambda: state(hass, boiler) == "off", within=1900) > 1790
