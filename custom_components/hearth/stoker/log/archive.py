"""Keep each cook in a file of its own.

The files have numbered places and no index, whose loss would lose them all.
"""

import asyncio
from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError

from ...const import DOMAIN, LOGGER
from ...core.errors import RefusedError
from ...core.storage import MALFORMED, VersionedStore
from .cook import Cook, Summary

MAX_COOKS = 50
VERSION = 1
_PLACES = range(MAX_COOKS + 10)  # With room for files that must be left alone.
_UNREADABLE = (HomeAssistantError, NotImplementedError, OSError, *MALFORMED)


def _store(
    hass: HomeAssistant, entry_id: str, place: int
) -> VersionedStore[dict[str, Any]]:
    key = f"{DOMAIN}.{entry_id}.cook_{place}"
    return VersionedStore(hass, VERSION, key, atomic_writes=True)


async def async_remove_cooks(hass: HomeAssistant, entry_id: str) -> None:
    """Delete every cook of an entry."""
    for place in _PLACES:
        await _store(hass, entry_id, place).async_remove()


class Archive:
    """An entry's files. One that is damaged, or a later release's, is left alone."""

    def __init__(self, hass: HomeAssistant, entry_id: str) -> None:
        self._hass = hass
        self._entry_id = entry_id
        self._cooks: dict[int, Summary] = {}  # By place.
        self._usable: list[int] = []
        self._lock = asyncio.Lock()

    @property
    def summaries(self) -> list[Summary]:
        """The cooks as they were last written, the newest first."""
        return sorted(self._cooks.values(), key=lambda cook: -cook.number)

    async def async_load(self) -> Cook | None:
        """Find the cooks, and return the newest."""
        newest = None
        for place in _PLACES:
            try:
                cook = await self._async_read(place)
            except _UNREADABLE as err:
                key = self._store(place).key
                LOGGER.warning("The cook in %s cannot be read: %r", key, err)
                continue
            self._usable.append(place)
            if cook:
                self._cooks[place] = cook.summary
                if newest is None or cook.number > newest.number:
                    newest = cook
        return newest

    async def async_get(self, cook_id: str) -> Cook:
        """Read a cook."""
        async with self._lock:
            if (place := self._place_of(cook_id)) is None:
                raise RefusedError("unknown_cook", cook_id=cook_id[:64])
            try:
                cook = await self._async_read(place)
            except _UNREADABLE as err:
                raise RefusedError("cook_unreadable", cook_id=cook_id) from err
            if cook is None:
                raise RefusedError("cook_unreadable", cook_id=cook_id)
            return cook

    async def async_save(self, cook: Cook) -> None:
        """Write a cook, and then delete the oldest if there are too many."""
        async with self._lock:
            oldest_first = sorted(self._cooks, key=lambda p: self._cooks[p].number)
            if (place := self._place_of(cook.id)) is None:
                free = [place for place in self._usable if place not in self._cooks]
                if (place := next(iter(free + oldest_first), None)) is None:
                    LOGGER.warning("No cook can be kept: every file is unreadable")
                    return
            self._cooks[place] = cook.summary
            await self._store(place).async_save(cook.dump())
            for old in oldest_first[: max(0, len(self._cooks) - MAX_COOKS)]:
                await self._async_remove(old)

    async def async_delete(self, cook_id: str) -> None:
        """Delete a cook, if it has been written."""
        async with self._lock:
            if (place := self._place_of(cook_id)) is not None:
                await self._async_remove(place)

    def _store(self, place: int) -> VersionedStore[dict[str, Any]]:
        return _store(self._hass, self._entry_id, place)

    def _place_of(self, cook_id: str) -> int | None:
        return next((p for p, cook in self._cooks.items() if cook.id == cook_id), None)

    async def _async_read(self, place: int) -> Cook | None:
        record = await self._store(place).async_load()
        return None if record is None else Cook.restore(record)

    async def _async_remove(self, place: int) -> None:
        await self._store(place).async_remove()
        del self._cooks[place]
