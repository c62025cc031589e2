"""A hold of the air: what a pit's settings really are, while the Stoker has others."""

from dataclasses import dataclass, replace

from ..control.plan import Request, same
from ..control.saved import Saved
from ..protocols.stoker import (
    MAX_SETTING_C,
    MIN_SETTING_C,
    AlarmMode,
    Changes,
    ProbeReading,
    Snapshot,
)

HOLD_C = 1.125  # 34 F. Not 0 C, so that off at the keypad still shows.
_STOPS_WITHIN_S = 20


@dataclass
class Hold(Saved):
    """On disk from before the target is lowered until the Stoker has it back."""

    target_c: float
    request: Request
    muted: bool = False  # The Food alarm, which would sound at once.
    blower_id: str | None = None  # Taken away, if the low target did not stop it.
    ending: bool = False
    in_flash: bool = False  # It was saved while its probe was unplugged.
    lowered_at: float | None = None

    @classmethod
    def of(cls, reading: ProbeReading) -> Hold:
        """Return a hold for a pit."""
        return cls(reading.target, Request(HOLD_C, reading.target))

    def expire(self) -> None:
        """Switch the pit off if it is still held, as its fire is long dead."""
        self.target_c, self.request, self.ending = 0, Request(HOLD_C, HOLD_C), True

    def see(
        self,
        now: float,
        actual: ProbeReading,
        snapshot: Snapshot,
        *,
        may_have_restarted: bool,
    ) -> bool:
        """Take in the Stoker's own reading. Return whether the keypad stepped in."""
        request, was_ending = self.request, self.ending
        if same(actual.target, self.target_c) and (
            may_have_restarted or not request.shown
        ):
            request.before_c = actual.target  # It came from flash.
        if not request.stands(actual.target, may_have_restarted=may_have_restarted):
            self.target_c, self.ending = actual.target, True
            self.request = Request(HOLD_C, actual.target)
        self.lowered_at = (self.lowered_at or now) if self.request.shown else None
        if actual.alarm_mode is AlarmMode.FIRE:
            self.muted = False
        if self.blower_id and any(
            probe.blower_id == self.blower_id
            if probe is not actual
            else probe.blower_id not in (None, self.blower_id)
            for probe in snapshot.probes.values()
        ):
            self.blower_id = None  # It has been wired otherwise since.
        return self.ending and not was_ending

    def note(self, now: float, actual: ProbeReading, *, blowing: bool) -> None:
        """Note what else has to be changed to stop the air quietly."""
        self.muted |= actual.alarm_mode is AlarmMode.FOOD
        # As when the probe lies in frost, or the blower has a minimum duty.
        if blowing and now - (self.lowered_at or now) >= _STOPS_WITHIN_S:
            self.blower_id = actual.blower_id or self.blower_id

    def real(self, actual: ProbeReading, snapshot: Snapshot) -> ProbeReading:
        """Return the reading as it would be with no hold."""
        reading = replace(actual, target=self.target_c)
        if self.muted:
            reading = replace(reading, alarm_mode=AlarmMode.FOOD)
        if self.blower_id in snapshot.blowers:
            reading = replace(reading, blower_id=self.blower_id)
        return reading

    def held(self, actual: ProbeReading) -> ProbeReading:
        """Return the reading as it should be while the air is held."""
        return replace(
            actual,
            target=HOLD_C,
            alarm_mode=AlarmMode.NONE if self.muted else actual.alarm_mode,
            blower_id=None if self.blower_id else actual.blower_id,
        )


def changes_between(old: ProbeReading, new: ProbeReading) -> Changes:
    """Return what makes one into the other, in an order that sounds no alarm."""
    changes = Changes()
    if new.alarm_mode is AlarmMode.NONE is not old.alarm_mode:
        changes["alarm_mode"] = AlarmMode.NONE
    if not same(old.target, new.target):
        changes["target"] = min(max(new.target, MIN_SETTING_C), MAX_SETTING_C)
    if new.alarm_mode is AlarmMode.FOOD is not old.alarm_mode:
        changes["alarm_mode"] = AlarmMode.FOOD
    if new.blower_id != old.blower_id:
        changes["blower_id"] = new.blower_id
    return changes
