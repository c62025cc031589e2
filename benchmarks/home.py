"""A Home Assistant with Hearth in it, in this process, for benchmarks."""

import asyncio
import logging
from collections.abc import AsyncIterator
from contextlib import ExitStack, asynccontextmanager
from tempfile import TemporaryDirectory
from unittest.mock import patch

from aiohttp import ThreadedResolver
from homeassistant import loader
from homeassistant.core import HomeAssistant
from homeassistant.helpers import frame
from pytest_homeassistant_custom_component.common import async_test_home_assistant

import custom_components  # noqa: F401  (before the test plugin imports its own)
from tests.clock import simulated_time


class _Resolver(ThreadedResolver):
    async def real_close(self) -> None:
        await self.close()


@asynccontextmanager
async def home(*, simulated: bool = True) -> AsyncIterator[HomeAssistant]:
    """Run Home Assistant, in simulated time unless told otherwise."""
    logging.disable(logging.WARNING)
    with ExitStack() as stack:
        config_dir = stack.enter_context(TemporaryDirectory())
        # Home Assistant's own resolver would start mDNS on the real network.
        resolver = "homeassistant.helpers.aiohttp_client._async_make_resolver"
        stack.enter_context(patch(resolver, return_value=_Resolver()))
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
