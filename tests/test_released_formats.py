"""What a release has stored opens whole in every later one.

A file in fixtures/ holds the config entries, stores and unique IDs of one format. It
is never edited or regenerated: a new format gets a new file beside it.
"""

import asyncio
import json
from pathlib import Path

import pytest
from homeassistant.helpers import entity_registry as er
from pytest_homeassistant_custom_component.common import MockConfigEntry

from harness.user import act, repairs, state
from simulators.homecontroller import Server
from simulators.stoker import AlarmMode

FORMATS = sorted((Path(__file__).parent / "fixtures").glob("format_*.json"))


@pytest.fixture(params=FORMATS, ids=lambda path: path.stem)
def open_saved(request, hass, hass_storage):
    """Give a function that sets up a saved entry, at the simulator's address."""

    async def open_saved(name, **address):
        saved = json.loads(request.param.read_text())[name]
        fields = saved["entry"]
        fields["data"] |= address
        fields["subentries_data"] = fields.pop("subentries")
        hass_storage[saved["store"]["key"]] = saved["store"]
        entry = MockConfigEntry(domain="hearth", **fields)
        entry.add_to_hass(hass)
        assert await hass.config_entries.async_setup(entry.entry_id)
        await asyncio.sleep(15)
        registry = er.async_get(hass)
        for entity_id, unique_id in saved["entities"].items():
            domain = entity_id.partition(".")[0]
            assert registry.async_get_entity_id(domain, "hearth", unique_id), entity_id
        assert repairs(hass) == []

    return open_saved


async def test_stoker(hass, stoker, open_saved):
    stoker.pit.target = 0
    await open_saved("stoker", port=stoker.port, http_port=stoker.http_port)
    await act(hass, "climate.pit", "turn_on")
    assert (stoker.pit.target, stoker.pit.alarm_mode) == (130, AlarmMode.FIRE)


async def test_homecontroller_with_a_token(hass, server, open_saved):
    await open_saved("homecontroller_token", port=server.port)
    await act(hass, "light.desk", "turn_on")
    assert server.strips[0].color == (0, 51, 13)
    await act(hass, "switch.desk_run_program", "turn_on")
    assert state(hass, "sensor.desk_program") == "rave"


async def test_homecontroller_with_a_login(hass, open_saved):
    server = Server(transport="websocket", users={"pat": "right"})
    server.add_strip()
    async with server:
        pinned = server.certificate.fingerprint.replace(":", "").lower()
        await open_saved("homecontroller_login", port=server.port, fingerprint=pinned)
        assert state(hass, "light.porch") == "off"


async def test_coheat(hass, hub, open_saved):
    await open_saved("coheat", device=hub.url)
    assert hub.radio.polls[0].valve == 100
    await act(hass, "switch.lounge_boost", "turn_off")
    assert state(hass, "climate.lounge", "preset_mode") == "eco"
    assert state(hass, "climate.lounge", "temperature") == 17.5
    assert state(hass, "sensor.lounge_room_temperature") == "15.5"
    await act(hass, "climate.lounge", "set_preset_mode", preset_mode="none")
    assert state(hass, "climate.lounge", "temperature") == 18.5
    hass.states.async_set("sensor.lounge_thermometer", "19")
    await hass.async_block_till_done()
    assert state(hass, "climate.lounge", "current_temperature") == 19
