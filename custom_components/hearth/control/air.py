"""Decide when to stop a pit's air: for a probe that has fallen out, or an open lid.

Both are a fast fall, and nothing tells them apart until the lid is shut. So any deep
fall stops the air. When the reading turns up the air is back on trial, and stays only
while the reading climbs, which that of a probe on the ground does not.

A probe that was never in the pit looks like a fire that never caught. That gets its air
in bursts: enough to show a fire, and too little to let one run away.
"""

from dataclasses import dataclass, field

from .durations import MINUTE_S
from .pit import AMBIENT_C, COLD_C, Falls
from .saved import Saved

# A fall's depth is the share of the pit's heat that it has lost. It may be the probe
# if it is deep after this long, or very deep at any time.
DEEP, DEEP_FOR_S = 1 / 3, 2 * MINUTE_S
VERY_DEEP = 0.65
# One that is very deep this soon is unlike a lid.
PLUNGE_S = 90.0
# Meat is wrapped in less than this.
SURE_AFTER_S = 8 * MINUTE_S
LID_HOLD_S = 4 * MINUTE_S
# The turn that begins a trial, before and after we are sure. The sun is slower.
TURN_C, SURE_TURN_C = 2.0, 5.0
DRIFT_C_PER_S = 0.2 / MINUTE_S
# A fall has levelled off when it takes this long to lose another TURN_C.
LEVEL_S = 45.0
# On trial, the pit must gain TURN_C in each such time. This much proves the probe.
TRIAL_S = 90.0
PROOF_C = 10.0
# In a longer silence, a lid can open and shut. A pit that ends one cold, and this much
# cooler, has lost its fire or its probe.
GAP_S, GAP_FALL_C = MINUTE_S, 25.0
# A pit that will not warm up has a trial this often, and whenever it gains TURN_C.
BURST_EVERY_S = 8 * MINUTE_S


@dataclass
class Fall(Saved):
    """One fall, until the pit is back."""

    began_at: float
    from_c: float
    lowest_c: float
    # The last step of TURN_C: down, or on trial up.
    step_at: float
    step_c: float
    on_trial: bool = False
    tried: bool = False
    suspect: bool = False  # It may be the probe.
    plunged: bool = False
    sure: bool = False
    turn_hidden: bool = False  # By a silence, or by a fire that had no air.

    def add(self, now_s: float, pit_c: float, target_c: float) -> bool:
        """Take a reading, and return whether the fall goes on."""
        top_c = min(self.from_c, target_c)
        depth = (top_c - pit_c) / max(top_c - AMBIENT_C, PROOF_C)
        age_s = now_s - self.began_at
        if self.on_trial:
            self._judge_trial(now_s, pit_c)
        elif pit_c >= self.lowest_c + (SURE_TURN_C if self.sure else TURN_C) or (
            self.turn_hidden
            and not (self.plunged or self.tried)
            and (now_s - self.step_at >= LEVEL_S or age_s >= LID_HOLD_S)
        ):
            self.on_trial, self.step_at, self.step_c = True, now_s, pit_c
        else:
            self.lowest_c = min(self.lowest_c, pit_c)
            if pit_c <= self.step_c - TURN_C:
                self.step_at, self.step_c = now_s, pit_c
            self.plunged |= depth >= VERY_DEEP and age_s <= PLUNGE_S
            self.suspect |= depth >= (DEEP if age_s >= DEEP_FOR_S else VERY_DEEP)
            self.sure |= self.suspect and age_s >= SURE_AFTER_S
        if self.on_trial:
            return depth >= DEEP
        return self.suspect or now_s - self.began_at < LID_HOLD_S

    def _judge_trial(self, now_s: float, pit_c: float) -> None:
        if pit_c >= self.step_c + TURN_C:
            self.step_at, self.step_c = now_s, pit_c
        proven = self.step_c >= self.lowest_c + PROOF_C
        self.sure &= not proven
        if proven and pit_c <= self.step_c - SURE_TURN_C:  # It has begun all over.
            self.began_at, self.lowest_c, self.step_at = now_s, pit_c, now_s
            self.on_trial = self.tried = self.suspect = self.plunged = False
        elif now_s - self.step_at >= TRIAL_S:
            self.on_trial, self.lowest_c = False, pit_c
            self.tried = self.suspect = True


@dataclass
class AirGuard(Saved):
    """Follows the falls of a pit that is on."""

    fall: Fall | None = None
    last_at: float | None = None
    last_c: float = AMBIENT_C
    overruled: bool = False  # At the keypad, until the pit is back.
    # While the pit will not warm up: its last gain, and its lowest reading since.
    unlit_at: float | None = None
    unlit_c: float = AMBIENT_C
    _falls: Falls | None = field(default=None, init=False, compare=False)

    @property
    def lid_open(self) -> bool:
        """Return whether the pit has fallen, and not turned."""
        return self.fall is not None and not self.fall.on_trial

    @property
    def probe_out(self) -> bool:
        """Return whether it has been down for longer than a lid is open."""
        return self.fall is not None and self.fall.sure

    def stops_air(self, now_s: float, *, for_probe: bool, for_lid: bool) -> bool:
        """Return whether the pit should have no air."""
        if self.overruled:
            return False
        if (fall := self.fall) is None:
            unlit_s = now_s - (self.unlit_at or now_s)
            return for_probe and unlit_s % BURST_EVERY_S >= TRIAL_S
        if fall.on_trial:
            return False
        lid = not fall.tried and now_s - fall.began_at < LID_HOLD_S
        return (for_probe and fall.suspect) or (for_lid and lid)

    def add(
        self, now_s: float, pit_c: float, target_c: float, *, for_lid: bool
    ) -> None:
        """Take a reading."""
        gap_s = 0 if self.last_at is None else now_s - self.last_at
        if self.fall is None:
            self.fall = self._look(now_s, pit_c, gap_s)
        if fall := self.fall:
            self._falls = None
            fall.turn_hidden |= for_lid or gap_s > GAP_S
            if not fall.on_trial:
                fall.lowest_c += DRIFT_C_PER_S * min(gap_s, GAP_S)
            elif gap_s > GAP_S:
                fall.step_at = now_s  # The air may not have come back.
            if not fall.add(now_s, pit_c, target_c):
                self.fall = None
        self.overruled &= self.fall is not None or self.unlit_at is not None
        self.last_at, self.last_c = now_s, pit_c

    def follow_unlit(self, now_s: float, *, unlit: bool) -> None:
        """Note, after a reading, whether the pit has failed to warm up."""
        if not unlit:
            self.unlit_at = None
        elif self.unlit_at is None or self.last_c >= self.unlit_c + TURN_C:
            self.unlit_at, self.unlit_c = now_s, self.last_c
        else:
            self.unlit_c = min(self.unlit_c, self.last_c)

    def _look(self, now_s: float, pit_c: float, gap_s: float) -> Fall | None:
        if self._falls is None:
            self._falls = Falls(cool_too=True)
            if self.last_at is not None:
                self._falls.add(self.last_at, self.last_c)
        if (from_c := self._falls.add(now_s, pit_c)) is not None:
            return Fall(now_s, from_c, pit_c, now_s, pit_c)
        if gap_s > GAP_S and pit_c < min(COLD_C, self.last_c - GAP_FALL_C):
            return Fall(now_s, self.last_c, pit_c, now_s, pit_c, on_trial=True)
        return None
