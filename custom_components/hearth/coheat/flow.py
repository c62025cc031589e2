"""Add a COHEAT hub."""

import os
from functools import partial
from typing import Any

import probatio
from homeassistant.config_entries import ConfigFlowResult
from homeassistant.const import CONF_DEVICE
from homeassistant.helpers.selector import SerialPortSelector

from ..const import CONF_FAMILY
from ..core.flow import FamilyFlow, show_form
from ..core.parsing import MAX_ADDRESS
from ..protocols.coheat import HubClient, PortInvalidError
from ..protocols.errors import DeviceError
from .port import async_open

_PORT = probatio.Schema({probatio.Required(CONF_DEVICE): SerialPortSelector()})


class CoheatFlow(FamilyFlow):
    """COHEAT's step."""

    async def async_step_coheat(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask for the serial port, and see what is on it."""
        if user_input is None:
            return show_form(self, "coheat", _PORT, self.data)
        try:
            device = _read_device(user_input[CONF_DEVICE])
            others = [
                e.data[CONF_DEVICE] for e in self.other_entries if CONF_DEVICE in e.data
            ]
            if await self.hass.async_add_executor_job(_is_among, device, others):
                return self.async_abort(reason="already_configured")
            async with self.async_device_released():
                await _async_test(device)
        except DeviceError as err:
            return show_form(self, "coheat", _PORT, user_input, err)
        self.data = {CONF_FAMILY: "coheat", CONF_DEVICE: device}
        self.refuse_duplicate(CONF_DEVICE)
        return self.finish("COHEAT hub")


def _read_device(text: str) -> str:
    scheme, separator, rest = text.strip().partition("://")
    device = (
        scheme.lower() + separator + rest.removesuffix("/") if separator else scheme
    )
    if not 0 < len(device) <= MAX_ADDRESS or not device.isprintable():
        raise PortInvalidError
    return device


def _is_among(device: str, others: list[str]) -> bool:
    """Compare ports by where they lead, since a USB port has several paths."""
    return os.path.realpath(device) in map(os.path.realpath, others)


async def _async_test(device: str) -> None:
    client = HubClient(partial(async_open, device))
    try:
        await client.connect()
    finally:
        await client.close()
