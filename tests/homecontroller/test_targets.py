"""Actions that are aimed at an area, a device or a label."""

import asyncio

import pytest
from homeassistant.const import EntityCategory
from homeassistant.core import Context
from homeassistant.exceptions import Unauthorized
from homeassistant.helpers import area_registry as ar
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers import label_registry as lr
from homeassistant.setup import async_setup_component

from harness.user import act, add_hub, add_relay, device_of, refused, state
from simulators.homecontroller import Command
from tests.homecontroller.common import BLACK, LIGHT, ORANGE, sent, turn_off, turn_on

LED = "light.lounge_led"


def target(hass, kind, *entity_ids):
    """Put the entities' devices in an area and under a label, and aim at them."""
    area = ar.async_get(hass).async_create("Den").id
    label = lr.async_get(hass).async_create("Party").label_id
    devices = [device_of(hass, entity_id).id for entity_id in entity_ids]
    for device in devices:
        dr.async_get(hass).async_update_device(device, area_id=area, labels={label})
    ids = {"area_id": area, "label_id": label, "device_id": devices, "entity_id": "all"}
    return {kind: ids[kind]}


@pytest.fixture
async def led(hass, hub, all_entities):
    await add_relay(hass, await add_hub(hass, hub))
    er.async_get(hass).async_update_entity(LED, entity_category=EntityCategory.CONFIG)


@pytest.mark.parametrize("kind", ["area_id", "device_id", "label_id"])
async def test_generic_actions_start_no_program(hass, strip, kind):
    await async_setup_component(hass, "homeassistant", {})
    await turn_on(hass, effect="Rave")
    await turn_on(hass, rgb_color=ORANGE)
    await turn_off(hass)
    aim = target(hass, kind, LIGHT)
    for action, color in (
        ("turn_on", ORANGE),
        ("toggle", BLACK),
        ("toggle", ORANGE),
        ("turn_off", BLACK),
    ):
        await hass.services.async_call("homeassistant", action, aim, blocking=True)
        assert (strip.color, strip.program) == (color, 0)


@pytest.mark.parametrize("kind", ["area_id", "device_id", "label_id", "entity_id"])
async def test_each_action_finds_its_own_kind(hass, strip, led, kind, caplog):
    aim = target(hass, kind, LIGHT, LED)
    call = hass.services.async_call
    await call("hearth", "interrupt_program", aim | {"data": "01"}, blocking=True)
    assert state(hass, LED) == "off"
    await call("hearth", "light_led", aim | {"color": "red"}, blocking=True)
    await asyncio.sleep(10)
    assert (state(hass, LED), state(hass, LIGHT)) == ("on", "off")
    assert sent(strip, Command.INTERRUPT_PROGRAM) == [b"\x01"]
    assert "Referenced" not in caplog.text


async def test_naming_the_wrong_kind_is_refused(hass, strip, led):
    with refused("wrong_target"):
        await act(hass, LIGHT, "hearth.light_led", color="red")
    with refused("wrong_target"):
        await act(hass, LED, "hearth.interrupt_program", data="01")
    assert strip.write_count == 0


async def test_action_needs_permission(hass, strip, hass_read_only_user):
    data = target(hass, "area_id", LIGHT) | {"data": "01"}
    context = Context(user_id=hass_read_only_user.id)
    with pytest.raises(Unauthorized):
        await hass.services.async_call(
            "hearth", "interrupt_program", data, blocking=True, context=context
        )
