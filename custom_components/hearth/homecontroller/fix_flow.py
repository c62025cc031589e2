"""Mend a repair: trust a new certificate, or give a strip its new device ID."""

from typing import Any

import probatio
from homeassistant.components.repairs import RepairsFlow, RepairsFlowResult
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_DEVICE_ID
from homeassistant.helpers.selector import TextSelector

from ..core.errors import RefusedError
from ..core.flow import show_form
from ..core.parsing import squeeze
from ..protocols.errors import DeviceError
from .clients import Clients, server_of
from .const import CONF_FINGERPRINT
from .duplicates import async_added_elsewhere
from .flow import show_fingerprint

_DEVICE_ID = probatio.Schema({probatio.Required(CONF_DEVICE_ID): TextSelector()})


class CertificateFlow(RepairsFlow):
    """Pins the certificate that the user was shown, whatever comes later."""

    def __init__(self, entry: ConfigEntry, _part: str) -> None:
        self._entry = entry
        self._fingerprint = b""

    async def async_step_init(
        self, user_input: dict[str, Any] | None = None
    ) -> RepairsFlowResult:
        """Fetch the certificate, which sends the server no secret."""
        try:
            server = server_of(self.hass, self._entry.data)
            self._fingerprint = await server.fetch_fingerprint()
        except DeviceError:
            return self.async_abort(reason="cannot_connect")
        return await self.async_step_confirm()

    async def async_step_confirm(
        self, user_input: dict[str, Any] | None = None
    ) -> RepairsFlowResult:
        """Show the fingerprint, and pin it."""
        if user_input is None:
            shown = show_fingerprint(self._fingerprint)
            return show_form(self, "confirm", None, fingerprint=shown)
        data = {**self._entry.data, CONF_FINGERPRINT: self._fingerprint.hex()}
        self.hass.config_entries.async_update_entry(self._entry, data=data)
        return self.async_create_entry(data={})


class DeviceIdFlow(RepairsFlow):
    """Changes a strip's device ID, which keeps its entities."""

    def __init__(self, entry: ConfigEntry, part: str) -> None:
        self._entry = entry
        self._subentry_id = part

    async def async_step_init(
        self, user_input: dict[str, Any] | None = None
    ) -> RepairsFlowResult:
        """Go to the form. What Home Assistant passes here is not the user's input."""
        return await self.async_step_device_id()

    async def async_step_device_id(
        self, user_input: dict[str, Any] | None = None
    ) -> RepairsFlowResult:
        """Ask for the ID, and read the strip once."""
        others = dict(self._entry.subentries)
        if (strip := others.pop(self._subentry_id, None)) is None:
            return self.async_create_entry(data={})  # It has been removed meanwhile.
        if user_input is None:
            return show_form(self, "device_id", _DEVICE_ID, strip.data)
        entry, device_id = self._entry, squeeze(user_input[CONF_DEVICE_ID])
        data = {**strip.data, CONF_DEVICE_ID: device_id}
        try:
            if any(other.data == data for other in others.values()):
                raise RefusedError("device_id_taken")
            await Clients(self.hass, entry.data).async_test(device_id)
            if data != strip.data and await async_added_elsewhere(
                self.hass, entry.data, [device_id], entry
            ):
                raise RefusedError("device_id_taken")
        except DeviceError as err:
            return show_form(self, "device_id", _DEVICE_ID, user_input, err)
        self.hass.config_entries.async_update_subentry(entry, strip, data=data)
        return self.async_create_entry(data={})
