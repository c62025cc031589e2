"""A strip's connection: who may use it, when it counts as lost, and whom to tell."""

from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager

from ..core.connection import MISSES_TO_OUTAGE, DeviceLock, OutageLog, retry_delay
from ..core.repairs import Repairs
from ..protocols.errors import CertificateError, DeviceError, InvalidValueError
from ..protocols.homecontroller import (
    BadDeviceIdError,
    BadLoginError,
    BadTokenError,
    StripClient,
    StripOfflineError,
)
from .const import POLL_S
from .server import Server

# These are answers and not accidents, so one is enough to make a strip unavailable.
_REFUSALS = (BadTokenError, BadLoginError, BadDeviceIdError, CertificateError)


class Connection:
    """Lends a strip's client to one caller at a time, and counts the failures."""

    def __init__(
        self,
        server: Server,
        name: str,
        device_id: str,
        repairs: Repairs,
        now: Callable[[], float],
        on_lost: Callable[[], None],
    ) -> None:
        self.client = server.clients.for_strip(device_id)
        self.reachable = False
        self.retry_at = 0.0
        self.error: DeviceError | None = None
        self._server = server
        self._name = name
        self._repairs = repairs
        self._now = now
        self._on_lost = on_lost
        self._lock = DeviceLock()
        self._misses = 0
        self._outage: OutageLog | None = None

    def configure(self, name: str, device_id: str) -> None:
        """Take a new name or device ID, and allow a retry at once."""
        self._name, self.client.device_id, self.retry_at = name, device_id, 0.0

    @asynccontextmanager
    async def acquire(self) -> AsyncIterator[StripClient]:
        """Hold the client for exclusive use."""
        async with self._lock:
            try:
                if refusal := self._server.refusal:
                    raise refusal
                yield self.client
            except InvalidValueError:
                raise  # Nothing was sent.
            except DeviceError as err:
                self._missed(err)
                raise

    def answered(self) -> None:
        """Note that the strip has answered. The caller updates the entities."""
        if self.error or not self.reachable:
            self._repairs.clear("device_id_refused")
            self._server.repairs.clear("certificate_changed")
        if self._outage:
            self._outage.end(self)
        self.reachable, self.retry_at, self._misses = True, 0.0, 0
        self.error = self._outage = None

    async def async_hang_up(self) -> None:
        """Leave the strip alone until its next use, and end any outage quietly."""
        if self._outage:
            self._outage.discard(self)
        self.reachable, self.retry_at, self._outage = False, 0.0, None
        await self.client.close()

    async def async_close(self) -> None:
        """Let the holder finish, and hang up for good."""
        await self._lock.async_close()
        await self.async_hang_up()

    def _missed(self, error: DeviceError) -> None:
        self.error = error
        self._misses += 1
        # The wait for the coordinator's next poll makes up the rest.
        self.retry_at = self._now() + retry_delay(self._misses) - POLL_S
        self._tell_user(error)
        patient = self.reachable and not isinstance(error, _REFUSALS)
        if self._outage or (patient and self._misses < MISSES_TO_OUTAGE):
            return
        own = isinstance(error, BadDeviceIdError | StripOfflineError)
        self._outage = OutageLog(self._name) if own else self._server.outage
        self._outage.begin(error, self)
        self.reachable = False
        self._on_lost()

    def _tell_user(self, error: DeviceError) -> None:
        self._server.check_credentials(error)
        if isinstance(error, BadDeviceIdError):
            self._repairs.report("device_id_refused", name=self._name, fixable=True)
        elif isinstance(error, CertificateError):
            self._server.repairs.report(
                "certificate_changed", name=self._server.name, fixable=True
            )
