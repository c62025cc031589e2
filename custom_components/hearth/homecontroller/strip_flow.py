"""Add a strip to a server, or give it a new device ID."""

from typing import Any, override

import probatio
from homeassistant.config_entries import SubentryFlowResult
from homeassistant.const import CONF_DEVICE_ID, CONF_NAME
from homeassistant.helpers.selector import TextSelector

from ..core.flow import PartFlow, show_form
from ..core.parsing import parse_name, squeeze
from ..protocols.errors import DeviceError
from .const import MAX_STRIPS
from .duplicates import async_added_elsewhere

STRIP = probatio.Schema(
    {
        probatio.Required(CONF_DEVICE_ID): TextSelector(),
        probatio.Required(CONF_NAME): TextSelector(),
    }
)


def read_strip(user_input: dict[str, Any]) -> tuple[str, dict[str, str]]:
    """Return the title and the data of a strip's subentry."""
    device_id = squeeze(user_input[CONF_DEVICE_ID])
    return parse_name(user_input[CONF_NAME]), {CONF_DEVICE_ID: device_id}


class StripFlow(PartFlow):
    """The steps of a strip."""

    @override
    async def async_form(self, user_input: dict[str, Any] | None) -> SubentryFlowResult:
        """Ask for the strip, and read it once."""
        if user_input is None:
            return show_form(self, self.form_step, STRIP, self.values)
        entry = self._get_entry()
        server = entry.runtime_data.server
        try:
            name, data = read_strip(user_input)
            if self.subentry is None or data != self.subentry.data:
                device_id = data[CONF_DEVICE_ID]
                await server.clients.async_test(device_id)
                if await async_added_elsewhere(
                    self.hass, entry.data, [device_id], entry
                ):
                    return self.async_abort(reason="already_configured")
            return self.finish(name, data, CONF_DEVICE_ID, MAX_STRIPS)
        except DeviceError as err:
            server.check_credentials(err)
            return show_form(self, self.form_step, STRIP, user_input, err)
