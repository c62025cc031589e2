"""Decide whether a pit is too hot or too cold.

A pit on its way to its target is neither, for as long as it gains on it.
"""

from dataclasses import dataclass

from .durations import MINUTE_S
from .saved import Saved

# A pit may be out of its band for this long; or this much too hot, for a minute.
PATIENCE_S = 7 * MINUTE_S
FLARE_C, FLARE_S = 60.0, MINUTE_S
# It is back when it is this far inside.
INSIDE_C = 2.0
# On its way, it must gain this much in this time. A pit cools slower than it heats.
HEATING = 2.0, 12 * MINUTE_S
COOLING = 1.0, 20 * MINUTE_S
# One that has lost this much is not on its way, and may not have been for this long.
HEATING_LOSS_C, COOLING_LOSS_C, TURNING_S = 2.0, 5.0, 3 * MINUTE_S
# A pit that loses this much in every such time is sinking. Below its target, that
# counts as time out of the band.
SINKING_C, SINKING_S = 2.0, 2 * MINUTE_S
# A cold pit that has gained this much is on its way; twice that, once it is trouble.
RALLY_C = 5.0
_SAME_TARGET_C = 0.5


@dataclass
class Band(Saved):
    """A pit's place in the band around its target."""

    target_c: float | None = None
    # While it is on its way: the nearest that it has come, and when.
    best_c: float | None = None
    best_at: float = 0.0
    # While it is out of the band and not on its way.
    out_at: float | None = None
    hot: bool = False
    lowest_c: float = 0.0
    trouble: bool = False
    # When it began to sink, and its last step down.
    sinking_at: float = 0.0
    step_at: float = 0.0
    step_c: float = 0.0

    def add(self, now_s: float, pit_c: float, target_c: float, band_c: float) -> None:
        """Take a reading."""
        self._follow_target(now_s, pit_c, target_c, band_c)
        off_c = abs(pit_c - target_c)
        hot = pit_c > target_c
        if hot or pit_c > self.step_c or now_s - self.step_at > SINKING_S:
            self.sinking_at, self.step_at, self.step_c = now_s, now_s, pit_c
        elif pit_c <= self.step_c - SINKING_C:
            self.step_at, self.step_c = now_s, pit_c
        if hot != self.hot or off_c <= band_c - INSIDE_C:
            self.hot, self.out_at, self.trouble = hot, None, False
        if off_c <= band_c:
            self.best_c = None
            return
        rally_c = RALLY_C * (2 if self.trouble else 1)
        if self.out_at is not None and not hot and pit_c >= self.lowest_c + rally_c:
            self.excuse_cold(now_s, pit_c)
        if self._on_its_way(now_s, pit_c, target_c, band_c):
            return
        if self.out_at is None:
            self.out_at, self.lowest_c = now_s, pit_c
        self.lowest_c = min(self.lowest_c, pit_c)
        self.out_at = min(self.out_at, self.sinking_at)
        flare = hot and off_c >= band_c + FLARE_C
        self.trouble |= now_s - self.out_at >= (FLARE_S if flare else PATIENCE_S)

    def excuse_cold(self, now_s: float, pit_c: float) -> None:
        """Let a pit that is below its target start for it from here."""
        if not self.hot:
            self.best_c, self.best_at, self.sinking_at = pit_c, now_s, now_s
            self.out_at, self.trouble = None, False

    def _follow_target(
        self, now_s: float, pit_c: float, target_c: float, band_c: float
    ) -> None:
        old_c, self.target_c = self.target_c, target_c
        if old_c is None:  # Nothing explains a pit that is found hot.
            self.best_c, self.best_at = min(pit_c, target_c), now_s
        elif abs(target_c - old_c) > _SAME_TARGET_C and not self.trouble:
            if self.best_c is None:
                # Only as far as the old target explains where it is.
                self.best_c = min(max(pit_c, old_c - band_c), old_c + band_c)
            self.best_at = self.sinking_at = now_s

    def _on_its_way(
        self, now_s: float, pit_c: float, target_c: float, band_c: float
    ) -> bool:
        if self.best_c is None:
            return False
        side = 1 if self.hot else -1
        gained_c = side * (self.best_c - pit_c)
        if side * (self.best_c - target_c) <= 0 or gained_c < -band_c:
            self.best_c = None
            return False
        least_c, within_s = COOLING if self.hot else HEATING
        if gained_c >= least_c:
            self.best_c, self.best_at = pit_c, now_s
        elif now_s - self.best_at >= within_s:
            self.best_c, self.trouble = None, True
            return False
        elif -gained_c >= (COOLING_LOSS_C if self.hot else HEATING_LOSS_C):
            if self.out_at is None:
                self.out_at, self.lowest_c = max(self.best_at, now_s - TURNING_S), pit_c
            return False
        self.out_at, self.trouble = None, False
        return True
