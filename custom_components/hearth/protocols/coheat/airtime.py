"""Keep the hub within the radio band's duty cycle, which its firmware does not."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

from ..errors import in_range

POLL_AIRTIME_S = 0.0256  # The 2015 firmware's; later ones are quicker.
MAX_POLLS_PER_HOUR = 1390  # The legal 1 % is 1,406.
HOUR_S = 61 * 60  # The account is kept in whole minutes, so its hour is a long one.
_BURST = 100


class Airtime:
    """An account of the polls sent in the last hour, and an allowance for more.

    The account is the hard limit. The allowance paces every poll but the keep-alives,
    so that a flood of changes slows down instead of using up the hour, and the
    keep-alives always fit.
    """

    def __init__(self) -> None:
        self.reserved_per_hour = 0  # For keep-alives.
        self._by_minute: Counter[int] = Counter()
        self._allowance = float(_BURST)
        self._allowance_at = 0.0

    def percent(self, now: float) -> float:
        """Return the share of the last hour that was spent on air."""
        return self._polls(now) * POLL_AIRTIME_S / 3600 * 100

    def wait(self, now: float, leave: float | None) -> float:
        """Return the wait until a poll can go and leave a share of the allowance.

        A keep-alive does not draw on the allowance, and has None for its share.
        """
        if self._polls(now) >= MAX_POLLS_PER_HOUR:
            return 60 - now % 60
        if leave is None:
            return 0
        return max(0, (1 + leave * _BURST - self._refill(now)) / self._rate)

    def spend(self, now: float, *, keep_alive: bool) -> None:
        """Count a poll."""
        self._by_minute[int(now // 60)] += 1
        if not keep_alive:
            self._allowance = self._refill(now) - 1

    def save(self) -> dict[str, Any]:
        """Return the account and the allowance, fit for JSON."""
        return {
            "polls_by_minute": sorted(self._by_minute.items()),
            "allowance": self._allowance,
            "allowance_at": self._allowance_at,
        }

    def restore(self, state: Mapping[str, Any]) -> None:
        """Take up a saved state, so that a restart earns no airtime."""
        for minute, polls in state["polls_by_minute"]:
            self._by_minute[int(minute)] = in_range(int(polls), 0, 60)
        self._allowance = in_range(float(state["allowance"]), -1, _BURST)
        self._allowance_at = in_range(float(state["allowance_at"]), 0, 1e11)

    def _polls(self, now: float) -> int:
        minute = int(now // 60)
        for old in [key for key in self._by_minute if not 0 <= minute - key <= 60]:
            del self._by_minute[old]
        return self._by_minute.total()

    @property
    def _rate(self) -> float:
        return max(MAX_POLLS_PER_HOUR - _BURST - self.reserved_per_hour, 60) / HOUR_S

    def _refill(self, now: float) -> float:
        # The clock may have been set back since the state was saved.
        earned = max(0, now - self._allowance_at) * self._rate
        self._allowance = min(_BURST, self._allowance + earned)
        self._allowance_at = now
        return self._allowance
