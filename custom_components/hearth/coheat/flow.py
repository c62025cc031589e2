"""Add a COHEAT hub."""

from functools import partial
from itertools import count
from typing import Any, override

import probatio
from homeassistant.config_entries import SOURCE_USER, ConfigFlowResult, FlowType
from homeassistant.const import CONF_DEVICE
from homeassistant.data_entry_flow import FlowResultType
from homeassistant.helpers.selector import SerialPortSelector

from ..const import CONF_FAMILY
from ..core.flow import FamilyFlow, show_form
from ..protocols.coheat import HubClient
from ..protocols.errors import DeviceError
from .const import SUBENTRY_RELAY
from .port import async_open, is_among, parse_port

_PORT = probatio.Schema({probatio.Required(CONF_DEVICE): SerialPortSelector()})
_TITLE = "COHEAT hub"
_EXAMPLES = {"gateway": "192.168.1.30:4001", "rfc2217": "rfc2217://192.168.1.30:2217"}


class CoheatFlow(FamilyFlow):
    """COHEAT's step."""

    async def async_step_coheat(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask for the serial port, and see what is on it."""
        if user_input is None:
            return show_form(self, "coheat", _PORT, self.data, None, **_EXAMPLES)
        try:
            device = parse_port(user_input[CONF_DEVICE])
            others = [
                e.data[CONF_DEVICE] for e in self.other_entries if CONF_DEVICE in e.data
            ]
            if await self.hass.async_add_executor_job(is_among, device, others):
                return self.async_abort(reason="already_configured")
            async with self.async_device_released():
                await _async_test(device)
        except DeviceError as err:
            return show_form(self, "coheat", _PORT, user_input, err, **_EXAMPLES)
        self.data = {CONF_FAMILY: "coheat", CONF_DEVICE: device}
        self.refuse_duplicate(CONF_DEVICE)
        taken = {entry.title for entry in self.other_entries}
        titles = (f"{_TITLE} {n}" if n > 1 else _TITLE for n in count(1))
        return self.finish(next(title for title in titles if title not in taken))

    @override
    async def async_on_create_entry(self, result: ConfigFlowResult) -> ConfigFlowResult:
        """Lead from a new hub on to its first relay."""
        entry = result["result"]
        if entry.data[CONF_FAMILY] == "coheat":
            relay = await self.hass.config_entries.subentries.async_init(
                (entry.entry_id, SUBENTRY_RELAY), context={"source": SOURCE_USER}
            )
            if relay["type"] is FlowResultType.FORM:
                result["next_flow"] = FlowType.CONFIG_SUBENTRIES_FLOW, relay["flow_id"]
        return await super().async_on_create_entry(result)


async def _async_test(device: str) -> None:
    client = HubClient(partial(async_open, device))
    try:
        await client.connect()
    finally:
        await client.close()
