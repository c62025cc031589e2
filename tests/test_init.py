"""All three families, from the config flow to the wire and back."""

import asyncio
import logging

import pytest
from homeassistant.config_entries import ConfigEntryState
from homeassistant.exceptions import ServiceValidationError
from homeassistant.setup import async_setup_component

from custom_components.hearth import async_remove_config_entry_device
from harness.user import (
    act,
    add_hub,
    add_relay,
    add_server,
    add_stoker,
    device_of,
    log_lines,
    start_subentry_flow,
    state,
    states_of,
    submit,
    until,
)

UNTESTED = "has not been tested by Home Assistant"


async def test_families_run_side_by_side(hass, stoker, server, hub, caplog):
    entries = [await add_stoker(hass, stoker), await add_server(hass, server)]
    entries.append(await add_hub(hass, hub))
    await add_relay(hass, entries[-1])
    for entry in entries:
        assert "unavailable" not in states_of(hass, entry).values()

    await act(hass, "climate.pit", "set_temperature", temperature=120)
    assert stoker.pit.target == 120
    assert state(hass, "climate.pit", "temperature") == 120
    await act(hass, "light.desk", "turn_on", rgb_color=(255, 100, 0))
    assert server.strips[0].color == (255, 100, 0)
    assert state(hass, "light.desk") == "on"
    await until(lambda: hub.relays[12, 34].valve == 100, within=150)

    await asyncio.sleep(3 * 3600)
    assert float(state(hass, "sensor.pit_temperature")) == pytest.approx(120, abs=3)
    assert float(state(hass, "sensor.lounge_room_temperature")) == pytest.approx(
        20, abs=1
    )

    for entry in entries:
        assert await hass.config_entries.async_unload(entry.entry_id)
        assert entry.state is ConfigEntryState.NOT_LOADED
    await asyncio.sleep(1)
    assert (stoker.connections, server.connections, hub.connections) == (0, 0, 0)
    assert log_lines(caplog) == []
    # Such as Home Assistant's reports of a deprecated call.
    warnings = [r.getMessage() for r in caplog.records if r.levelno >= logging.WARNING]
    assert [
        text for text in warnings if "hearth" in text and UNTESTED not in text
    ] == []


async def test_each_family_offers_only_its_own_dialogs(hass, stoker, server, hub):
    entries = [await add_stoker(hass, stoker), await add_server(hass, server)]
    entries.append(await add_hub(hass, hub))
    assert [
        (e.supports_options, list(e.supported_subentry_types)) for e in entries
    ] == [
        (True, []),
        (False, ["strip"]),
        (True, ["relay"]),
    ]


async def test_action_on_another_family_is_refused(hass, server, hub):
    lights = await add_server(hass, server)
    await add_relay(hass, await add_hub(hass, hub))
    for action, data in (
        ("set_http_port", {"config_entry_id": lights.entry_id, "port": 81}),
        ("light_led", {"entity_id": "light.desk", "color": "red"}),
        ("interrupt_program", {"entity_id": "light.lounge_led", "data": "00"}),
    ):
        with pytest.raises(ServiceValidationError, match="does not apply to"):
            await hass.services.async_call("hearth", action, data, blocking=True)


async def test_entry_that_is_not_loaded_keeps_its_parts(hass, server):
    entry = await add_server(hass, server)
    await hass.config_entries.async_unload(entry.entry_id)
    result = await start_subentry_flow(hass, entry, "strip")
    assert result["reason"] == "entry_not_loaded"
    device = device_of(hass, "light.desk")
    assert not await async_remove_config_entry_device(hass, entry, device)


async def test_update_entity_polls_at_once(hass, stoker):
    assert await async_setup_component(hass, "homeassistant", {})
    await add_stoker(hass, stoker)
    stoker.food.pinned = 80
    await act(hass, "sensor.brisket_temperature", "homeassistant.update_entity")
    assert state(hass, "sensor.brisket_temperature") == "80.0"


async def test_too_many_parts(hass, server):
    entry = await add_server(hass, server)
    strips = [server.add_strip() for _ in range(64)]
    for number, strip in enumerate(strips):
        await strip.start()
        form = await start_subentry_flow(hass, entry, "strip")
        named = {"device_id": strip.device_id, "name": f"Strip {number}"}
        result = await submit(hass, form, named)
    assert result["errors"] == {"base": "too_many_parts"}
    assert len(entry.subentries) == 64
