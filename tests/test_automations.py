"""Triggers and conditions fire when they should, and are offered where they apply."""

import asyncio

import pytest
from homeassistant.components import climate, light
from homeassistant.components.websocket_api.automation import (
    async_get_conditions_for_target,
    async_get_services_for_target,
    async_get_triggers_for_target,
)
from homeassistant.helpers import condition as conditions
from homeassistant.helpers import config_validation as cv
from homeassistant.setup import async_setup_component
from homeassistant.util.yaml import load_yaml
from pytest_homeassistant_custom_component.common import async_capture_events

from custom_components.hearth.condition import CONDITIONS
from custom_components.hearth.trigger import TRIGGERS
from harness.clock import HOUR, MINUTE
from harness.user import (
    act,
    add_hub,
    add_relay,
    add_server,
    add_stoker,
    device_of,
    reload,
    set_options,
    state,
    until,
)
from simulators.faults import Fault
from tests.test_metadata import HEARTH, ICONS, TEXTS

MEAT, PIT, ROOM = "sensor.brisket_cook_phase", "climate.pit", "climate.lounge"
STOKER, HUB = "event.stoker_alert", "event.coheat_hub_alert"


def device(hass, entity_id):
    return {"device_id": [device_of(hass, entity_id).id]}


async def automate(hass, **triggers):
    """Make an automation of each (trigger, entity, options), and list their runs."""
    events = async_capture_events(hass, "ran")
    automations = [
        {
            "alias": alias,
            "triggers": {
                "trigger": f"hearth.{name}",
                "target": device(hass, entity_id),
                "options": options,
            },
            "actions": {"event": "ran", "event_data": {"alias": alias}},
        }
        for alias, (name, entity_id, options) in triggers.items()
    ]
    assert await async_setup_component(hass, "automation", {"automation": automations})
    await hass.async_block_till_done()
    assert {state(hass, f"automation.{alias}") for alias in triggers} == {"on"}
    return lambda: [event.data["alias"] for event in events]


async def holds(hass, name, entity_id, **options):
    config = {"condition": f"hearth.{name}", "target": device(hass, entity_id)}
    config = cv.CONDITION_SCHEMA(config | {"options": options})
    config = await conditions.async_validate_condition_config(hass, config)
    checker = await conditions.async_from_config(hass, config)
    try:
        return checker.async_check()
    finally:
        checker.async_unload()


@pytest.fixture
async def cook(hass, stoker):
    stoker.food.meat.temperature, stoker.food.target = 45, 55
    entry = await add_stoker(hass, stoker)
    await set_options(hass, entry, scan_interval=30)
    return entry


async def test_meat_that_finishes_unseen_is_done_once(hass, stoker, cook):
    stoker.add_probe("Ribs")
    await asyncio.sleep(MINUTE)
    ran = await automate(
        hass,
        nearly=("meat_nearly_done", MEAT, {}),
        done=("meat_done", MEAT, {}),
        ribs=("meat_done", "sensor.ribs_cook_phase", {}),
    )
    assert not await holds(hass, "meat_is_nearly_done", MEAT)
    await until(ran, within=2 * HOUR)
    assert await holds(hass, "meat_is_nearly_done", MEAT)
    assert not await holds(hass, "meat_is_done", MEAT)
    await hass.config_entries.async_unload(cook.entry_id)
    await until(lambda: stoker.food.temperature > 56, within=2 * HOUR)
    for _ in range(2):
        await reload(hass, cook)
        await asyncio.sleep(5 * MINUTE)
    assert ran() == ["nearly", "done"]
    assert await holds(hass, "meat_is_done", MEAT)


async def test_stall(hass, stoker):
    stoker.food.pinned, stoker.food.target = 62, 95
    await set_options(hass, await add_stoker(hass, stoker), scan_interval=30)
    ran = await automate(hass, stall=("meat_stalled", MEAT, {}))
    for _ in range(30):
        stoker.food.pinned += 0.2
        await asyncio.sleep(MINUTE)
    assert not await holds(hass, "meat_is_stalled", MEAT)
    await until(ran, within=2 * HOUR)
    assert await holds(hass, "meat_is_stalled", MEAT)


async def test_trouble_and_alerts_of_chosen_kinds(hass, stoker, hub, cook):
    await add_hub(hass, hub)
    ran = await automate(
        hass,
        trouble=("pit_in_trouble", PIT, {}),
        any=("alert", STOKER, {}),
        offline=("alert", STOKER, {"kinds": ["too_hot", "offline"]}),
        cold=("alert", STOKER, {"kinds": "too_cold"}),
        house=("alert", HUB, {}),
    )
    await asyncio.sleep(MINUTE)
    assert not await holds(hass, "pit_is_in_trouble", PIT)
    stoker.faults.hold(Fault.REFUSED)
    await asyncio.sleep(30 * MINUTE)
    assert sorted(ran()) == ["any", "offline", "trouble"]
    assert await holds(hass, "pit_is_in_trouble", PIT)
    assert await holds(hass, "alert_is_active", STOKER, kinds=["offline"])
    assert not await holds(hass, "alert_is_active", STOKER, kinds=["too_hot"])
    assert not await holds(hass, "alert_is_active", HUB)
    stoker.faults.clear()
    await asyncio.sleep(2 * MINUTE)
    assert not await holds(hass, "alert_is_active", STOKER, kinds=["offline"])


async def test_room_calls_for_heat(hass, hub):
    await add_relay(hass, await add_hub(hass, hub))
    await act(hass, ROOM, "turn_off")
    await asyncio.sleep(MINUTE)
    ran = await automate(hass, heat=("room_calling_for_heat", ROOM, {}))
    assert not await holds(hass, "room_is_calling_for_heat", ROOM)
    await act(hass, ROOM, "turn_on")
    await asyncio.sleep(MINUTE)
    assert ran() == ["heat"]
    assert await holds(hass, "room_is_calling_for_heat", ROOM)


async def test_each_is_offered_where_it_applies(hass, server, hub, cook):
    await add_server(hass, server)
    await add_relay(hass, await add_hub(hass, hub))
    assert await async_setup_component(hass, "automation", {})
    for entity_id, word, count in (
        (MEAT, "meat", 3),
        (PIT, "pit", 1),
        (ROOM, "room", 1),
        (STOKER, "alert", 1),
        (HUB, "alert", 1),
        ("light.desk", "", 0),
    ):
        for offers in (async_get_triggers_for_target, async_get_conditions_for_target):
            offered = await offers(hass, device(hass, entity_id), True)
            ours = [name for name in offered if name.startswith("hearth.")]
            assert len(ours) == count, (entity_id, ours)
            assert all(name.startswith(f"hearth.{word}") for name in ours)


async def test_actions_are_offered_for_their_kind(hass, server, hub, cook, monkeypatch):
    # Home Assistant would import every platform, and with them its voice packages.
    kinds = {"climate": climate, "light": light}
    monkeypatch.setattr("homeassistant.helpers.service._base_components", lambda: kinds)
    await add_server(hass, server)
    await add_relay(hass, await add_hub(hass, hub))
    for entity_id, actions in (
        (PIT, {"hearth.start_plan", "hearth.stop_plan"}),
        ("light.lounge_led", {"hearth.light_led"}),
        ("light.desk", {"hearth.interrupt_program"}),
    ):
        for target in ({"entity_id": entity_id}, device(hass, entity_id)):
            offered = await async_get_services_for_target(hass, target, True)
            assert {name for name in offered if name.startswith("hearth.")} == actions


@pytest.mark.parametrize(
    ("section", "table"), [("triggers", TRIGGERS), ("conditions", CONDITIONS)]
)
def test_each_is_described(section, table):
    described = load_yaml(HEARTH / f"{section}.yaml")
    assert set(table) == set(described) == set(TEXTS[section]) == set(ICONS[section])
    for name, text in TEXTS[section].items():
        assert set(text.get("fields", ())) == set(described[name].get("fields", ()))
