"""Decide whether a food probe is in meat, whether that is done, and if it has failed.

Meat lags far behind its pit. A probe that rises faster than any meat could and ends
near the pit, or that warms up with the pit from cold, is in the air. It is in meat
again once it has fallen behind, or is back at what the meat last read.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from .durations import HOUR_S, MINUTE_S
from .pit import AMBIENT_C, COLD_C, LIT_C, is_new_cook
from .saved import Saved

# No meat has a shorter lag, even with this rate added and this much noise.
SHORTEST_LAG_S, SPURT_C_PER_S, NOISE_C = 15 * MINUTE_S, 1 / MINUTE_S, 3.0
HOTTEST_PIT_C = 200.0  # What is assumed where there is no pit probe.
BOILING_C = 100.0
SETTLE_S = 90.0
# Air is this near to a steady pit. In one that is not, it has this share of its heat.
NEAR_C, AIR_SHARE = 8.0, 0.7
# So it has in a steady one, if it has leapt this far past the meat's target.
OVERSHOOT_C = 10.0
# A probe that is put back reads this near to what it did.
PUT_BACK_C = 5.0
# A probe has fallen behind once it has lost this share, for this long.
BEHIND, BEHIND_S = 0.12, 2 * MINUTE_S

DONE_FOR_S = 30.0
NEARLY_C = 3.0
# Meat this far below its target has been served; or this far, if it is cold too.
SERVED_C, SERVED_COLD_C = 25.0, 10.0
# Meat is cooking once it is warm, or has gained this much with no long pause.
WARM_C, COOKING_C, GAIN_C = 40.0, 3.0, 1.0
# A cold probe in a hot pit has failed if it gains nothing: soon after a jump; later if
# the lid was open, as it may lie on the table while the meat is wrapped; or at last.
LOST_S, WRAPPING_S, STUCK_S = 7 * MINUTE_S, 20 * MINUTE_S, 30 * MINUTE_S
# A silence that hid the jump counts too, once the reading has not moved for this long.
STILL_S = 2 * MINUTE_S
# A short takes a probe from warm meat to cold in one step, of over this much.
SHORT_C = 10.0


class PitReading(NamedTuple):
    """A pit that is on, and what has happened to it lately."""

    celsius: float
    unsteady: bool = False
    opened: bool = False


class Stage(StrEnum):
    """How far the meat on a probe has got."""

    WAITING = "waiting"
    COOKING = "cooking"
    NEARLY_DONE = "nearly_done"
    DONE = "done"
    SERVED = "served"


@dataclass
class Placement(Saved):
    """Whether a probe is in the air."""

    in_air: bool = False
    ceiling_c: float | None = None  # The most that meat could read by now.
    jumped_at: float = 0.0
    share: float = 0.0  # The most that it has had of the pit's heat, since it jumped.
    behind_at: float | None = None
    behind_c: float = 0.0
    meat_c: float | None = None  # The last reading that was surely the meat's.

    def settled(self, now_s: float) -> bool:
        """Return whether the reading can be taken for the meat's."""
        return not self.in_air and now_s - self.jumped_at >= SETTLE_S

    def add(
        self,
        now_s: float,
        elapsed_s: float,
        probe_c: float,
        target_c: float | None,
        pits: Sequence[PitReading],
    ) -> None:
        """Take a reading."""
        first = self.ceiling_c is None
        # Over a silence, a probe can reach the air with no jump to be seen.
        unseen = first or (
            SETTLE_S < elapsed_s < HOUR_S and probe_c > (self.ceiling_c or 0) + NEAR_C
        )
        hottest_c = max((pit.celsius for pit in pits), default=HOTTEST_PIT_C)
        rate = SPURT_C_PER_S + max(0, hottest_c - probe_c) / SHORTEST_LAG_S
        ceiling_c = (self.ceiling_c or 0) + rate * elapsed_s
        if not first and probe_c > ceiling_c:
            self.jumped_at, self.share, ceiling_c = now_s, 0.0, probe_c
        self.ceiling_c = min(ceiling_c, probe_c + NOISE_C)
        if first:
            self.ceiling_c = probe_c + NOISE_C

        pit = min(pits, key=lambda pit: abs(pit.celsius - probe_c), default=None)
        jumped = now_s - self.jumped_at < SETTLE_S
        near = far = False
        if pit:
            heat_c, gap_c = pit.celsius - AMBIENT_C, abs(pit.celsius - probe_c)
            wide_c = max(NEAR_C, (1 - AIR_SHARE) * heat_c)
            overshot = target_c is not None and probe_c > target_c + OVERSHOOT_C
            wide = (pit.opened or overshot) if jumped else pit.unsteady
            near, far = gap_c <= (wide_c if wide else NEAR_C), gap_c > wide_c
            if pit.celsius >= LIT_C:
                share = min(1.0, (probe_c - AMBIENT_C) / heat_c)
                self.share = max(self.share, share)
                far |= gap_c > NEAR_C and share < self.share - BEHIND
            if self.meat_c is not None and not pit.unsteady:
                far |= gap_c > NEAR_C and abs(probe_c - self.meat_c) <= PUT_BACK_C
        boiling = probe_c > BOILING_C
        if jumped:
            self.in_air |= near or boiling
            self.behind_at = None
        elif (unseen and boiling) or (near and (unseen or hottest_c < COLD_C)):
            self.in_air, self.behind_at = True, None
        elif self.in_air and not boiling and (far or pit is None):
            # Air cools fast when the fire has none, whatever the pit's probe says.
            if self.behind_at is None or probe_c < self.behind_c - NOISE_C / 2:
                self.behind_at, self.behind_c = now_s, probe_c
            self.in_air = now_s - self.behind_at < BEHIND_S
        else:
            self.behind_at = None


@dataclass
class MeatWatcher(Saved):
    """One cook on one food probe."""

    placement: Placement = field(default_factory=Placement)
    stage: Stage = Stage.WAITING
    last_at: float | None = None
    in_use: bool = False  # It has a target.
    target_c: float | None = None  # The last that it had.
    reached_at: float | None = None
    active_at: float = 0.0  # When it was last warm, warming or in a pit that is on.
    done_at: float = 0.0
    # The reading at its last gain, and where that run of gains began.
    gained_at: float = 0.0
    gained_c: float = 0.0
    from_c: float = 0.0
    patience_s: float = STUCK_S
    handled: bool = False  # It last jumped while the lid was open, or just after.
    missing_at: float | None = None
    shorted: bool = False  # It fell from warm meat to cold, and has not moved since.
    lost: bool = False  # It stays shorted; or was cooking, and is unplugged or cold.

    @property
    def cooking(self) -> bool:
        """Return whether there is meat that has yet to be done."""
        return self.stage in (Stage.COOKING, Stage.NEARLY_DONE)

    @property
    def finished(self) -> bool:
        """Return whether the meat has been done, wherever the probe is by now."""
        return self.stage in (Stage.DONE, Stage.SERVED)

    @property
    def done(self) -> bool:
        """Return whether the meat is done, and the probe still says so."""
        return self.stage is Stage.DONE and self.missing_at is None

    def holds_meat(self, probe_c: float) -> bool:
        """Return whether a reading out of the air is warm or warming, or hides that."""
        return self.shorted or probe_c >= min(WARM_C, self.from_c + COOKING_C)

    def critical_state(self) -> object:
        """Return what a power cut must not lose, none of which changes often."""
        marks = self.placement.in_air, self.shorted
        return self.stage, self.missing_at, self.patience_s, marks

    def is_over(self, now_s: float, probe_c: float | None = None) -> bool:
        """Return whether a reading after a silence would be of another cook."""
        return is_new_cook(self.last_at, now_s, probe_c)

    def add_nothing(self, now_s: float) -> None:
        """Note that the controller has no reading from the probe."""
        self.missing_at, self.reached_at = self.missing_at or now_s, None
        self.lost = self.cooking and (self.lost or now_s - self.missing_at >= LOST_S)
        self.shorted = False

    def add(
        self,
        now_s: float,
        probe_c: float,
        target_c: float | None,
        pits: Sequence[PitReading],
    ) -> None:
        """Take a reading, with the pits that are on."""
        elapsed_s = 0 if self.last_at is None else now_s - self.last_at
        self._look_for_short(elapsed_s, probe_c, target_c, pits)
        self.placement.add(now_s, elapsed_s, probe_c, target_c, pits)
        self._follow_gains(now_s, elapsed_s, probe_c, pits)
        self.last_at, self.missing_at = now_s, None

        stuck = now_s - self.gained_at >= self.patience_s
        rising = probe_c >= self.from_c + COOKING_C
        cold = self.shorted or (self.cooking and probe_c < WARM_C)
        self.lost = cold and (stuck or (self.lost and not rising))
        if pits or rising or probe_c >= WARM_C:
            self.active_at = now_s
        elif self.cooking and now_s - self.active_at >= STUCK_S:
            self.stage, self.lost = Stage.WAITING, False  # The cook was given up.
        self._follow_target(target_c)
        if target_c is not None:
            self._advance(now_s, probe_c, target_c, rising=rising)

    def _look_for_short(
        self,
        elapsed_s: float,
        probe_c: float,
        target_c: float | None,
        pits: Sequence[PitReading],
    ) -> None:
        """Tell a short from meat that is taken off, whose probe cools by degrees."""
        if self.in_use and target_c is None:
            self.shorted = False  # The cook has given the probe up.
        elif probe_c != self.gained_c and self.last_at is not None:
            unseen_s = SETTLE_S if any(pit.opened for pit in pits) else STUCK_S
            self.shorted = (
                self.gained_c >= WARM_C > probe_c
                and self.gained_c - probe_c > SHORT_C
                and self.placement.settled(self.last_at)
                and any(pit.celsius >= max(LIT_C, self.gained_c) for pit in pits)
                and elapsed_s <= unseen_s
                and self.missing_at is None
                and not self.finished
            )

    def _follow_gains(
        self, now_s: float, elapsed_s: float, probe_c: float, pits: Sequence[PitReading]
    ) -> None:
        """Note when the reading last gained, and how long it may go without."""
        first, settled = self.last_at is None, self.placement.settled(now_s)
        if settled and (first or probe_c >= self.gained_c + GAIN_C):
            self.placement.meat_c = probe_c  # One that is pulled out only falls.
        heated = any(pit.celsius >= max(LIT_C, probe_c + SERVED_C) for pit in pits)
        moving = self.placement.in_air or (not settled and probe_c != self.gained_c)
        if first or moving or probe_c < self.gained_c - COOKING_C:
            self.patience_s, self.handled = LOST_S, any(pit.opened for pit in pits)
            self.gained_at, self.gained_c, self.from_c = now_s, probe_c, probe_c
            if elapsed_s > SETTLE_S and heated and not self.handled:
                self.patience_s = max(STILL_S, LOST_S - elapsed_s)
        elif probe_c >= self.gained_c + GAIN_C:
            self.gained_at, self.gained_c, self.patience_s = now_s, probe_c, STUCK_S
        elif now_s - self.gained_at >= STUCK_S:
            self.from_c = probe_c
        elif not (heated or self.lost or self.shorted):
            self.gained_at, self.from_c = now_s, max(self.from_c, probe_c - GAIN_C)
            self.patience_s = max(self.patience_s, LOST_S)
        if self.patience_s <= LOST_S and probe_c != self.gained_c:
            # A short would not move at all.
            self.patience_s = WRAPPING_S if self.handled else LOST_S

    def _follow_target(self, target_c: float | None) -> None:
        self.in_use = target_c is not None
        if target_c is None:
            if self.cooking:
                self.stage, self.lost = Stage.WAITING, False
            return
        raised = self.target_c is not None and target_c > self.target_c + GAIN_C / 2
        if raised and self.stage is not Stage.COOKING and target_c > self.gained_c:
            self.stage, self.reached_at = Stage.WAITING, None
        self.target_c = target_c

    def _advance(
        self, now_s: float, probe_c: float, target_c: float, *, rising: bool
    ) -> None:
        short_c, settled = target_c - probe_c, self.placement.settled(now_s)
        near = settled and short_c <= (
            0 if self.stage is Stage.NEARLY_DONE else NEARLY_C
        )
        self.reached_at = (self.reached_at or now_s) if near else None
        warm = self.stage is Stage.WAITING and probe_c >= WARM_C
        if self.stage is Stage.DONE:
            if short_c > (SERVED_COLD_C if probe_c < WARM_C else SERVED_C):
                self.stage, self.from_c = Stage.SERVED, probe_c
        elif self.reached_at is not None and now_s - self.reached_at >= DONE_FOR_S:
            if short_c <= 0:
                self.stage, self.done_at = Stage.DONE, now_s
            elif self.stage is not Stage.SERVED:
                self.stage, self.reached_at = Stage.NEARLY_DONE, None
        elif not self.cooking and settled and (rising or warm):
            self.stage = Stage.COOKING
