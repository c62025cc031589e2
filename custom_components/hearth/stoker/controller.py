"""The Stoker itself: what concerns no single probe or blower."""

import asyncio
from collections.abc import Mapping
from contextlib import suppress
from typing import TYPE_CHECKING, Any, override

from homeassistant.const import CONF_HOST
from homeassistant.helpers import device_registry as dr
from yarl import URL

from ..const import LOGGER
from ..core.part import Part
from ..protocols.errors import DeviceError, NotAppliedError, in_range
from ..protocols.stoker import CommandFailedError, StokerHttpClient, commands
from .component import MANUFACTURER
from .const import CONF_HTTP_PORT
from .manual import Ending, ManualMode

if TYPE_CHECKING:
    from .coordinator import StokerCoordinator

_SAVE_AFTER_S = 8  # From the first change of a burst.
_VERSION_TRIES = 3


class Controller(Part):
    """The controller."""

    manufacturer = MANUFACTURER
    model = "Stoker"
    coordinator: StokerCoordinator

    def __init__(self, coordinator: StokerCoordinator) -> None:
        super().__init__(coordinator, "controller", coordinator.config_entry.title)
        self.manual = ManualMode(self)
        self.firmware: str | None = None
        self.protocol_version: str | None = None
        self._locked_on: int | None = None
        self._unsaved = False
        self._saver: asyncio.Task[None] | None = None
        self._version_tries = 0

    @property
    @override
    def available(self) -> bool:
        return self.coordinator.snapshot is not None

    @property
    def locked(self) -> bool:
        """Whether keypad and web server are locked, which ends with the connection."""
        held = self._locked_on
        return held is not None and held == self.coordinator.binary.connection

    @override
    def shown(self) -> object:
        return self.manual.active, self.locked, self.firmware, self.protocol_version

    def load(self, record: dict[str, Any] | None) -> None:
        """Add the part. If its record was lost, manual mode may be ours to end."""
        entry_id = self.coordinator.config_entry.entry_id
        known = dr.async_entries_for_config_entry(dr.async_get(self.hass), entry_id)
        self.manual.owed = bool(known)
        self.coordinator.add_part(self, record)
        self.manual.owed &= self.coordinator.has_binary
        self.manual.watch()

    async def async_follow_up(self, *, was_away: bool) -> None:
        """Do what a successful poll makes possible. The caller has a turn."""
        client = self.coordinator.client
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

    async def async_leave(self) -> None:
        """Leave the Stoker in charge of its blowers, and its settings saved."""
        self.manual.stop()
        if self._saver:
            self._saver.cancel()
        for _ in range(2):  # The first try may find the connection stale.
            with suppress(DeviceError):
                await self.manual.async_enforce(Ending.STOPPED)
            if self._unsaved:
                with suppress(DeviceError):
                    await self._async_save()

    async def async_set_manual_mode(self, on: bool) -> None:
        """Enter or leave manual mode."""
        async with self.coordinator.turns:
            await (self.manual.async_start() if on else self.manual.async_end())
            await self.coordinator.async_read()
            if self.manual.active != on:
                raise NotAppliedError

    async def async_set_locked(self, locked: bool) -> None:
        """Lock or unlock the keypad and the web server."""
        await self.async_execute(commands.services(not locked))
        self._locked_on = self.coordinator.binary.connection if locked else None
        self.refresh()

    async def async_restart(self) -> None:
        """Restart the Stoker, without losing a change or leaving a blower on."""
        async with self.coordinator.turns:
            if self.manual.owed:
                await self.manual.async_end()
            if self._unsaved:
                await self._async_save()
            await self.coordinator.binary.reboot()
        self.refresh()

    async def async_set_http_port(self, port: int) -> None:
        """Move the Stoker's web server, and note where it went."""
        await self.async_execute(commands.http_port(port))
        self.save_soon()
        self.coordinator.update_entry_data({CONF_HTTP_PORT: port})
        self.register()

    async def async_execute(self, command: commands.Command) -> None:
        """Send a command whose effect no reading shows."""
        async with self.coordinator.turns:
            await self.coordinator.binary.execute(command)

    def save_soon(self) -> None:
        """Have the Stoker's settings written to its flash, once for a whole burst."""
        self._unsaved = True
        if self._saver is None or self._saver.done():
            self._saver = self.create_task(self._async_save_burst())

    async def async_save(self) -> None:
        """Write the Stoker's settings to its flash."""
        async with self.coordinator.turns:
            await self._async_save()

    async def _async_save_burst(self) -> None:
        while self._unsaved:
            await asyncio.sleep(_SAVE_AFTER_S)
            try:
                if self._unsaved and self.available:
                    await self.async_save()
            except CommandFailedError as err:
                LOGGER.warning("%s did not save its settings: %s", self.name, err)
                return
            except DeviceError:
                continue

    async def _async_save(self) -> None:
        await self.coordinator.binary.execute(commands.DB_SAVE)
        self._unsaved = False

    @override
    def register(self, **details: Any) -> None:
        data = self.coordinator.config_entry.data
        url = URL.build(scheme="http", host=data[CONF_HOST], port=data[CONF_HTTP_PORT])
        super().register(configuration_url=url, **details)

    @override
    def dump(self) -> dict[str, Any]:
        return {"manual_mode_owed": self.manual.owed}

    @override
    def restore(self, record: Mapping[str, Any]) -> None:
        self.manual.owed = bool(in_range(record["manual_mode_owed"], False, True))

    @override
    def diagnostics(self) -> dict[str, Any]:
        return {
            "firmware": self.firmware,
            "protocol_version": self.protocol_version,
            "manual_mode": self.manual.active,
            "locked": self.locked,
            "unsaved": self._unsaved,
            "missed_polls": self.coordinator.misses,
        }
