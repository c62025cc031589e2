"""Keep the hub within the radio band's duty cycle, which its firmware does not."""

from collections import Counter
from collections.abc import Mapping

POLL_AIRTIME_S = 0.0256  # The 2015 firmware's; later ones are quicker.
MAX_POLLS_PER_HOUR = 1390  # The legal 1 % is 1,406.
_BURST = 100


class Airtime:
    """An account of the polls sent in the last hour, and an allowance for more.

    The account is the hard limit. The allowance paces every poll but the keep-alives,
    so that a flood of changes slows down instead of using up the hour, and the
    keep-alives always fit.
    """

    def __init__(self, history: Mapping[int, int] | None = None) -> None:
        """Start from the polls by minute that an earlier account held, if any."""
        self.history = Counter(history)
        self.reserved_per_hour = 0
        self._allowance = float(_BURST)
        self._allowance_at: float | None = None

    def polls(self, now: float) -> int:
        """Count the polls of the last hour, rounded up to whole minutes."""
        minute = int(now // 60)
        for old in [key for key in self.history if not 0 <= minute - key <= 60]:
            del self.history[old]
        return self.history.total()

    def percent(self, now: float) -> float:
        """Return the share of the last hour that was spent on air."""
        return self.polls(now) * POLL_AIRTIME_S / 3600 * 100

    def wait(self, now: float, *, keep_alive: bool, leave: float = 0) -> float:
        """Return the wait until a poll can go and leave a share of the allowance."""
        limit = MAX_POLLS_PER_HOUR - (0 if keep_alive else self._headroom)
        if self.polls(now) >= limit:
            return 60 - now % 60
        if keep_alive:
            return 0
        return max(0, (1 + leave * _BURST - self._refill(now)) / self._rate)

    def spend(self, now: float, *, keep_alive: bool) -> None:
        """Count a poll."""
        self.history[int(now // 60)] += 1
        if not keep_alive:
            self._allowance = self._refill(now) - 1

    @property
    def _headroom(self) -> int:
        # Only matters after a restart, when the allowance is fresh but the hour is not.
        return self.reserved_per_hour // 2

    @property
    def _rate(self) -> float:
        spare = MAX_POLLS_PER_HOUR - _BURST - self.reserved_per_hour
        return max(spare, 60) / (61 * 60)

    def _refill(self, now: float) -> float:
        if self._allowance_at is not None:
            earned = (now - self._allowance_at) * self._rate
            self._allowance = min(_BURST, self._allowance + earned)
        self._allowance_at = now
        return self._allowance
