"""Blink a strip without changing the light's state."""

import asyncio
from collections import deque
from collections.abc import Awaitable, Callable, Iterable
from contextlib import suppress

from ..core.part import EntryContext
from ..protocols.errors import DeviceError
from ..protocols.homecontroller import Color
from .connection import Connection
from .rate_limit import RateLimit

_FRAME_S = 0.5  # One blink a second, well under the three that can cause seizures.


class Flasher:
    """Shows a few colours in turn, and then has the strip put back as it was."""

    def __init__(
        self,
        context: EntryContext,
        connection: Connection,
        rate: RateLimit,
        restore: Callable[[], Awaitable[None]],
    ) -> None:
        self.frame: Color | None = None  # On the strip, until something replaces it.
        self.running = False
        self._context = context
        self._connection = connection
        self._rate = rate
        self._restore = restore
        self._frames: deque[Color] = deque()

    async def async_start(self, frames: Iterable[Color]) -> None:
        """Return when the first frame shows. A flash under way keeps its pace."""
        self._frames = deque(frames)
        if self.running:
            if self._frames[0] == self.frame:
                self._frames.popleft()
            return
        self.running = True
        first = self._context.hass.loop.create_future()
        self._context.create_task(self._async_run(first))
        if error := await asyncio.shield(first):
            raise error

    def cancel(self) -> None:
        """Send no more frames."""
        self._frames.clear()

    async def _async_run(self, first: asyncio.Future[DeviceError | None]) -> None:
        error = None
        try:
            while self._frames or (self.frame and not error):
                try:
                    await self._async_next_frame()
                    error = None
                except DeviceError as err:
                    error = err  # The next poll that succeeds puts the strip back.
                    self.cancel()
                if not first.done():
                    first.set_result(error)
                await asyncio.sleep(_FRAME_S)
        finally:
            self.running = False
            with suppress(asyncio.InvalidStateError):
                first.set_result(None)

    async def _async_next_frame(self) -> None:
        async with self._connection.acquire() as client:
            sent_at = self._context.hass.loop.time()
            if self._frames:
                self.frame = self._frames.popleft()
                await client.set_color(self.frame, verify=False)
                self._rate.spend(sent_at)
            elif self.frame:
                await self._restore()
