"""What the Stoker's tests share."""

import asyncio
import copy
from contextlib import contextmanager

import pytest
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError

from simulators.stoker import Command
from tests.user import act

PIT = "climate.pit"
MANUAL = "switch.stoker_manual_mode"
RUN = "switch.blower_run"
LOCK = "switch.stoker_keypad_and_web_lock"
READS = (Command.DUMP_ALL, Command.VERSION, Command.GET_ERROR_CODE)


@contextmanager
def fails(key, kind=HomeAssistantError):
    """Expect an action to fail with a translated error."""
    with pytest.raises(kind) as caught:
        yield caught
    assert caught.value.translation_key == key


def refused(key):
    """Expect an action to be turned down as the user's mistake."""
    return fails(key, ServiceValidationError)


def writes(stoker):
    """Return the commands, other than readings, that the Stoker has had."""
    return [(c.command, *c.args) for c in stoker.commands if c.command not in READS]


async def set_options(hass, entry, **options):
    """Go through the options form."""
    flows = hass.config_entries.options
    form = await flows.async_init(entry.entry_id)
    await flows.async_configure(form["flow_id"], options)
    await hass.async_block_till_done()


async def disable_polling(hass, entry):
    """Switch polling off in the entry's system options."""
    hass.config_entries.async_update_entry(entry, pref_disable_polling=True)
    await reload(hass, entry)


async def reload(hass, entry):
    """Reload an entry."""
    assert await hass.config_entries.async_reload(entry.entry_id)
    await hass.async_block_till_done()


async def run_blower(hass):
    """Enter manual mode and switch the blower on."""
    await act(hass, MANUAL, "turn_on")
    await act(hass, RUN, "turn_on")


async def crash(hass, hass_storage, entry, stoker):
    """Stop the entry, but leave disk and Stoker as a power cut at our end would."""
    disk = copy.deepcopy(hass_storage[f"hearth.{entry.entry_id}"])
    manual, held = stoker.manual_mode, stoker.blower.held
    await hass.config_entries.async_unload(entry.entry_id)
    await asyncio.sleep(1)
    hass_storage[f"hearth.{entry.entry_id}"] = disk
    stoker.manual_mode, stoker.blower.held = manual, held
    stoker.commands.clear()
