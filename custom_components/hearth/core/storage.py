"""Keep an entry's state across restarts and power cuts, with few writes."""

import math
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, override

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import DOMAIN as HOMEASSISTANT_DOMAIN
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import (
    ConfigEntryError,
    ConfigEntryNotReady,
    HomeAssistantError,
    UnsupportedStorageVersionError,
)
from homeassistant.helpers import issue_registry as ir
from homeassistant.helpers.storage import Store

from ..const import DOMAIN, LOGGER
from .repairs import Repairs

VERSION = 1
SETTING_DELAY_S = 1  # What the user has set must outlive a power cut.
LEARNT_DELAY_S = 15 * 60  # What can be learnt again must not wear out an SD card.

# What reading a file of the wrong shape can raise.
MALFORMED = (AttributeError, LookupError, TypeError, ValueError, OverflowError)

type Records = dict[str, dict[str, Any]]


class VersionedStore[T: dict[str, Any]](Store[T]):
    """A store that never takes, and so never overwrites, a later release's file."""

    @override
    async def _async_migrate_func(
        self, old_major_version: int, old_minor_version: int, old_data: T
    ) -> T:
        if (old_major_version, old_minor_version) > (self.version, self.minor_version):
            raise UnsupportedStorageVersionError(
                self.key, old_major_version, self.version
            )
        raise NotImplementedError


class Storage:
    """One file for an entry, with a record for each of its parts."""

    def __init__(
        self, hass: HomeAssistant, entry: ConfigEntry, dump: Callable[[], Records]
    ) -> None:
        self._hass = hass
        self._entry = entry
        self._dump = dump
        self._due = math.inf
        self._store: Store[Records] = VersionedStore(
            hass, VERSION, f"{DOMAIN}.{entry.entry_id}", atomic_writes=True
        )

    async def async_load(self) -> Records:
        """Return the records. Only a file that is damaged is reported and set aside."""
        try:
            records = await self._store.async_load() or {}
            return {key: {**record} for key, record in records.items()}
        except UnsupportedStorageVersionError as err:
            raise ConfigEntryError(
                translation_domain=DOMAIN, translation_key="storage_newer"
            ) from err
        # Home Assistant itself deals only with a file that is not JSON.
        except (HomeAssistantError, NotImplementedError, OSError, *MALFORMED) as err:
            if isinstance(cause := err.__cause__ or err, OSError):
                raise ConfigEntryNotReady(
                    translation_domain=DOMAIN,
                    translation_key="storage_unreadable",
                    translation_placeholders={"error": cause.strerror or repr(cause)},
                ) from err
            self.report_damage(err)
        path = Path(self._store.path)
        with suppress(OSError):
            await self._hass.async_add_executor_job(path.rename, f"{path}.corrupt")
        return {}

    def report_damage(self, error: Exception) -> None:
        """Tell the user that some settings are back at their defaults."""
        LOGGER.error("Stored state of %s is damaged: %r", self._entry.title, error)
        repairs = Repairs(self._hass, self._entry.entry_id)
        repairs.clear("storage_damaged")  # To ignore the last is not to ignore this.
        repairs.announce("storage_damaged", name=self._entry.title)

    def save_within(self, seconds: float) -> None:
        """Have the records written in this time at the latest."""
        # Store would put off a pending write with each new request.
        if (due := self._hass.loop.time() + seconds) < self._due:
            self._due = due
            self._store.async_delay_save(self._take_dump, seconds)

    async def async_save(self) -> None:
        """Write the records now."""
        await self._store.async_save(self._take_dump())

    async def async_remove(self) -> None:
        """Delete the file, and Home Assistant's own repairs about it."""
        await self._store.async_remove()
        prefix = f"storage_corruption_{self._store.key}"
        for domain, issue_id in list(ir.async_get(self._hass).issues):
            if domain == HOMEASSISTANT_DOMAIN and issue_id.startswith(prefix):
                ir.async_delete_issue(self._hass, domain, issue_id)

    def _take_dump(self) -> Records:
        self._due = math.inf
        return self._dump()
