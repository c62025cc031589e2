"""All three families, from the config flow to the wire and back."""

import asyncio
import logging

import pytest
from homeassistant.config_entries import ConfigEntryState

from tests.user import (
    act,
    add_hub,
    add_relay,
    add_server,
    add_stoker,
    log_lines,
    state,
    states_of,
    until,
)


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
    assert [text for text in warnings if "has not been tested" not in text] == []
