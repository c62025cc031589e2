"""The ends of things that run for a time, such as a boost or a lit LED."""

import asyncio
from collections.abc import Callable

from homeassistant.util import dt as dt_util

_LATE_S = 0.001  # So that rounding never wakes a caller just before its time.


def wall_clock() -> float:
    """Return seconds since 1970 by the clock that people set, which may jump."""
    return dt_util.utcnow().timestamp()


def still_running(until: float | None, now: float, longest_s: float) -> float | None:
    """Return a stored end, unless it has passed."""
    # The clock may have been set back, and nothing timed may outlast that.
    return min(until, now + longest_s) if until and until > now else None


class Timer:
    """Calls back at a time that can be moved."""

    def __init__(self, clock: Callable[[], float], action: Callable[[], None]) -> None:
        self._clock = clock
        self._action = action
        self._handle: asyncio.TimerHandle | None = None
        self._stopped = False

    def set(self, when: float | None) -> None:
        """Call back at this time instead, or with None not at all."""
        if self._handle:
            self._handle.cancel()
        if when is not None and not self._stopped:
            loop = asyncio.get_running_loop()
            self._handle = loop.call_later(when - self._clock() + _LATE_S, self._action)

    def stop(self) -> None:
        """Never call back again, even if an action comes during shutdown."""
        self._stopped = True
        self.set(None)
