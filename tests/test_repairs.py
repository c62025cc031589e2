"""Repairs can be ignored and mended, and leave a disabled device alone."""

import asyncio

import pytest
from homeassistant.components.repairs import repairs_flow_manager
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import issue_registry as ir
from homeassistant.setup import async_setup_component

from harness.user import (
    act,
    add_hub,
    add_relay,
    add_server,
    add_stoker,
    add_strip,
    created,
    device_of,
    error_of,
    reload,
    repairs,
    state,
    subentry_named,
    until,
)
from simulators.faults import Fault
from simulators.homecontroller import Server
from tests.homecontroller.common import LIGHT, NEW_KEY
from tests.stoker.common import run_blower


def only_issue(hass):
    (issue,) = ir.async_get(hass).issues.values()
    return issue


def ignore(hass):
    ir.async_ignore_issue(hass, "hearth", only_issue(hass).issue_id, True)


def disable(hass, entity_id, by=dr.DeviceEntryDisabler.USER):
    dr.async_get(hass).async_update_device(
        device_of(hass, entity_id).id, disabled_by=by
    )


async def start_fix(hass):
    assert await async_setup_component(hass, "repairs", {})
    context = {"issue_id": only_issue(hass).issue_id}
    return await repairs_flow_manager(hass).async_init("hearth", context=context)


async def answer(hass, form, **user_input):
    result = await repairs_flow_manager(hass).async_configure(
        form["flow_id"], user_input
    )
    await asyncio.sleep(10)
    return result


@pytest.fixture
async def lost_strip(hass, server):
    entry = await add_server(hass, server)
    await server.strips[0].reboot(NEW_KEY)
    await until(lambda: repairs(hass) == ["device_id_refused"], within=60)
    return entry


@pytest.fixture
async def blind_room(hass, hub):
    entry = await add_hub(hass, hub)
    hub.relays[12, 34].pinned_room = 0
    await add_relay(hass, entry)
    return entry


@pytest.fixture
async def stuck_stoker(hass, stoker, all_entities):
    entry = await add_stoker(hass, stoker)
    await run_blower(hass)
    stoker.faults.hold(Fault.REFUSED)
    await asyncio.sleep(30)
    return entry


@pytest.fixture(params=["lost_strip", "blind_room", "stuck_stoker"])
def troubled(request):
    return request.getfixturevalue(request.param)


async def test_ignored_repair_stays_ignored(hass, troubled):
    ignore(hass)
    await reload(hass, troubled)
    await asyncio.sleep(120)
    assert only_issue(hass).dismissed_version
    await hass.config_entries.async_remove(troubled.entry_id)
    assert set(repairs(hass)) <= {"manual_mode_stuck"}


async def test_ignored_repair_goes_with_its_cause(hass, server, lost_strip):
    ignore(hass)
    await hass.config_entries.async_unload(lost_strip.entry_id)
    await server.strips[0].reboot(subentry_named(lost_strip, "Desk").data["device_id"])
    await reload(hass, lost_strip)
    await asyncio.sleep(30)
    assert not ir.async_get(hass).issues


async def test_disabled_strip_is_left_alone(hass, server):
    entry = await add_server(hass, server)
    await act(hass, LIGHT, "turn_on", transition=600)
    disable(hass, LIGHT)
    await asyncio.sleep(6)
    server.strips[0].commands.clear()
    await asyncio.sleep(60)
    await reload(hass, entry)
    await asyncio.sleep(60)
    assert not server.strips[0].commands
    disable(hass, LIGHT, None)
    await asyncio.sleep(60)
    assert state(hass, LIGHT) in ("on", "off")


async def test_disabled_strip_has_no_repair(hass, lost_strip):
    disable(hass, LIGHT)
    await asyncio.sleep(120)
    assert repairs(hass) == []


async def test_disabled_relay_has_no_repair_and_is_still_polled(hass, hub, blind_room):
    disable(hass, "climate.lounge")
    polls = hub.relays[12, 34].poll_count
    await asyncio.sleep(900)
    assert (repairs(hass), hub.relays[12, 34].poll_count > polls) == ([], True)


async def test_new_device_id(hass, server, lost_strip):
    await (second := server.add_strip()).start()
    await add_strip(hass, lost_strip, second, "Porch")
    form = await start_fix(hass)
    for typed, error in (
        ("short", "malformed_device_id"),
        ("X" * 32, "bad_device_id"),
        (second.device_id, "device_id_taken"),
    ):
        assert error_of(await answer(hass, form, device_id=typed)) == error
    created(await answer(hass, form, device_id=f" {NEW_KEY}\n"))
    assert (state(hass, LIGHT), repairs(hass)) == ("off", [])


async def test_strip_removed_while_its_form_is_open(hass, lost_strip):
    form = await start_fix(hass)
    hass.config_entries.async_remove_subentry(lost_strip, *lost_strip.subentries)
    created(await answer(hass, form, device_id=NEW_KEY))
    assert not lost_strip.subentries


@pytest.mark.parametrize("transport", ["tls", "websocket"])
async def test_new_certificate(hass, transport):
    server = Server(transport=transport)
    server.add_strip()
    async with server:
        await add_server(hass, server)
        await server.replace_certificate()
        await until(lambda: repairs(hass) == ["certificate_changed"], within=60)
        form = await start_fix(hass)
        shown = form["description_placeholders"]["fingerprint"]
        assert (
            bytes.fromhex(shown.replace(":", " ")).hex()
            == server.certificate.fingerprint
        )
        created(await answer(hass, form))
        assert (state(hass, LIGHT), repairs(hass)) == ("off", [])
        await server.replace_certificate()
        await until(lambda: repairs(hass) == ["certificate_changed"], within=60)
    assert (await start_fix(hass))["reason"] == "cannot_connect"
    assert repairs(hass) == ["certificate_changed"]


async def test_warning_about_the_fire_is_confirmed(hass, stuck_stoker):
    created(await answer(hass, await start_fix(hass)))
    assert repairs(hass) == []
