"""What the COHEAT tests share."""

import asyncio
from copy import deepcopy
from datetime import datetime
from unittest.mock import patch
from zoneinfo import ZoneInfo

from homeassistant.components.schedule.const import CONF_ALL_DAYS
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util

from harness.user import act, add_relay, start_subentry_flow, state, submit

CLIMATE = "climate.lounge"
VALVE = "sensor.lounge_valve_position"
BOOST = "switch.lounge_boost"
MANUAL = "switch.lounge_manual_control"
POSITION = "number.lounge_manual_valve_position"
WINDOW = "binary_sensor.lounge_window"
DEMAND = "binary_sensor.coheat_hub_heat_demand"
LED = "light.lounge_led"
HOUSE = "select.coheat_hub_house_mode"
UNTIL = "datetime.coheat_hub_away_until"
WEEK = "schedule.week"
SASH = "binary_sensor.sash"
THERMOMETER = "sensor.thermometer"


async def do(hass, entity_id, action, **data):
    """Call an action, and wait until its poll would have been answered."""
    await act(hass, entity_id, action, **data)
    await asyncio.sleep(5)


async def next_reply(relay):
    """Wait for a relay's next poll, and for any that its reply sets off at once."""
    count = relay.poll_count
    for _ in range(180):
        await asyncio.sleep(5)
        if relay.poll_count > count:
            return await asyncio.sleep(5)
    raise AssertionError("no poll in 15 minutes")


async def add_rooms(hass, entry, hub, count, wait=0):
    """Add relays 1 0, 1 1 and so on, as Room 0, Room 1 and so on."""
    relays = [hub.add_relay(1, number, 16) for number in range(count)]
    for number in range(count):
        await add_relay(hass, entry, f"1 {number}", f"Room {number}", wait=0)
    await asyncio.sleep(wait)
    return relays


async def reconfigure(hass, entry, subentry, **form):
    """Send a relay's form again, with some changes."""
    shown = await start_subentry_flow(hass, entry, "relay", subentry)
    kept = {"name": subentry.title, "house_code": subentry.data["house_code"]}
    return await submit(hass, shown, kept | form)


async def restart(hass, entry, down_s=0, *, power_cut=None):
    """Stop and start. Given the storage, lose what had not been written to it."""
    written = deepcopy(power_cut)
    assert await hass.config_entries.async_unload(entry.entry_id)
    if power_cut is not None:
        power_cut.update(written)
    await asyncio.sleep(down_s)
    assert await hass.config_entries.async_setup(entry.entry_id)
    await asyncio.sleep(15)


def report(hass, value, unit="°C"):
    """Have a separate thermometer report."""
    attributes = {"unit_of_measurement": unit, "device_class": "temperature"}
    hass.states.async_set(THERMOMETER, str(value), attributes)


def status(hass, room="lounge"):
    return state(hass, f"sensor.{room}_room_status")


def shown_target(hass, entity_id=CLIMATE):
    """Return a thermostat's mode, preset and target."""
    names = (None, "preset_mode", "temperature")
    return tuple(state(hass, entity_id, name) for name in names)


def local(day, hour, minute=0, month=1):
    """Return a time in 2027, whose 4 January is a Monday."""
    return datetime(2027, month, day, hour, minute, tzinfo=ZoneInfo("US/Pacific"))


async def sleep_until(when):
    await asyncio.sleep(when.timestamp() - dt_util.utcnow().timestamp())


def week_of(*blocks):
    """Return a helper's settings, with the same (from, to, data) on each day."""
    keys = ("from", "to", "data")
    day = [dict(zip(keys, block, strict=False)) for block in blocks]
    return {"schedule": {"week": {"name": "Week"} | dict.fromkeys(CONF_ALL_DAYS, day)}}


async def add_schedule(hass, *blocks):
    """Add `schedule.week`."""
    assert await async_setup_component(hass, "schedule", week_of(*blocks))


async def edit_schedule(hass, config):
    with patch("homeassistant.config.load_yaml_config_file", return_value=config):
        await hass.services.async_call("schedule", "reload", blocking=True)
    await asyncio.sleep(5)
