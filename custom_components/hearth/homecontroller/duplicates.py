"""Tell whether a strip has already been added, under any address of its server."""

import asyncio
from collections.abc import Collection, Mapping
from contextlib import AsyncExitStack, suppress
from typing import Any

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.const import CONF_DEVICE_ID, CONF_HOST, CONF_PORT
from homeassistant.core import HomeAssistant

from ..const import DOMAIN
from ..protocols.errors import DeviceError
from ..protocols.homecontroller import MAX_SPEED, MIN_SPEED, StripClient
from .clients import Clients
from .const import SUBENTRY_STRIP

_LOOKUP_S = 4


async def async_added_elsewhere(
    hass: HomeAssistant,
    data: Mapping[str, Any],
    device_ids: Collection[str],
    entry: ConfigEntry | None = None,
) -> bool:
    """Return whether another entry has one of these strips of the server in `data`.

    Two strips with one device ID count as the same unless they are shown to differ.
    """
    for other in hass.config_entries.async_entries(DOMAIN):
        shared = [
            strip.data[CONF_DEVICE_ID]
            for strip in other.subentries.values()
            if strip.subentry_type == SUBENTRY_STRIP
            and strip.data[CONF_DEVICE_ID] in device_ids
        ]
        if other is entry or not shared:
            continue
        same_address = await _async_resolve(data) & await _async_resolve(other.data)
        if same_address or other.state is not ConfigEntryState.LOADED:
            return True
        # One strip settles whether the two servers are the same.
        new = Clients(hass, data).for_strip(shared[0])
        known = other.runtime_data.server.clients.for_strip(shared[0])
        if not await _async_differ(new, known):
            return True
    return False


async def _async_resolve(data: Mapping[str, Any]) -> set[tuple[object, int]]:
    """Return the server's host name and IP addresses, each with its port."""
    hosts = {data[CONF_HOST]}
    with suppress(OSError, UnicodeError):
        async with asyncio.timeout(_LOOKUP_S):
            found = await asyncio.get_running_loop().getaddrinfo(data[CONF_HOST], None)
        hosts.update(address[0] for *_, address in found)
    return {(host, data[CONF_PORT]) for host in hosts}


async def _async_differ(new: StripClient, known: StripClient) -> bool:
    """Nudge one strip's speed for a moment, and see whether the other's follows.

    A server has no identity to ask for, and one per cent of speed cannot be seen.
    """
    with suppress(DeviceError):
        async with AsyncExitStack() as stack:
            stack.push_async_callback(new.close)
            stack.push_async_callback(known.close)
            speed = (await known.read()).speed
            if (await new.read()).speed != speed:
                return True
            if MIN_SPEED <= speed <= MAX_SPEED:
                stack.push_async_callback(new.set_speed, speed)
                await new.set_speed(speed + 1 if speed < MAX_SPEED else speed - 1)
                return (await known.read()).speed == speed
    return False
