"""Fixtures that every test shares."""

import asyncio
import logging
from unittest.mock import PropertyMock, patch

import pytest
from homeassistant import loader
from hypothesis import settings

import custom_components  # noqa: F401  (before the test plugin imports its own)
from harness.clock import simulated_time
from harness.resolver import without_mdns
from simulators.coheat import Hub
from simulators.homecontroller import Server
from simulators.stoker import Stoker

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
# pytest would keep every byte of a simulated week.
logging.getLogger("custom_components.hearth.protocols").setLevel(logging.INFO)


@pytest.fixture(autouse=True)
def enable_event_loop_debug():
    """Override the plugin: a traceback for every callback makes simulated days slow."""


@pytest.fixture
def start_time():
    """Begin at the real time. Override or parametrize this to begin on a date."""


@pytest.fixture(autouse=True)
async def clock(socket_enabled, start_time):
    """Run every test in simulated time, with loopback sockets allowed."""
    with simulated_time(asyncio.get_running_loop(), start_time) as clock:
        yield clock


@pytest.fixture(autouse=True)
async def mock_zeroconf_resolver():
    """Override the plugin, whose resolver belongs to another event loop."""
    with without_mdns():
        yield


@pytest.fixture
async def hass(hass, clock):
    """Let Home Assistant find the integration."""
    hass.data.pop(loader.DATA_CUSTOM_COMPONENTS)
    return hass


@pytest.fixture
def all_entities():
    """Enable the entities that are disabled by default."""
    with patch(
        "homeassistant.helpers.entity.Entity.entity_registry_enabled_default",
        PropertyMock(return_value=True),
    ):
        yield


@pytest.fixture
async def stoker():
    """Run a Stoker with a pit, its blower and a brisket."""
    async with Stoker() as stoker:
        yield stoker


@pytest.fixture
async def server():
    """Run a plain TCP HomeController server with one strip."""
    server = Server()
    server.add_strip()
    async with server:
        yield server


@pytest.fixture
async def hub():
    """Run a COHEAT hub on TCP, with relay 12 34 in a cold room."""
    hub = Hub("tcp")
    hub.add_relay(12, 34, room_c=16.2)
    async with hub:
        yield hub
