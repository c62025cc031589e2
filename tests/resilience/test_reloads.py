"""Reloading leaves nothing behind."""

import asyncio
import gc
import os
import weakref

from homeassistant.util.async_ import get_scheduled_timer_handles


async def leftovers(hass, rig):
    """Unload, let everything settle, and count what is still there."""
    assert await hass.config_entries.async_unload(rig.entry.entry_id)
    await asyncio.sleep(600)
    timers = get_scheduled_timer_handles(hass.loop)
    return {
        "tasks": len(asyncio.all_tasks()),
        "timers": sum(not timer.cancelled() for timer in timers),
        "files": len(os.listdir("/dev/fd")),  # noqa: PTH208
        "listeners": hass.bus.async_listeners(),
        "connections": rig.device.connections,
    }


async def test_hundred_reloads(hass, rig):
    before = await leftovers(hass, rig)
    coordinators = []
    for count in range(100):
        assert await hass.config_entries.async_reload(rig.entry.entry_id)
        coordinators.append(weakref.ref(rig.entry.runtime_data))
        await asyncio.sleep(count % 5 * 2.1)  # At every stage of connecting.
    await asyncio.sleep(20)
    assert rig.all_available()
    assert await leftovers(hass, rig) == before
    gc.collect()
    assert sum(coordinator() is not None for coordinator in coordinators) <= 1
