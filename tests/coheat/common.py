"""What the COHEAT tests share."""

import asyncio
from copy import deepcopy

from harness.user import act, add_relay, start_subentry_flow, submit

CLIMATE = "climate.lounge"
VALVE = "sensor.lounge_valve_position"
BOOST = "switch.lounge_boost"
MANUAL = "switch.lounge_manual_control"
POSITION = "number.lounge_manual_valve_position"
WINDOW = "binary_sensor.lounge_window"
DEMAND = "binary_sensor.coheat_hub_heat_demand"
LED = "light.lounge_led"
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
