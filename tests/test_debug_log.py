"""The debug log shows what passes between Hearth and each device."""

import logging

import pytest

from tests.resilience.rigs import RIGS


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("stoker", ["Sent 22 22 01 00", "Received 44 44"]),
        ("stoker-http", ["Could not connect", "GET stoker.json", "sensors"]),
        ("strip-tcp", ["Connected", "Asked GET_COLOR"]),
        ("hub-tcp", ["Sent '+CC1 ? 12 34", "Received b'"]),
    ],
)
async def test_both_directions_are_logged(hass, caplog, name, expected):
    caplog.set_level(logging.DEBUG, "custom_components.hearth.protocols")
    rig = RIGS[name](hass)
    async with rig.device:
        await rig.add()
        await hass.config_entries.async_unload(rig.entry.entry_id)
    assert [text for text in expected if text not in caplog.text] == []
