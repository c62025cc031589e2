"""Hearth: Stoker, HomeController and COHEAT devices in Home Assistant."""

from contextlib import suppress

from homeassistant.const import EVENT_CORE_CONFIG_UPDATE, EVENT_HOMEASSISTANT_STOP
from homeassistant.core import CoreState, Event, HomeAssistant
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.device_registry import DeviceEntry
from homeassistant.helpers.typing import ConfigType

from .const import DOMAIN
from .core.alerts import withdraw
from .core.coordinator import ALERTS, HearthConfigEntry
from .core.dashboard import async_setup_dashboard
from .core.repairs import Repairs
from .core.storage import MALFORMED, Storage
from .core.websocket import setup_websocket
from .families import FAMILIES, family_of

CONFIG_SCHEMA = cv.config_entry_only_config_schema(DOMAIN)


async def async_setup(hass: HomeAssistant, config: ConfigType) -> bool:
    """Register the actions of every family, and the dashboard."""
    for family in FAMILIES.values():
        family.setup_services(hass)
    setup_websocket(hass)
    await async_setup_dashboard(hass)
    return True


async def async_setup_entry(hass: HomeAssistant, entry: HearthConfigEntry) -> bool:
    """Set up an entry, whether or not its device is there.

    Home Assistant's own retries of a failed set-up grow too far apart for a Stoker
    that is off all week, so each coordinator does its own reconnecting.
    """
    family = family_of(entry)
    coordinator = family.coordinator(hass, entry)
    await coordinator.async_load()
    entry.runtime_data = coordinator
    await hass.config_entries.async_forward_entry_setups(entry, family.platforms)
    if hass.state in (CoreState.stopping, CoreState.final_write):
        await coordinator.async_shutdown()  # The event has come and gone.
        return True

    async def follow_locale(_event: Event) -> None:
        await coordinator.alerts.async_load_texts()
        await coordinator.async_show_all()

    async def stop(_event: Event) -> None:
        await coordinator.async_shutdown()

    entry.async_on_unload(hass.bus.async_listen(EVENT_HOMEASSISTANT_STOP, stop))
    entry.async_on_unload(
        hass.bus.async_listen(EVENT_CORE_CONFIG_UPDATE, follow_locale)
    )
    entry.async_on_unload(entry.add_update_listener(_async_entry_updated))
    await coordinator.async_start()
    return True


async def _async_entry_updated(hass: HomeAssistant, entry: HearthConfigEntry) -> None:
    await entry.runtime_data.async_follow_entry()


async def async_unload_entry(hass: HomeAssistant, entry: HearthConfigEntry) -> bool:
    """Take the entities away, so that no change comes too late; then stop."""
    platforms = family_of(entry).platforms
    unloaded = await hass.config_entries.async_unload_platforms(entry, platforms)
    await entry.runtime_data.async_shutdown()
    return unloaded


async def async_remove_entry(hass: HomeAssistant, entry: HearthConfigEntry) -> None:
    """Remove what an entry has stored and put before the user, and leave it safe."""
    family, storage, records = family_of(entry), Storage(hass, entry, dict), {}
    with suppress(HomeAssistantError, *MALFORMED):
        records = await storage.async_load()
        withdraw(hass, entry.entry_id, records[ALERTS])
    await storage.async_remove()
    if remove_files := family.remove_files:
        await remove_files(hass, entry.entry_id)
    Repairs(hass, entry.entry_id).clear_all()
    if family.leave_safe:
        await family.leave_safe(hass, entry, records)


async def async_remove_config_entry_device(
    hass: HomeAssistant, entry: HearthConfigEntry, device: DeviceEntry
) -> bool:
    """Let the user delete a device that has been unplugged."""
    if coordinator := getattr(entry, "runtime_data", None):
        return bool(await coordinator.async_remove_device(device.id))
    return False
