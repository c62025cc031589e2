"""Fixtures that every test shares."""

import asyncio

import pytest
from hypothesis import settings

import custom_components  # noqa: F401  (before the test plugin imports its own)
from tests.clock import simulated_time

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def enable_event_loop_debug():
    """Override the plugin: a traceback for every callback makes simulated days slow."""


@pytest.fixture(autouse=True)
async def clock(socket_enabled):
    """Run every test in simulated time, with loopback sockets allowed."""
    with simulated_time(asyncio.get_running_loop()) as clock:
        yield clock
