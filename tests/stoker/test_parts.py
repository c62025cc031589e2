"""Probes, blowers and Stokers that come and go."""

import asyncio

import pytest
from homeassistant.setup import async_setup_component
from homeassistant.util.unit_system import US_CUSTOMARY_SYSTEM

from harness.user import act, add_stoker, device_of, reload, state, states_of
from simulators.stoker import PortMode, Stoker
from tests.captures import capture
from tests.stoker.common import MANUAL, PIT


async def test_second_pit_appears_and_is_its_own(hass, stoker, all_entities, any_entry):
    kettle = stoker.add_pit("Kettle", "Fan", target=150)
    await asyncio.sleep(6)
    assert state(hass, "binary_sensor.fan_running") == "on"
    await act(hass, "climate.kettle", "set_temperature", temperature=160)
    await act(hass, PIT, "turn_off")
    assert (kettle.target, stoker.pit.target) == (160, 0)
    controller = device_of(hass, "sensor.stoker_firmware")
    assert device_of(hass, "climate.kettle").via_device_id == controller.id


async def test_unplugged_parts_are_unavailable(hass, stoker, any_entry):
    stoker.food.plugged = stoker.blower.plugged = False
    await asyncio.sleep(6)
    for _ in range(2):
        for entity_id, shown in states_of(hass, any_entry).items():
            of_a_pit = entity_id.endswith((".pit", "_lid", "_fire_dying"))
            gone = of_a_pit or ".brisket" in entity_id or ".blower" in entity_id
            assert (shown == "unavailable") == gone, entity_id
        await reload(hass, any_entry)
    stoker.food.plugged = stoker.blower.plugged = True
    await asyncio.sleep(6)
    assert "unavailable" not in states_of(hass, any_entry).values()


async def test_only_unplugged_parts_can_be_deleted(hass, stoker, entry, hass_ws_client):
    await async_setup_component(hass, "config", {})
    client = await hass_ws_client(hass)

    async def delete(entity_id):
        device = device_of(hass, entity_id)
        await client.send_json_auto_id(
            {
                "type": "config/device_registry/remove_config_entry",
                "config_entry_id": entry.entry_id,
                "device_id": device.id,
            }
        )
        return (await client.receive_json())["success"]

    brisket = "sensor.brisket_temperature"
    stoker.food.plugged = False
    await asyncio.sleep(6)
    assert [await delete(e) for e in (MANUAL, PIT, brisket)] == [False, False, True]
    await reload(hass, entry)
    assert hass.states.get(brisket) is None
    stoker.food.plugged, stoker.food.pinned = True, 60
    await asyncio.sleep(6)
    assert state(hass, brisket) == "60.0"


async def test_two_stokers_and_a_probe_that_moves(hass, stoker, entry):
    async with Stoker(wire_unit="F") as other:
        other.pit.plugged = other.food.plugged = other.blower.plugged = False
        kettle = other.add_pit("Kettle", "Fan", target=150)
        second = await add_stoker(hass, other)
        await act(hass, "climate.kettle", "set_temperature", temperature=160)
        await act(hass, PIT, "set_temperature", temperature=120)
        assert (kettle.target, stoker.pit.target) == (160, 120)
        stoker.food.plugged, other.food.plugged, other.food.pinned = False, True, 60
        await asyncio.sleep(6)
        assert state(hass, "sensor.brisket_temperature") == "unavailable"
        assert "60.0" in states_of(hass, second).values()


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("stoker2_no_probes", {"binary_sensor.500000002bee5c3a_running": "off"}),
        (
            "stoker2_probe_and_blower",
            {
                "binary_sensor.500000002bee5c3a_running": "on",
                "climate.meat_probe": "heat",
                "number.meat_probe_target": "165.0",
                "number.meat_probe_alarm_high_limit": "155.0",
                "number.meat_probe_alarm_low_limit": "32.0",
                "select.meat_probe_blower": "500000002BEE5C3A",
            },
        ),
    ],
)
async def test_documents_of_a_mock_stoker_2(hass, stoker, name, expected):
    hass.config.units = US_CUSTOMARY_SYSTEM
    stoker.port_mode, stoker.web.body = (
        PortMode.CLOSED,
        capture(f"{name}.json").read_bytes(),
    )
    states = states_of(hass, await add_stoker(hass, stoker))
    assert {entity_id: states[entity_id] for entity_id in expected} == expected
