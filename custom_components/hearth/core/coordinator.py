"""What every family's coordinator does: keep its parts, and their stored state."""

import asyncio
import time
from collections.abc import Callable
from datetime import timedelta
from functools import partial
from typing import Any, override

from homeassistant.config_entries import ConfigEntry, ConfigSubentry
from homeassistant.core import Event, HomeAssistant, callback, valid_entity_id
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.event import async_track_entity_registry_updated_event
from homeassistant.helpers.update_coordinator import DataUpdateCoordinator

from ..const import LOGGER
from .alerts import Alerts
from .part import EntryContext, Part
from .renames import follow_rename
from .repairs import Repairs
from .storage import MALFORMED, SETTING_DELAY_S, Records, Storage

ALERTS = "alerts"  # The record that is no part's.

type HearthConfigEntry = ConfigEntry[HearthCoordinator]


class HearthCoordinator(DataUpdateCoordinator[dict[str, Part]]):
    """One for each config entry. Its data is its parts, by key.

    An update never fails: each part has its own availability.
    """

    config_entry: HearthConfigEntry

    def __init__(
        self, hass: HomeAssistant, entry: HearthConfigEntry, poll_s: float | None = None
    ) -> None:
        interval = timedelta(seconds=poll_s) if poll_s else None
        super().__init__(
            hass, LOGGER, config_entry=entry, name=entry.title, update_interval=interval
        )
        self.data = {}
        self.repairs = Repairs(hass, entry.entry_id)
        self.storage = Storage(hass, entry, self._dump)
        self.alerts = Alerts(
            hass, entry, self.now, partial(self.storage.save_within, 0)
        )
        self.platforms: list[Callable[[Part], None]] = []
        self._settings = dict(entry.data), dict(entry.options)
        self._subentries: dict[str, tuple[str, object]] = {}
        self._epoch = time.time() - hass.loop.time()
        self.running = False
        self.context = EntryContext(
            hass=hass,
            entry=entry,
            storage=self.storage,
            alerts=self.alerts,
            now=self.now,
            poll=self.async_refresh,
            request_poll=self.async_request_refresh,
        )

    def now(self) -> float:
        """Return seconds since 1970 by the event loop's clock, which never jumps."""
        return self._epoch + self.hass.loop.time()

    async def async_load(self) -> None:
        """Make the parts that are known before the device has answered."""
        records = await self.storage.async_load()
        await self.alerts.async_load_texts()
        if ALERTS in records:
            self._restore(self.alerts, records[ALERTS])
        self.load_parts(records)
        for subentry in list(self.config_entry.subentries.values()):
            self._follow_subentry(subentry, records)
            await asyncio.sleep(0)  # There may be over a hundred.
        self.alerts.keep_only(self.data)
        self.parts_changed()
        self.running = True

    def load_parts(self, records: Records) -> None:
        """Add the parts that are not subentries."""

    def create_part(self, subentry: ConfigSubentry) -> Part:
        """Make the part for a subentry, in a family that has them."""
        raise NotImplementedError

    def parts_changed(self) -> None:
        """Join up parts that depend on each other, once the subentries are followed."""

    async def async_start(self) -> None:
        """Begin talking to the device."""
        hass, on_unload = self.hass, self.config_entry.async_on_unload
        # Polling goes on only while there is a listener, and entities are not that.
        on_unload(self.async_add_listener(lambda: None))
        on_unload(
            hass.bus.async_listen(
                dr.EVENT_DEVICE_REGISTRY_UPDATED, self._device_changed
            )
        )
        chosen = [
            value
            for option in self.config_entry.options.values()
            for value in (option if isinstance(option, list) else [option])
            if isinstance(value, str) and valid_entity_id(value)
        ]
        on_unload(
            async_track_entity_registry_updated_event(hass, chosen, self._renamed)
        )
        self.alerts.start()
        await self.async_refresh()
        await self.async_follow_entry()  # It may have changed during set-up.

    @callback
    def _device_changed(self, event: Event[dr.EventDeviceRegistryUpdatedData]) -> None:
        if event.data["action"] == "update" and "disabled_by" in event.data["changes"]:
            part = self._part_of(event.data["device_id"])
            if part and part.disabled:
                part.repairs.clear_all()

    @callback
    def _renamed(self, event: Event[er.EventEntityRegistryUpdatedData]) -> None:
        entry = self.config_entry
        options = follow_rename(entry.options, event)
        self.hass.config_entries.async_update_entry(entry, options=options)

    async def async_stop(self) -> None:
        """Leave the device safe, and disconnect."""

    @override
    async def async_shutdown(self) -> None:
        """Stop and save, when the entry unloads or Home Assistant stops."""
        await super().async_shutdown()
        if self.running:
            self.running = False
            await self.async_stop()
            # Together, so that the waits for dead ones do not add up.
            await asyncio.gather(*(part.async_stop() for part in self.data.values()))
            await self.alerts.async_stop()
            self.repairs.suspend()
            await self.storage.async_save()

    def add_part(self, part: Part, record: dict[str, Any] | None = None) -> None:
        """Take in a part, with its stored record if it has one."""
        self._keep_part(part, record)
        self._show_part(part)

    def _keep_part(self, part: Part, record: dict[str, Any] | None) -> None:
        if record is None:
            part.save()
        else:
            self._restore(part, record)
        self.data[part.key] = part
        part.add_entities = partial(self._add_entities, part)

    def _restore(self, owner: Part | Alerts, record: dict[str, Any]) -> None:
        try:
            owner.restore(record)
        except MALFORMED as err:
            self.storage.report_damage(err)

    def _show_part(self, part: Part) -> None:
        part.register()
        self._add_entities(part)

    def _add_entities(self, part: Part) -> None:
        for add_entities in self.platforms:
            add_entities(part)

    async def async_show_all(self) -> None:
        """Have every entity write its state."""
        for part in list(self.data.values()):
            part.refresh(force=True)
            await asyncio.sleep(0)  # A hundred relays have two thousand entities.

    async def async_remove_device(self, device_id: str) -> bool:
        """Forget a device's part, unless it is still in use."""
        part = self._part_of(device_id)
        if part and not part.removable:
            return False
        if part:
            await self._async_remove_part(part.key)
        return True

    def _part_of(self, device_id: str) -> Part | None:
        return next((p for p in self.data.values() if p.device_id == device_id), None)

    def update_entry_data(self, changes: dict[str, Any]) -> None:
        """Store settings that are already in effect, without a reload."""
        data = self._settings[0]
        data.update(changes)
        self.hass.config_entries.async_update_entry(self.config_entry, data=dict(data))

    async def async_follow_entry(self) -> None:
        """Reload for new settings. A changed subentry touches only its own part."""
        entry = self.config_entry
        if not self.running:
            return
        if self._settings != (dict(entry.data), dict(entry.options)):
            self.hass.config_entries.async_schedule_reload(entry.entry_id)
            return
        while gone := self._subentries.keys() - entry.subentries.keys():
            del self._subentries[key := gone.pop()]
            await self._async_remove_part(key)
        for subentry in entry.subentries.values():
            self._follow_subentry(subentry, {})
        self.parts_changed()

    def _follow_subentry(self, subentry: ConfigSubentry, records: Records) -> None:
        key = subentry.subentry_id
        if self._subentries.get(key) == (subentry.title, subentry.data):
            return
        self._subentries[key] = subentry.title, subentry.data
        if key not in self.data:
            self._keep_part(self.create_part(subentry), records.get(key))
        part = self.data[key]
        part.name = subentry.title
        part.configure(subentry)
        self._show_part(part)

    async def _async_remove_part(self, key: str) -> None:
        part = self.data.pop(key)
        self.storage.save_within(SETTING_DELAY_S)
        await part.async_stop()
        part.repairs.clear_all()
        self.alerts.keep_only(self.data)

    def _dump(self) -> Records:
        records = {key: part.dump() for key, part in self.data.items()}
        return records | ({ALERTS: self.alerts.dump()} if self.alerts.active else {})

    @override
    async def _async_update_data(self) -> dict[str, Part]:
        await self.async_poll()
        return self.data

    async def async_poll(self) -> None:
        """Read the device, in a family that polls."""
