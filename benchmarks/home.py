"""A Home Assistant with Hearth in it, in this process, for benchmarks."""

import asyncio
import logging
from collections.abc import AsyncIterator
from contextlib import ExitStack, asynccontextmanager
from tempfile import TemporaryDirectory

from homeassistant import loader
from homeassistant.core import HomeAssistant
from homeassistant.helpers import frame
from pytest_homeassistant_custom_component.common import async_test_home_assistant

from harness.clock import simulated_time
from harness.resolver import without_mdns


@asynccontextmanager
async def home(*, simulated: bool = True) -> AsyncIterator[HomeAssistant]:
    """Run Home Assistant, in simulated time unless told otherwise."""
    logging.disable(logging.WARNING)
    with ExitStack() as stack:
        config_dir = stack.enter_context(TemporaryDirectory())
        stack.enter_context(without_mdns())
        if simulated:
            stack.enter_context(simulated_time(asyncio.get_running_loop()))
        async with async_test_home_assistant(config_dir=config_dir) as hass:
            frame.async_setup(hass)
            hass.data.pop(loader.DATA_CUSTOM_COMPONENTS)
            # The USB integration would only scan this machine's ports.
            hass.config.components.add("usb")
            try:
                yield hass
            finally:
                await hass.async_stop(force=True)
