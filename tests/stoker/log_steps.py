"""What the cook log's tests share."""

import asyncio

from homeassistant.core import Context

from harness.clock import MINUTE
from simulators.stoker import PortMode


async def call(hass, entry, action, user=None, **data):
    """Call one of the log's actions."""
    return await hass.services.async_call(
        "hearth",
        action,
        {"config_entry_id": entry.entry_id, **data},
        blocking=True,
        context=Context(user_id=user and user.id),
        return_response=action != "delete_cook",
    )


async def cooks(hass, entry):
    """List the cooks."""
    return (await call(hass, entry, "list_cooks"))["cooks"]


def column(cook, name, quantity="temperature"):
    """Return the values of a series."""
    by_key = {(s["name"], s["quantity"]): s["values"] for s in cook["series"]}
    return by_key[name, quantity]


def cook_keys(hass_storage):
    """Return the names of the cooks' files."""
    return [key for key in hass_storage if ".cook_" in key]


def power(stoker, on):
    """Plug the Stoker in, or pull its plug."""
    stoker.port_mode = PortMode.BINARY if on else PortMode.CLOSED


async def short_cook(hass, stoker, entry):
    """Heat the pit, let the cook end, and return its ID."""
    stoker.pit.pinned = 107
    await asyncio.sleep(3 * MINUTE)
    stoker.pit.pinned = 20
    await asyncio.sleep(32 * MINUTE)
    return (await cooks(hass, entry))[0]["cook_id"]
