"""Share a connection that may be down, and say so once."""

import asyncio
from collections.abc import Hashable

from ..const import LOGGER
from ..protocols.errors import ConnectionLostError, DeviceError
from ..protocols.network import exchanging

MISSES_TO_OUTAGE = 3
_RETRY_S = (5, 5, 10, 20)
_QUEUE_S = 15


def retry_delay(misses: int) -> int:
    """Return the seconds to wait after so many failures in a row."""
    return _RETRY_S[min(misses, len(_RETRY_S)) - 1]


class DeviceLock:
    """A lock that lets nobody queue for long behind a device that does not answer."""

    def __init__(self) -> None:
        self._lock = asyncio.Lock()
        self._closed = False

    async def __aenter__(self) -> None:
        """Wait for the lock."""
        if self._lock.locked():
            async with exchanging(_QUEUE_S):
                await self._lock.acquire()
        else:
            await self._lock.acquire()
        if self._closed:
            self._lock.release()
            raise ConnectionLostError

    async def __aexit__(self, *_exc_info: object) -> None:
        """Release the lock."""
        self._lock.release()

    async def async_close(self) -> None:
        """Let the holder finish, and refuse all others."""
        self._closed = True
        async with self._lock:
            pass


class OutageLog:
    """One log line when something is lost, and one when it is back."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._affected: set[Hashable] = set()

    def begin(self, error: DeviceError, affected: Hashable = None) -> None:
        """Note a loss, which several parts may share."""
        if not self._affected:
            LOGGER.warning("%s is unavailable: %s", self._name, error)
        self._affected.add(affected)

    def end(self, affected: Hashable = None) -> None:
        """Note that a part is working, whether or not it was lost."""
        if affected in self._affected:
            self._affected.remove(affected)
            if not self._affected:
                LOGGER.info("%s is back", self._name)

    def discard(self, affected: Hashable) -> None:
        """Stop waiting for a part that has been removed."""
        self._affected.discard(affected)
