"""Keep an entry's state across restarts and power cuts, with few writes."""

import math
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.storage import Store

from ..const import DOMAIN, LOGGER
from .repairs import Repairs

VERSION = 1
SETTING_DELAY_S = 1  # What the user has set must outlive a power cut.
LEARNT_DELAY_S = 15 * 60  # What can be learnt again must not wear out an SD card.

# What reading a file of the wrong shape can raise.
MALFORMED = (AttributeError, LookupError, TypeError, ValueError, OverflowError)

type Records = dict[str, dict[str, Any]]


class Storage:
    """One file for an entry, with a record for each of its parts."""

    def __init__(
        self, hass: HomeAssistant, entry: ConfigEntry, dump: Callable[[], Records]
    ) -> None:
        self._hass = hass
        self._entry = entry
        self._dump = dump
        self._due = math.inf
        self._store: Store[Records] = Store(
            hass, VERSION, f"{DOMAIN}.{entry.entry_id}", atomic_writes=True
        )

    async def async_load(self) -> Records:
        """Return the records. An unreadable file is reported and set aside."""
        try:
            records = await self._store.async_load() or {}
            return {key: {**record} for key, record in records.items()}
        # Home Assistant itself deals only with a file that is not JSON.
        except (HomeAssistantError, NotImplementedError, *MALFORMED) as err:
            self.report_damage(err)
        path = Path(self._store.path)
        with suppress(OSError):
            await self._hass.async_add_executor_job(path.rename, f"{path}.corrupt")
        return {}

    def report_damage(self, error: Exception) -> None:
        """Tell the user that some settings are back at their defaults."""
        LOGGER.error("Stored state of %s is damaged: %r", self._entry.title, error)
        repairs = Repairs(self._hass, self._entry.entry_id)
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
        """Delete the file."""
        await self._store.async_remove()

    def _take_dump(self) -> Records:
        self._due = math.inf
        return self._dump()
