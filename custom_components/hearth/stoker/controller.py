"""The Stoker itself: what concerns no single probe or blower."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any, override

from homeassistant.const import CONF_HOST
from homeassistant.helpers import device_registry as dr
from yarl import URL

from ..core.part import EntryContext, Part
from ..protocols.errors import DeviceError, NotAppliedError, in_range
from ..protocols.stoker import StokerHttpClient, commands
from .component import MANUFACTURER
from .connection import Connection
from .const import CONF_HTTP_PORT, CONTROLLER
from .manual import ManualMode

_VERSION_TRIES = 3


class Controller(Part):
    """The controller."""

    manufacturer = MANUFACTURER
    model = "Stoker"

    def __init__(
        self, context: EntryContext, connection: Connection, manual: ManualMode
    ) -> None:
        super().__init__(context, CONTROLLER, context.entry.title)
        self.connection = connection
        self.manual = manual
        # If the record of an entry that has run before is lost, the mode may be ours.
        devices = dr.async_get(self.hass)
        known = dr.async_entries_for_config_entry(devices, context.entry.entry_id)
        manual.must_end = bool(known) and connection.has_binary
        self.firmware: str | None = None
        self.protocol_version: str | None = None
        self._locked_on: int | None = None
        self._version_tries = 0

    @property
    @override
    def available(self) -> bool:
        return self.connection.snapshot is not None

    @property
    def locked(self) -> bool:
        """Whether keypad and web server are locked, which ends with the connection."""
        held = self._locked_on
        return held is not None and held == self.connection.binary.connection

    @override
    def shown(self) -> object:
        return self.manual.active, self.locked, self.firmware, self.protocol_version

    async def async_follow_up(self, *, was_away: bool) -> None:
        """Do what a successful poll makes possible. Hold the lock."""
        client = self.connection.client
        if was_away:
            self._version_tries = _VERSION_TRIES
        if not self._version_tries:
            return
        self._version_tries -= 1
        with suppress(DeviceError):
            if isinstance(client, StokerHttpClient):
                self.firmware = client.firmware
            else:
                self.protocol_version, self.firmware = map(str, await client.versions())
            self._version_tries = 0
            self.register(sw_version=self.firmware)
        self.refresh()

    async def async_set_manual_mode(self, on: bool) -> None:
        """Enter or leave manual mode."""
        async with self.connection.lock:
            await (self.manual.async_start() if on else self.manual.async_end())
            await self.connection.async_read()
            if self.manual.active != on:
                raise NotAppliedError

    async def async_acknowledge(self) -> None:
        """Stop repeating the trouble that there is."""
        self.context.alerts.acknowledge()

    async def async_set_locked(self, locked: bool) -> None:
        """Lock or unlock the keypad and the web server."""
        await self.async_execute(commands.services(not locked))
        self._locked_on = self.connection.binary.connection if locked else None
        self.refresh()

    async def async_restart(self) -> None:
        """Restart the Stoker, without losing a change or leaving a blower on."""
        async with self.connection.lock:
            if self.manual.must_end:
                await self.manual.async_end()
            if self.connection.unsaved:
                await self.connection.async_save()
            await self.connection.binary.reboot()
        self.refresh()

    async def async_execute(self, command: commands.Command) -> None:
        """Send a command whose effect no reading shows."""
        async with self.connection.lock:
            await self.connection.binary.execute(command)

    async def async_save(self) -> None:
        """Write the Stoker's settings to its flash."""
        async with self.connection.lock:
            await self.connection.async_save()

    @override
    def register(self, **details: Any) -> None:
        data = self.context.entry.data
        url = URL.build(scheme="http", host=data[CONF_HOST], port=data[CONF_HTTP_PORT])
        super().register(configuration_url=url, **details)

    @override
    def dump(self) -> dict[str, Any]:
        return {"manual_mode_owed": self.manual.must_end}

    @override
    def restore(self, record: Mapping[str, Any]) -> None:
        stored = in_range(record["manual_mode_owed"], False, True)
        self.manual.must_end = bool(stored) and self.connection.has_binary

    @override
    def diagnostics(self) -> dict[str, Any]:
        return {
            "firmware": self.firmware,
            "protocol_version": self.protocol_version,
            "manual_mode": self.manual.active,
            "locked": self.locked,
            "unsaved": self.connection.unsaved,
            "missed_polls": self.connection.misses,
        }
