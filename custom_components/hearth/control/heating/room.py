"""Decide a valve's position from what is wished for a room and what is sensed in it."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from ..durations import HOUR_S, MINUTE_S
from ..saved import number
from ..thermostat import HALF_STEP_C, LEAST_OPENING, Thermostat
from .watch import FrostWatch, StallWatch

# For want of a temperature. It is enough to fire the boiler.
SAFE_VALVE = 34
# A lower target is there to keep frost out, and not for anybody's comfort.
LEAST_COMFORT_C = 12
NEAR_C = 1
FREEZING_C = 0.5  # Below the frost temperature.
WIDE_OPEN = 90
LONGEST_GAP_S = 15 * MINUTE_S
# Walls that have cooled for days take longer than the thermostat has ever seen.
RETURN_MARGIN = 1.25
RETURN_PER_C_S = 40 * MINUTE_S
RETURN_EARLY_S = 15 * MINUTE_S
BLIND_LEAD_S = 3 * HOUR_S

type Change = tuple[float, float]  # A time, and the target from then on.


class Status(StrEnum):
    """Why a valve is where it is."""

    HEATING = "heating"
    WARM_ENOUGH = "warm_enough"
    PREHEATING = "preheating"
    BOOST = "boost"
    WINDOW_OPEN = "window_open"
    MANUAL = "manual"
    AWAY = "away"
    OFF = "off"
    FROST_PROTECTION = "frost_protection"
    EXERCISING = "exercising"
    NO_TEMPERATURE = "no_temperature"


@dataclass(frozen=True, slots=True)
class Wish:
    """What a room is to have. Frost is a floor under all of it."""

    target_c: float
    frost_c: float
    reason: Status | None = None  # For the target, unless it is the usual one.
    manual: int | None = None  # A position; with a reason, only the widest allowed.
    coming: tuple[Change, ...] = ()  # The next target, and any higher ones after it.
    back: Change | None = None  # For the household's return.


@dataclass(frozen=True, slots=True)
class Readings:
    """What is known of a room."""

    room_c: float | None = None
    pipe_c: float | None = None
    exact: bool = False  # Not rounded down, as a relay's reading is.
    source: Hashable = None  # Of the room's temperature.
    answering: bool = True
    waiting: bool = False  # For a first reading, so that to have none is no fault.
    boiler_on: bool = True
    opening: int = 0  # Of the valves, which the boiler may have opened further.
    syncing: bool = False
    others_c: Sequence[float] = ()  # The other rooms, if this one has no reading.


class Heating:
    """A room's heating."""

    def __init__(self) -> None:
        self.valve = SAFE_VALVE  # Only a relay that was just added starts from this.
        self.blind = False  # There is no temperature, and none is awaited.
        self.may_be_frozen = False  # Though it is blind.
        self.calling = False  # The thermostat wants heat, and not a valve set by hand.
        self.stall = StallWatch()
        self._frost = FrostWatch()
        self._thermostat = Thermostat()
        self._last = Readings()
        self._preheating = False
        self._preheating_for_s: float | None = None
        self._warming_for_s: float | None = None  # The return, once warming has begun.
        # The thermostat's last decision, if the valve has been following it since.
        self._steered_s: float | None = None

    @property
    def hint_c(self) -> float | None:
        """The temperature for other rooms to go by, if they have none."""
        return 0 if self._frost.likely else self._last.room_c

    def decide(self, now_s: float, wish: Wish, readings: Readings) -> None:
        """Set `valve`."""
        room_c, was = readings.room_c, self.valve
        steered_s, self._steered_s = self._steered_s, None
        self.blind = room_c is None and not readings.waiting
        self._watch_frost(now_s, wish, readings)
        back_c = self._return_target(now_s, wish, room_c)
        target_c = max(back_c or wish.target_c, wish.frost_c)
        self._preheating = back_c is not None
        if wish.manual is not None and (wish.reason is None or room_c is None):
            self.valve = wish.manual if wish.reason is None else 0
        elif room_c is not None:
            if (
                steered_s is None
                or now_s - steered_s > LONGEST_GAP_S
                or self._last.source not in (None, readings.source)
            ):
                self._thermostat.resume(self.valve)
            elif 0 < self.valve < readings.opening:
                self._thermostat.note_opening(readings.opening)
            self._steer(now_s, wish, readings, room_c, target_c)
        elif not self.may_be_frozen and (
            target_c < LEAST_COMFORT_C or (wish.reason is Status.AWAY and not back_c)
        ):
            self.valve = 0
        elif self.blind:
            self.valve = SAFE_VALVE
        if wish.manual is not None:
            self._keep_to(wish.manual, wish, room_c, was)
        self._watch_stall(now_s, readings, target_c)
        self.calling = bool(self.valve) and wish.manual is None
        self._last = readings

    def _watch_frost(self, now_s: float, wish: Wish, readings: Readings) -> None:
        self.may_be_frozen = False
        if readings.room_c is not None:
            self._frost.note(now_s, readings.room_c)
            return
        self.may_be_frozen = self._frost.suspects(
            now_s,
            wish.frost_c,
            readings.pipe_c,
            readings.others_c,
            answering=readings.answering and self.blind,
        )

    def _return_target(
        self, now_s: float, wish: Wish, room_c: float | None
    ) -> float | None:
        """Return the target for the household's return, once it is time to begin."""
        begun_s, self._warming_for_s = self._warming_for_s, None
        if wish.back is None or wish.back[1] <= wish.target_c:
            return None
        at_s, target_c = wish.back
        if room_c is not None:
            lead_s = self._thermostat.lead_s(room_c, target_c) * RETURN_MARGIN
            lead_s = max(lead_s, (target_c - room_c) * RETURN_PER_C_S)
        else:
            lead_s = BLIND_LEAD_S if self.blind else 0
        begun = begun_s is not None and abs(begun_s - at_s) < MINUTE_S
        if not begun and at_s - now_s > lead_s + RETURN_EARLY_S:
            return None
        self._warming_for_s = at_s
        return target_c

    def _steer(
        self,
        now_s: float,
        wish: Wish,
        readings: Readings,
        room_c: float,
        target_c: float,
    ) -> None:
        thermostat = self._thermostat
        at_s, next_c = self._most_pressing(now_s, wish, room_c)
        thermostat.expect(at_s, max(next_c, wish.frost_c))
        self.valve = thermostat.update(
            now_s,
            room_c - HALF_STEP_C if readings.exact else room_c,
            target_c,
            readings.pipe_c,
            learn=readings.boiler_on,
        )
        if room_c < wish.frost_c - FREEZING_C and self.valve < SAFE_VALVE:
            self.valve = SAFE_VALVE  # Frost is not left to what has been learnt.
            self._thermostat.note_opening(self.valve)
        self._preheating |= thermostat.preheating
        self._preheating_for_s = at_s if thermostat.preheating else None
        self._steered_s = now_s if readings.answering else None

    def _most_pressing(self, now_s: float, wish: Wish, room_c: float) -> Change:
        """Return the next change, unless it is time to warm up for a later one."""
        begun_s = self._preheating_for_s
        for at_s, target_c in reversed(wish.coming[1:]):
            begun = begun_s is not None and abs(begun_s - at_s) < MINUTE_S
            if begun or at_s - now_s <= self._thermostat.lead_s(room_c, target_c):
                return at_s, target_c
        return wish.coming[0] if wish.coming else (now_s, wish.target_c)

    def _keep_to(self, most: int, wish: Wish, room_c: float | None, was: int) -> None:
        """Open no further than a manual position, unless the room is freezing."""
        if self.valve > most:
            self.valve, self._steered_s = most, None
        margin_c = NEAR_C if was > most else 0  # Against flutter.
        cold = room_c is not None and room_c < wish.frost_c + margin_c
        if cold or self.may_be_frozen:
            self.valve = max(self.valve, SAFE_VALVE)

    def _watch_stall(self, now_s: float, readings: Readings, target_c: float) -> None:
        if readings.room_c is None or not readings.answering:
            self.stall.pause()
            return
        self.stall.update(
            now_s,
            readings.room_c,
            wanting=self.valve >= LEAST_OPENING and readings.room_c < target_c,
            # A valve that syncs for ever is the very reason that the boiler is off.
            trying=self.valve >= WIDE_OPEN and (readings.boiler_on or readings.syncing),
        )

    def wants_readings(self, wish: Wish) -> bool:
        """Return whether the valve is open, or may soon have to be."""
        room_c = self._last.room_c
        near = room_c is not None and room_c < wish.target_c + NEAR_C
        return bool(self.valve) or near

    def status(self, wish: Wish) -> Status:
        """Return why the valve is where it is."""
        if wish.manual is not None and self.valve > wish.manual:
            return Status.FROST_PROTECTION
        if wish.manual is not None:
            return wish.reason or Status.MANUAL
        if self.blind:
            return Status.NO_TEMPERATURE
        if self._preheating:
            return Status.PREHEATING
        if self.valve and wish.target_c <= wish.frost_c:
            return Status.FROST_PROTECTION
        return wish.reason or (Status.HEATING if self.valve else Status.WARM_ENOUGH)

    def save(self) -> dict[str, Any]:
        """Return what a restart must not lose, fit for JSON."""
        return self._frost.save() | {
            "valve": self.valve,
            "steered_at": self._steered_s,
            "warming_for": self._warming_for_s,
            "stall": self.stall.save(),
            "thermostat": self._thermostat.save(),
        }

    def restore(self, state: Mapping[str, Any], now_s: float) -> None:
        """Take up a saved state, or as much of it as comes before any damage."""
        if not 0 <= (valve := int(state["valve"])) <= 100:
            raise ValueError("The saved position is out of range")
        self.valve = valve
        self._frost.restore(state, now_s)
        self._thermostat.restore(state["thermostat"])
        self._steered_s = number(state["steered_at"])
        self._warming_for_s = number(state.get("warming_for"))
        self.stall.restore(state.get("stall", {}))
