"""Real time, real processes, and the demo's simulators."""

import subprocess

import pytest

from demo import log
from demo.hass import ROOT, Hass
from simulators.scene import default_scene


@pytest.fixture(scope="session", autouse=True)
def demo_environment():
    subprocess.run([ROOT / "script" / "bootstrap", "demo"], check=True)


@pytest.fixture(autouse=True)
def clock(socket_enabled):
    """Override simulated time, which another process cannot share."""


@pytest.fixture
async def scene():
    async with default_scene() as scene:
        yield scene


@pytest.fixture
async def home(tmp_path):
    """Run Home Assistant with Hearth installed, and expect a clean log."""
    async with Hass(tmp_path) as home:
        yield home
    assert log.faults(home.log) == []
