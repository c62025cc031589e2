"""Put together what is known of a pit: its status, and whether it should have air."""

from dataclasses import dataclass, field
from enum import StrEnum

from .air import AirGuard
from .band import Band
from .durations import MINUTE_S
from .meat import PitReading
from .pit import COLD_C, LIT_C, PitWatcher, is_new_cook
from .saved import Saved

# A plug can be out for this long, and the controller away for this long.
UNPLUGGED_S = 4 * MINUTE_S
OFFLINE_S = 8 * MINUTE_S
# A probe that is plugged in and has no reading may be driving its blower flat out.
NO_READING_S = MINUTE_S
# A pit is ready this near to its target, or after this long in its band.
READY_C, READY_S = 3.0, 5 * MINUTE_S
# It is unsteady for a while after it was this far from its target.
UNSTEADY_C, LATELY_S = 8.0, 10 * MINUTE_S
# The meat is handled while the lid is open, or within this time after.
HANDLING_S = 3 * MINUTE_S
# A cool pit that has gained this much has a fire.
CAUGHT_C = 5.0


class Status(StrEnum):
    """How a pit is doing. All but the first four are trouble."""

    OFF = "off"
    LIGHTING = "lighting"
    OK = "ok"
    LID_OPEN = "lid_open"
    TOO_HOT = "too_hot"
    TOO_COLD = "too_cold"
    FIRE_DYING = "fire_dying"
    PROBE_OUT = "probe_out"
    PROBE_LOST = "probe_lost"
    BLOWER_LOST = "blower_lost"
    OFFLINE = "offline"
    MANUAL_MODE_ENDED = "manual_mode_ended"


@dataclass
class Settings(Saved):
    """What the cook has chosen for a pit."""

    band_c: float = 15.0
    stop_air_for_probe: bool = True
    stop_air_for_lid: bool = False
    keep_warm: bool = False
    keep_warm_c: float = 74.0


@dataclass
class PitGuard(Saved):
    """One cook on one pit, from when it is switched on."""

    began_at: float = 0.0
    air: AirGuard = field(default_factory=AirGuard)
    band: Band = field(default_factory=Band)
    lit: bool = False
    lowest_c: float | None = None
    lighting: bool | None = None  # None until the first reading.
    cold: bool = False
    in_band_at: float | None = None
    ready_at: float | None = None
    unsteady_at: float = 0.0
    opened_at: float = 0.0
    no_reading_at: float | None = None
    no_blower_at: float | None = None
    trouble: Status | None = None
    watcher: PitWatcher = field(default_factory=PitWatcher, init=False, compare=False)

    @classmethod
    def begin(cls, now_s: float, was_c: float | None) -> PitGuard:
        """Return a guard. A pit that was seen to be off may start from where it was."""
        return cls(began_at=now_s, band=Band(target_c=was_c))

    @property
    def fire_dying(self) -> bool:
        """Return whether the pit falls although its blower works hard."""
        return self.watcher.fire_dying or self.trouble is Status.FIRE_DYING

    @property
    def status(self) -> Status:
        """Return the status, as far as the readings tell it."""
        if self.trouble:
            return self.trouble
        if self.air.lid_open:
            return Status.LID_OPEN
        return Status.LIGHTING if self.lighting else Status.OK

    @property
    def has_fire(self) -> bool:
        """Return whether the pit has been hot, is warming, or is held cool."""
        if self.lit or self.lowest_c is None:
            return self.lit
        return not self.cold or self.air.last_c >= self.lowest_c + CAUGHT_C

    @property
    def gone_out(self) -> bool:
        """Return whether the pit is cold, and neither a lid nor lighting is why."""
        if self.air.fall and self.opened_at >= self.air.fall.began_at:
            return False
        return self.cold and (self.lit or self.band.trouble)

    def is_over(self, now_s: float, pit_c: float | None = None) -> bool:
        """Return whether a reading after a silence would be of another cook."""
        return is_new_cook(self.air.last_at, now_s, pit_c)

    def reading(self, now_s: float) -> PitReading | None:
        """Return what the pit means for the food probes, if its probe can tell."""
        if self.air.last_at is None or self.air.probe_out or self.no_reading_at:
            return None
        return PitReading(
            self.air.last_c,
            unsteady=now_s - self.unsteady_at < LATELY_S,
            opened=now_s - self.opened_at < HANDLING_S,
        )

    def stops_air(self, now_s: float, settings: Settings) -> bool:
        """Return whether the pit should have no air."""
        for_probe, for_lid = settings.stop_air_for_probe, settings.stop_air_for_lid
        if for_probe and _lasted(self.no_reading_at, now_s, NO_READING_S):
            return not self.air.overruled
        return self.air.stops_air(now_s, for_probe=for_probe, for_lid=for_lid)

    def add_nothing(self, now_s: float) -> None:
        """Note that the controller has no reading from the pit's probe."""
        self.no_reading_at = self.no_reading_at or now_s
        if _lasted(self.no_reading_at, now_s, UNPLUGGED_S):
            self.trouble = Status.PROBE_LOST

    def add(
        self,
        now_s: float,
        pit_c: float,
        target_c: float,
        blower: float | None,
        settings: Settings,
    ) -> None:
        """Take a reading. `blower` is its effort from 0 to 1, or None if it is gone."""
        self.no_reading_at = None
        self.no_blower_at = (self.no_blower_at or now_s) if blower is None else None
        self.watcher.add(now_s, pit_c, target_c, blower or 0)
        self.air.add(now_s, pit_c, target_c, for_lid=settings.stop_air_for_lid)
        self.band.add(now_s, pit_c, target_c, settings.band_c)
        fall = self.air.fall
        # Looking at a fire that is dying does not mend it.
        if (fall and (fall.suspect or not self.band.trouble)) or blower is None:
            self.band.excuse_cold(now_s, pit_c)
        if self.air.lid_open:
            self.opened_at = now_s
        if abs(pit_c - target_c) > UNSTEADY_C:
            self.unsteady_at = now_s
        self.lit |= pit_c >= LIT_C
        self.cold = pit_c < min(COLD_C, target_c - settings.band_c)
        if self.lowest_c is None or pit_c < self.lowest_c:
            self.lowest_c = pit_c
        self.air.follow_unlit(
            now_s, unlit=self.cold and self.band.trouble and not self.lit
        )
        self._follow_lighting(now_s, target_c - pit_c, settings.band_c)
        self.trouble = self._trouble(now_s)

    def _follow_lighting(self, now_s: float, short_c: float, band_c: float) -> None:
        if self.lighting is None or (self.cold and self.band.trouble and self.trouble):
            self.lighting = short_c > band_c
        if self.lighting:
            self.in_band_at = None if short_c > band_c else self.in_band_at or now_s
            if short_c <= READY_C or _lasted(self.in_band_at, now_s, READY_S):
                self.lighting, self.ready_at = False, now_s

    def _trouble(self, now_s: float) -> Status | None:
        band = self.band
        if band.trouble and band.hot:
            return Status.TOO_HOT
        if _lasted(self.no_blower_at, now_s, UNPLUGGED_S):
            return Status.BLOWER_LOST
        if self.air.probe_out:
            return Status.PROBE_OUT
        # One cause is one trouble, so a cold pit keeps the name that it got first.
        if self.trouble in (Status.TOO_COLD, Status.FIRE_DYING) and (
            band.trouble or (self.air.fall and self.air.fall.suspect)
        ):
            return self.trouble
        if not band.trouble:
            return None
        dying = self.watcher.fire_dying or (
            self.watcher.labouring and not self.lighting
        )
        return Status.FIRE_DYING if dying else Status.TOO_COLD


def _lasted(since_s: float | None, now_s: float, seconds: float) -> bool:
    return since_s is not None and now_s - since_s >= seconds
