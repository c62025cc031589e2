"""A hub in Home Assistant, and the lounge's relay in the simulator."""

import pytest

from harness.user import add_hub, add_relay


@pytest.fixture
def relay(hub):
    """Return relay 12 34, whose valve follows a poll at once."""
    relay = hub.relays[12, 34]
    relay.valve_lag_s = 0
    return relay


@pytest.fixture
async def entry(hass, hub):
    """Add the hub."""
    return await add_hub(hass, hub)


@pytest.fixture
async def lounge(hass, entry, relay):
    """Add the relay in a room that stays at 18 C, below the default target."""
    relay.pinned_room = 18
    await add_relay(hass, entry)
    return relay
