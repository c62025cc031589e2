"""Run a test on every way of connecting."""

import asyncio
import logging

import pytest
from homeassistant.config_entries import ConfigEntryState

from harness.clock import PTY_GRACE
from tests.resilience.rigs import RIGS


@pytest.fixture(params=RIGS)
async def rig(request, hass, clock, caplog):
    """Give a device that has been added and has settled."""
    if request.param.endswith("pty"):
        clock.grace = PTY_GRACE
    rig = RIGS[request.param](hass)
    async with rig.device:
        await rig.add()
        await asyncio.sleep(10)
        assert rig.all_available()
        yield rig
        if rig.entry.state is ConfigEntryState.LOADED:
            await hass.config_entries.async_unload(rig.entry.entry_id)
    errors = [r for r in caplog.get_records("call") if r.levelno >= logging.ERROR]
    assert [record.getMessage() for record in errors] == []
