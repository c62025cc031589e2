"""Decide when a strip counts as lost, and whom to tell."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import TYPE_CHECKING

from ..core.connection import MISSES_TO_OUTAGE, Outage, Turns, retry_delay
from ..protocols.errors import CertificateError, DeviceError, InvalidValueError
from ..protocols.homecontroller import (
    BadDeviceIdError,
    BadLoginError,
    BadTokenError,
    StripOfflineError,
)
from .const import POLL_S

if TYPE_CHECKING:
    from .strip import Strip

# These are answers and not accidents, so one is enough to make a strip unavailable.
_REFUSALS = (BadTokenError, BadLoginError, BadDeviceIdError, CertificateError)


class Health:
    """Hands out turns on a strip's connection, and counts those that fail."""

    def __init__(self, strip: Strip) -> None:
        self.reachable = False
        self.retry_at = 0.0
        self.error: DeviceError | None = None
        self._strip = strip
        self._server = strip.coordinator
        self._turns = Turns()
        self._misses = 0
        self._outage: Outage | None = None

    @asynccontextmanager
    async def turn(self) -> AsyncIterator[None]:
        """Have the connection to oneself."""
        async with self._turns:
            try:
                if refusal := self._server.refusal:
                    raise refusal
                yield
            except InvalidValueError:
                raise  # Nothing was sent.
            except DeviceError as err:
                self._missed(err)
                raise

    def answered(self) -> None:
        """Note that the strip has answered. The caller publishes."""
        if self.error:
            self._strip.issues.clear("device_id_refused")
            self._server.issues.clear("certificate_changed")
        if self._outage:
            self._outage.end(self)
        self.reachable, self.retry_at, self._misses = True, 0.0, 0
        self.error = self._outage = None

    async def async_stop(self) -> None:
        """Let the turn in progress end, and leave any outage without a word."""
        await self._turns.async_close()
        if self._outage:
            self._outage.discard(self)

    def _missed(self, error: DeviceError) -> None:
        self.error = error
        self._misses += 1
        # The wait for the coordinator's next poll makes up the rest.
        self.retry_at = self._server.now() + retry_delay(self._misses) - POLL_S
        self._tell_user(error)
        patient = self.reachable and not isinstance(error, _REFUSALS)
        if self._outage or (patient and self._misses < MISSES_TO_OUTAGE):
            return
        own = isinstance(error, BadDeviceIdError | StripOfflineError)
        self._outage = Outage(self._strip.name) if own else self._server.outage
        self._outage.begin(error, self)
        self.reachable = False
        self._strip.refresh()

    def _tell_user(self, error: DeviceError) -> None:
        self._server.check_credentials(error)
        if isinstance(error, BadDeviceIdError):
            self._strip.issues.report("device_id_refused", name=self._strip.name)
        elif isinstance(error, CertificateError):
            self._server.issues.report("certificate_changed", name=self._server.name)
