"""Fixtures for the Stoker's tests."""

import pytest

from harness.alerts import AlertLog
from harness.user import add_stoker, set_options
from simulators.stoker import PortMode


@pytest.fixture
async def entry(hass, stoker, all_entities):
    """Add the Stoker over its binary port, with every entity enabled."""
    return await add_stoker(hass, stoker)


@pytest.fixture(params=["binary-C", "binary-F", "http"])
async def any_entry(request, hass, stoker):
    """Add the Stoker in each of the ways that one can be reached."""
    if request.param == "http":
        stoker.port_mode = PortMode.CLOSED
    else:
        stoker.wire_unit = request.param[-1]
    return await add_stoker(hass, stoker)


@pytest.fixture
async def cook(hass, stoker):
    """Add the Stoker in mid-cook, with the slowest polls that there can be."""
    entry = await add_stoker(hass, stoker)
    await set_options(hass, entry, scan_interval=300)
    return entry


@pytest.fixture
async def told(hass):
    """Collect the alerts."""
    return AlertLog(hass)
