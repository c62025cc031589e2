"""Tell an open lid and a dying fire from a pit's temperature and its blower.

A shut pit cools no faster than its walls let it, even with the fire out, so a
faster fall is an open lid. A fire is dying when the pit keeps falling although
the blower is flat out. Both look for a fall and not for a shortfall, so neither
a cold start nor a new target sets them off.
"""

import math
from collections import deque
from statistics import median_low

from .durations import HOUR_S, MINUTE_S

AMBIENT_C = 20.0
# A pit that is cooler than this has no fire to speak of.
LIT_C = 50.0
# One that was lit has gone cold below this.
COLD_C = 45.0
# After a longer silence, the pit is watched afresh.
LONGEST_GAP_S = 15 * MINUTE_S
# After the first silence a cold probe is in a new cook, and after the second any is.
NEW_COOK_S, COOK_OVER_S = 2 * HOUR_S, 12 * HOUR_S

# A shut pit loses its heat with a longer lag than this. With the noise, that makes
# 12 C in a minute at 107 C. A fall that takes less than a minute must be as deep.
SHUT_LAG_S = 500.0
NOISE_C = 2.0
SHORTEST_FALL_S = MINUTE_S
# In a pit that is still cool, a fall must be this deep too.
COOL_FALL_C = 10.0
# How many readings are kept for that, and how far apart at least.
KEPT, KEPT_EVERY_S = 12, 10.0
# The lid is shut when the pit has won back this share of its fall...
LID_REBOUND = 1 / 3
# ...or is taken to be after this long.
LONGEST_OPEN_S = 15 * MINUTE_S

# The fire is judged by the pit and the blower, each averaged over this time.
SMOOTHING_S = 2 * MINUTE_S
# The blower is flat out from the first share until it drops below the second.
FLAT_OUT, EASED = 0.9, 0.6
# A sound fire has answered the blower within this time.
ANSWER_S = 5 * MINUTE_S
# A controller's ordinary swing: the least fall, shortfall and recovery that count.
SWING_C = 5.0


class PitWatcher:
    """The alerts of one pit. They only report."""

    def __init__(self) -> None:
        self._time_s = -math.inf
        self._lid = _Lid()
        self._fire = _Fire()

    @property
    def lid_open(self) -> bool:
        """Return whether the lid seems to be open."""
        return self._lid.opened_s is not None

    @property
    def fire_dying(self) -> bool:
        """Return whether the pit has fallen with the blower flat out, and stays low."""
        return self._fire.dying

    @property
    def labouring(self) -> bool:
        """Return whether the blower has been working hard."""
        return self._fire.blower >= EASED

    def add(
        self, now_s: float, pit_c: float, target_c: float | None, blower: float
    ) -> None:
        """Take a reading. target_c is None when the pit is off.

        blower is the share of its allowed maximum, or an instant 0 or 1.
        Raise ValueError, and change nothing, if an argument is not finite.
        """
        if not all(map(math.isfinite, (now_s, pit_c, target_c or 0, blower))):
            raise ValueError("The time and the readings must be finite")
        elapsed_s, self._time_s = now_s - self._time_s, now_s
        if target_c is None or not 0 <= elapsed_s <= LONGEST_GAP_S:
            self._lid, self._fire, elapsed_s = _Lid(), _Fire(), 0.0
        if target_c is not None:
            self._lid.add(now_s, pit_c)
            self._fire.add(elapsed_s, pit_c, target_c, blower, excused=self.lid_open)


class Falls:
    """Looks for a fall that is too fast for a shut pit."""

    def __init__(self, *, cool_too: bool = False) -> None:
        self._cool_too = cool_too
        self._recent: deque[tuple[float, float]] = deque(maxlen=KEPT)

    def add(self, now_s: float, pit_c: float) -> float | None:
        """Take a reading. If it ends such a fall, return where that began."""
        recent = self._recent
        fell_from = [
            was_c
            for then_s, was_c in recent
            if (was_c >= LIT_C or (self._cool_too and pit_c <= was_c - COOL_FALL_C))
            and pit_c < _coolest_shut_c(was_c, now_s - then_s)
        ]
        # To come back from a few readings that were too high is not to fall.
        if fell_from and pit_c >= median_low(c for _, c in recent) - NOISE_C:
            fell_from = []
        if not recent or now_s - recent[-1][0] >= KEPT_EVERY_S:
            recent.append((now_s, pit_c))
        return max(fell_from, default=None)


class _Lid:
    """Takes a fast fall for an open lid, until the pit rebounds."""

    def __init__(self) -> None:
        self.opened_s: float | None = None
        self._falls = Falls()
        self._from_c = self._lowest_c = 0.0

    def add(self, now_s: float, pit_c: float) -> None:
        if self.opened_s is not None:
            self._lowest_c = min(self._lowest_c, pit_c)
            rebound_c = LID_REBOUND * (self._from_c - self._lowest_c)
            if (
                pit_c - self._lowest_c < rebound_c
                and now_s - self.opened_s < LONGEST_OPEN_S
            ):
                return
            self.opened_s, self._falls = None, Falls()  # One fall counts once.
        if (from_c := self._falls.add(now_s, pit_c)) is not None:
            self.opened_s, self._from_c, self._lowest_c = now_s, from_c, pit_c


class _Fire:
    """Looks for a fall that goes on while the blower is flat out."""

    def __init__(self) -> None:
        self.dying = False
        self._was_lit = False
        self._pit_c: float | None = None
        self.blower = 0.0
        # The present slide: its length, its first reading and its lowest.
        self._slide_s = self._from_c = self._lowest_c = 0.0

    def add(
        self,
        elapsed_s: float,
        pit_c: float,
        target_c: float,
        blower: float,
        *,
        excused: bool,
    ) -> None:
        share = 1 - math.exp(-elapsed_s / SMOOTHING_S)
        self.blower += share * (blower - self.blower)
        if self._pit_c is not None and not excused:
            pit_c = self._pit_c + share * (pit_c - self._pit_c)
        self._pit_c = pit_c
        self._was_lit |= pit_c >= LIT_C

        if (
            self.blower < (EASED if self.dying else FLAT_OUT)
            or pit_c > target_c - SWING_C
            or pit_c > self._lowest_c + SWING_C
            or (not self.dying and (excused or pit_c > self._from_c))
        ):
            self.dying = False
            self._slide_s, self._from_c, self._lowest_c = 0.0, pit_c, pit_c
            return
        self._slide_s += elapsed_s
        if pit_c < self._lowest_c:
            self._lowest_c = pit_c
            fallen = self._was_lit and pit_c <= self._from_c - SWING_C
            self.dying |= fallen and self._slide_s >= ANSWER_S


def is_new_cook(last_s: float | None, now_s: float, celsius: float | None) -> bool:
    """Return whether a probe has been silent for so long that its cook is over."""
    cold = celsius is not None and celsius < COLD_C
    return last_s is not None and now_s - last_s > (NEW_COOK_S if cold else COOK_OVER_S)


def _coolest_shut_c(was_c: float, elapsed_s: float) -> float:
    """Return the least that a shut pit could read, a time after a reading."""
    kept = math.exp(-max(SHORTEST_FALL_S, elapsed_s) / SHUT_LAG_S)
    return AMBIENT_C + (was_c - AMBIENT_C) * kept - NOISE_C
