"""Every value that a number or a thermostat offers is taken, in every unit."""

import asyncio
from contextlib import suppress

import pytest
from homeassistant.components.number.const import DEVICE_CLASS_UNITS, UNIT_CONVERTERS
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import entity_registry as er
from homeassistant.util.unit_system import METRIC_SYSTEM, US_CUSTOMARY_SYSTEM

from harness.user import act, add_hub, add_relay, add_server, add_stoker, state

pytestmark = pytest.mark.parametrize(
    "units", [METRIC_SYSTEM, US_CUSTOMARY_SYSTEM], ids=["metric", "us"]
)


@pytest.fixture(autouse=True)
async def home(hass, all_entities, units, stoker, server, hub):
    hass.config.units = units
    await add_stoker(hass, stoker)
    await add_server(hass, server)
    await add_relay(hass, await add_hub(hass, hub))


def units_of(hass, number):
    """Return the default unit as None, and those that a user can choose instead."""
    kind = state(hass, number, "device_class")
    return [None, *sorted(DEVICE_CLASS_UNITS[kind] if kind in UNIT_CONVERTERS else ())]


@pytest.mark.parametrize(("limit", "outwards"), [("min", -1), ("max", 1)])
async def test_every_number(hass, limit, outwards):
    numbers = hass.states.async_entity_ids("number")
    assert "number.lounge_frost_temperature" in numbers
    # A low limit may not pass its high one, so all go the same way together.
    for number in numbers:
        with suppress(ServiceValidationError):
            await act(hass, number, "set_value", value=state(hass, number, limit))
    for number in numbers:
        for unit in units_of(hass, number):
            options = unit and {"unit_of_measurement": unit}
            er.async_get(hass).async_update_entity_options(number, "number", options)
            await hass.async_block_till_done()
            assert unit in (None, state(hass, number, "unit_of_measurement"))
            value = state(hass, number, limit)
            await act(hass, number, "set_value", value=value)
            # Home Assistant rounds the limits of a duration outwards.
            slack = 1 if state(hass, number, "device_class") == "duration" else 0
            shown = float(state(hass, number))
            assert shown == pytest.approx(value, abs=unit and slack), (number, unit)
            with pytest.raises(ServiceValidationError):
                await act(hass, number, "set_value", value=value + outwards)


@pytest.mark.parametrize(("limit", "outwards"), [("min_temp", -1), ("max_temp", 1)])
async def test_every_thermostat(hass, limit, outwards):
    thermostats = hass.states.async_entity_ids("climate")
    assert {"climate.pit", "climate.lounge"} <= set(thermostats)
    for entity_id in thermostats:
        value = state(hass, entity_id, limit)
        await act(hass, entity_id, "set_temperature", temperature=value)
        await asyncio.sleep(1)
        if (entity_id, limit) == ("climate.pit", "min_temp"):
            assert state(hass, entity_id) == "off"  # To a Stoker, 0 C is off.
        else:
            assert state(hass, entity_id, "temperature") == value, entity_id
        with pytest.raises(ServiceValidationError):
            await act(hass, entity_id, "set_temperature", temperature=value + outwards)
