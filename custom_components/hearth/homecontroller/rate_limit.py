"""Limit the rate of writes to a strip, with room for a burst."""

from collections.abc import Callable

BURST = 10
STEP_S = 1 / 8


class RateLimit:
    """A token bucket that does not refill while a write waits for its answer.

    If it did, a slow strip would be sent the whole of a flood.
    """

    def __init__(self, time: Callable[[], float]) -> None:
        self._time = time
        self._full_at = 0.0

    def delay(self) -> float:
        """Return the seconds until the next write is allowed."""
        return max(0, self._full_at - self._time() - (BURST - 1) * STEP_S)

    def spend(self, sent_at: float) -> None:
        """Count a write that has just been answered."""
        self._full_at = self._time() + max(0, self._full_at - sent_at) + STEP_S
