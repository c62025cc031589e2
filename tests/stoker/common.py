"""What the Stoker's tests share."""

import asyncio
import copy

from harness.alerts import notifications
from harness.user import act, store_key
from simulators.faults import Fault
from simulators.stoker import Command

PIT = "climate.pit"
STATUS = "sensor.pit_pit_status"
MANUAL = "switch.stoker_manual_mode"
RUN = "switch.blower_run"
LOCK = "switch.stoker_keypad_and_web_lock"
READS = (Command.DUMP_ALL, Command.VERSION, Command.GET_ERROR_CODE)


def writes(stoker):
    """Return the commands, other than readings, that the Stoker has had."""
    return [(c.command, *c.args) for c in stoker.commands if c.command not in READS]


def endings(hass):
    """Return what the notifications say of manual mode."""
    keys = notifications(hass)
    return sorted(key.partition("_controller_")[2] for key in keys if "manual" in key)


async def run_blower(hass):
    """Enter manual mode and switch the blower on."""
    await act(hass, MANUAL, "turn_on")
    await act(hass, RUN, "turn_on")


async def crash(hass, hass_storage, entry, stoker):
    """Stop the entry, but leave disk and Stoker as a power cut at our end would."""
    disk = copy.deepcopy(hass_storage[store_key(entry)])
    manual, held = stoker.manual_mode, stoker.blower.held
    await hass.config_entries.async_unload(entry.entry_id)
    await asyncio.sleep(1)
    hass_storage[store_key(entry)] = disk
    stoker.manual_mode, stoker.blower.held = manual, held
    stoker.commands.clear()


async def minutes(count):
    """Let time pass."""
    await asyncio.sleep(60 * count)


async def power_cut(hass, hass_storage, entry, stoker, seconds=60):
    """Cut Home Assistant's power for a while."""
    await crash(hass, hass_storage, entry, stoker)
    await asyncio.sleep(seconds)
    assert await hass.config_entries.async_setup(entry.entry_id)


async def drop_out(stoker, seconds):
    """Take the Stoker off the network for a while."""
    stoker.faults.hold(Fault.REFUSED)
    await asyncio.sleep(seconds)
    stoker.faults.clear()


def air_is_stopped(stoker):
    """Return whether the pit's target is the low one of a hold."""
    return 0 < stoker.pit.target < 2
