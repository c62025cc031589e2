"""Decide when a strip counts as lost, and whom to tell."""

from typing import TYPE_CHECKING

from ..link import MISSES_TO_OUTAGE, Outage, Turns, retry_delay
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


class Health:
    """A turn on a strip's connection, taken with `async with`, that notes failures."""

    def __init__(self, strip: Strip) -> None:
        self.turns = Turns()
        self.reachable = False
        self.retry_at = 0.0
        self.error: DeviceError | None = None
        self._strip = strip
        self._server = strip.coordinator
        self._misses = 0
        self._own_outage = Outage(strip.name)
        self._outage: Outage | None = None

    async def __aenter__(self) -> None:
        """Wait for a turn."""
        await self.turns.__aenter__()

    async def __aexit__(self, _kind: object, error: object, _traceback: object) -> None:
        """End a turn."""
        await self.turns.__aexit__()
        if isinstance(error, DeviceError) and not isinstance(error, InvalidValueError):
            self._missed(error)

    def answered(self) -> None:
        """Note that the strip has been read."""
        if self.error:
            self._strip.issues.clear("device_id_refused")
            self._server.issues.clear("certificate_changed")
        if self._outage:
            self._outage.end(self)
        self.reachable, self.retry_at, self._misses = True, 0.0, 0
        self.error = self._outage = None

    def forget(self) -> None:
        """Leave an outage that is shared with other strips, without a word."""
        if self._outage:
            self._outage.discard(self)

    def _missed(self, error: DeviceError) -> None:
        self.error = error
        self._misses += 1
        # The wait for the coordinator's next poll makes up the rest.
        self.retry_at = self._server.now() + retry_delay(self._misses) - POLL_S
        final = True
        if isinstance(error, BadTokenError | BadLoginError):
            self._server.refuse(error)
        elif isinstance(error, BadDeviceIdError):
            self._strip.issues.report("device_id_refused", name=self._strip.name)
        elif isinstance(error, CertificateError):
            self._server.issues.report("certificate_changed", name=self._server.name)
        else:
            final = not self.reachable or self._misses >= MISSES_TO_OUTAGE
        if final and self._outage is None:
            own = isinstance(error, BadDeviceIdError | StripOfflineError)
            self._outage = self._own_outage if own else self._server.outage
            self._outage.begin(error, self)
            self.reachable = False
            self._strip.refresh()
