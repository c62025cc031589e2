"""Choose a radiator valve's position from a room's temperature.

A model of the room is learnt as it is heated. The position is the one that
the model says will bring the room to its target a little way ahead, so how hard the
thermostat pushes and how early it brakes both follow from the room.

The valve runs on batteries, and moves only when the forecast gains enough by it.
"""

import math
from bisect import bisect_left
from collections.abc import Mapping
from dataclasses import asdict, dataclass, fields
from functools import cache
from typing import Any

from . import retired
from .durations import HOUR_S, MINUTE_S
from .thermal_model import (
    DELAY_S,
    FAR_C,
    LEARN_ALL,
    LEARN_NOTHING,
    LEARN_WEATHER,
    TYPICAL_HOLDING,
    RoomModel,
    settled,
)
from .thermal_model import HALF_STEP_C as HALF_STEP_C

# Readings come at least every 15 minutes. Nothing is known of a longer silence.
LONGEST_GAP_S = 30 * MINUTE_S
# The forecast looks ahead by the geometric mean of this and the radiator's lag.
RESPONSE_S = 45 * MINUTE_S
# A valve that has lately moved more often than this needs more reason to move again.
MOVES_A_DAY = 28
# Optimum start begins no earlier than this.
LONGEST_LEAD_S = 6 * HOUR_S

# A lower target is frost protection. In a warm room, that may mean an open window.
LEARN_FROM_TARGET_C = 12.0
# If the pipe stays this cold behind a fully open valve, the boiler is off.
COLD_PIPE_ABOVE_ROOM_C = 3.0
# However long the boiler has rested, count on it for this share of the time to come.
LEAST_SUPPLY = 0.5

# A demand below the least real opening is met by alternating that with shut.
LEAST_OPENING = 15

_DAY_S = 24 * HOUR_S
# Every format has the first keys. Format 1 has the others too, which are not needed.
_REQUIRED = {"holding", "percent", "rested_s", "time_s", "target_c"}
_FORMAT_1_ONLY = {"room_c", "surge_c", "typical_c", "pipe_c"}


@dataclass
class _State:
    """All that a thermostat knows, as of its last update."""

    # The position that holds the target. With no model yet, one is made from this.
    holding: float = TYPICAL_HOLDING
    percent: int = 0
    rested_s: float = 0.0  # since the valve last moved
    time_s: float | None = None
    target_c: float = 0.0
    earlier_percent: int = 0  # what the room feels until DELAY_S after a move
    moves: float = 0.0  # in about the last day
    following: bool = True  # The valve has done as it was told since time_s.
    boiler_on: bool = True
    supply: float = 1.0  # the share of time that the boiler runs for an open valve
    preheat_until_s: float | None = None
    model: RoomModel | None = None


class Thermostat:
    """A controller for one room's valve that needs no tuning."""

    def __init__(self) -> None:
        self._state = _State()
        self._expected: tuple[float, float] | None = None

    @property
    def preheating(self) -> bool:
        """Whether the last update aimed at the expected target."""
        return self._state.preheat_until_s is not None

    def expect(self, at_s: float, target_c: float) -> None:
        """Tell the next update, and only that one, of a coming change of target."""
        _require_finite(at_s, target_c)
        self._expected = at_s, target_c

    def lead_s(self, room_c: float, target_c: float) -> float:
        """Return how long warming up takes, up to LONGEST_LEAD_S."""
        _require_finite(room_c, target_c)
        model = self._model(room_c, target_c)
        return MINUTE_S * bisect_left(
            range(round(LONGEST_LEAD_S / MINUTE_S)),
            True,
            key=lambda n: self._warm_after(model, n * MINUTE_S, target_c, room_c),
            hi=0 if room_c >= target_c else None,
        )

    def update(
        self,
        now_s: float,
        room_c: float,
        target_c: float,
        pipe_c: float | None,
        *,
        learn: bool = True,
    ) -> int:
        """Return the valve's position in per cent: 0, or from 15 to 100.

        room_c is a reading floored to 0.25 C; take HALF_STEP_C off an exact one.
        The valve is taken to follow the result. Calls may come at any interval.
        learn=False says that the boiler is off from now until a call says otherwise.
        Raise ValueError, and change nothing, if an argument is not finite.
        """
        _require_finite(now_s, room_c, target_c, pipe_c or 0)
        state = self._state
        room_c += HALF_STEP_C
        elapsed_s = 0.0 if state.time_s is None else now_s - state.time_s
        model = self._model(room_c, target_c)
        unbroken = 0 <= elapsed_s <= LONGEST_GAP_S and state.following
        if at_once := state.model is None or not unbroken:
            if state.model is not None:
                model.skip(max(0.0, elapsed_s), state.percent * state.boiler_on, room_c)
            state.rested_s = DELAY_S
        else:
            cold = pipe_c is not None and pipe_c - room_c < COLD_PIPE_ABOVE_ROOM_C
            heated = learn and state.boiler_on and not (cold and state.percent == 100)
            self._advance(model, elapsed_s)
            self._learn(model, elapsed_s, room_c, heated=heated)
        target_c = self._aim(model, now_s, target_c)
        at_once |= target_c != state.target_c
        state.model, state.time_s, state.target_c = model, now_s, target_c
        state.following, state.boiler_on = True, bool(learn)

        if room_c - target_c >= FAR_C:
            self._move(0)  # whatever was learnt
        elif at_once or state.rested_s >= DELAY_S:
            self._move(self._position(model, at_once=at_once))
        return state.percent

    def resume(self, percent: int) -> None:
        """Take over a valve that was not following, and learn nothing from the gap."""
        self._state.following = False
        self.note_opening(percent)

    def note_opening(self, percent: int) -> None:
        """Learn where the valve really is, so as not to misjudge the radiator."""
        self._state.percent = percent if percent >= LEAST_OPENING else 0

    def save(self) -> dict[str, Any]:
        """Return what a restart must not lose, fit for JSON."""
        return asdict(self._state)

    def restore(self, state: Mapping[str, Any]) -> None:
        """Take up a saved state, or raise ValueError and change nothing."""
        if not isinstance(state, Mapping) or not set(state) >= _REQUIRED:
            raise ValueError("Not a thermostat's saved state")
        values = {name: state[name] for name in state if name not in _FORMAT_1_ONLY}
        model = values.pop("model", None)
        saved = _State(**_checked(values, _State))
        if model is not None:
            saved.model = RoomModel(**_checked(model, RoomModel))
            saved.model.check()
        if not (
            all(
                type(percent) is int
                and (percent == 0 or LEAST_OPENING <= percent <= 100)
                for percent in (saved.percent, saved.earlier_percent)
            )
            and 0 <= saved.holding <= 100
            and LEAST_SUPPLY <= saved.supply <= 1
            and min(saved.rested_s, saved.moves) >= 0
        ):
            raise ValueError("The saved state is out of range")
        self._state = saved

    def _model(self, room_c: float, target_c: float) -> RoomModel:
        """Return the room's model, or a first guess at it."""
        state = self._state
        held_c = target_c if target_c >= LEARN_FROM_TARGET_C else room_c
        return state.model or RoomModel.steady(room_c, held_c, state.holding)

    def _advance(self, model: RoomModel, elapsed_s: float) -> None:
        """Bring the model and the running averages up to the present."""
        state = self._state
        waiting_s = min(elapsed_s, max(0.0, DELAY_S - state.rested_s))
        model.advance(waiting_s, state.earlier_percent * state.boiler_on)
        model.advance(elapsed_s - waiting_s, state.percent * state.boiler_on)
        state.rested_s += elapsed_s
        state.moves *= math.exp(-elapsed_s / _DAY_S)
        if state.percent:
            supply = 1.0 if state.boiler_on else LEAST_SUPPLY
            state.supply += (supply - state.supply) * settled(elapsed_s, RESPONSE_S)

    def _learn(
        self, model: RoomModel, elapsed_s: float, room_c: float, *, heated: bool
    ) -> None:
        """Correct the model, as far as the time just gone says anything of the room."""
        state = self._state
        if state.target_c < LEARN_FROM_TARGET_C <= room_c:
            model.correct(elapsed_s, room_c, LEARN_NOTHING)
        elif heated:
            # A valve that stands still cannot tell the radiator from the weather.
            idle = state.rested_s > LONGEST_LEAD_S
            model.correct(elapsed_s, room_c, LEARN_WEATHER if idle else LEARN_ALL)
            if state.target_c >= LEARN_FROM_TARGET_C:
                state.holding = model.holding(state.target_c)
        else:
            # Behind a shut valve the boiler makes no difference, and the weather must
            # be followed: it decides when this room next calls for heat.
            learn = LEARN_NOTHING if state.percent else LEARN_WEATHER
            model.correct(elapsed_s, room_c, learn)

    def _aim(self, model: RoomModel, now_s: float, target_c: float) -> float:
        """Return the expected target once it is time to warm up for it."""
        state = self._state
        (at_s, next_c), self._expected = self._expected or (now_s, target_c), None
        until_s, state.preheat_until_s = state.preheat_until_s, None
        if next_c <= target_c or not 0 < at_s - now_s <= LONGEST_LEAD_S:
            return target_c
        begun = until_s is not None and at_s <= until_s + DELAY_S
        if not begun and self._warm_after(model, at_s - now_s, next_c):
            return target_c
        state.preheat_until_s = at_s
        return next_c

    def _warm_after(
        self,
        model: RoomModel,
        ahead_s: float,
        target_c: float,
        from_c: float | None = None,
    ) -> bool:
        """Return whether full heat brings the room within a reading's step in time."""
        heating_s = max(0.0, ahead_s - DELAY_S)
        air_c = model.forecast_c(heating_s, 100, self._state.supply, from_c)
        return air_c >= target_c - 2 * HALF_STEP_C

    def _position(self, model: RoomModel, *, at_once: bool) -> int:
        """Return the best position, or the present one if a move is not worth it."""
        state = self._state
        ahead_s = math.sqrt(RESPONSE_S * (model.radiator_lag_s + DELAY_S))
        # Up to twice as far with a poor thermometer, whose noise would be chased.
        ahead_s *= 2 - (HALF_STEP_C**2 / max(model.noise_c2, HALF_STEP_C**2)) ** 2
        worth_c = HALF_STEP_C * max(1.0, state.moves / MOVES_A_DAY) ** 2

        @cache
        def excess_c(percent: int) -> float:
            return model.forecast_c(ahead_s, percent, state.supply) - state.target_c

        present_c = abs(excess_c(state.percent))
        if not at_once and present_c <= worth_c:
            return state.percent
        best = bisect_left(range(101), 0.0, lo=LEAST_OPENING, key=excess_c)
        if best > 100:
            best = 100
        else:
            near = (0, max(LEAST_OPENING, best - 1), best)
            best = min(near, key=lambda percent: abs(excess_c(percent)))
        # The model may be wrong about where the valve's travel stops mattering, so
        # a room that is well off its target gets the very end of it.
        to_the_end = best in (0, 100) and present_c > 2 * worth_c
        gain_c = present_c - abs(excess_c(best))
        return best if at_once or to_the_end or gain_c > worth_c else state.percent

    def _move(self, percent: int) -> None:
        state = self._state
        if percent != state.percent:
            if state.rested_s >= DELAY_S:
                state.earlier_percent = state.percent
            state.percent, state.rested_s = percent, 0.0
            state.moves += 1


def _require_finite(*numbers: float) -> None:
    if not all(map(math.isfinite, numbers)):
        raise ValueError("The time and the temperatures must be finite")


def _checked(saved: object, kind: type[_State | RoomModel]) -> dict[str, Any]:
    """Return a copy of a dataclass's saved fields, each shaped like its default."""
    names, defaults = {field.name for field in fields(kind)}, kind()
    if not isinstance(saved, Mapping) or not set(saved) <= names:
        raise ValueError("Not a thermostat's saved state or model")
    return {name: _like(getattr(defaults, name), saved[name], name) for name in saved}


def _like(default: object, value: Any, name: str) -> Any:
    if isinstance(default, list):
        if isinstance(value, list) and len(value) == len(default):
            return [_like(*pair, name) for pair in zip(default, value, strict=True)]
    elif isinstance(default, bool):
        if isinstance(value, bool):
            return value
    elif value is default is None or (
        type(value) in (int, float) and abs(value) < 1e12
    ):
        return value
    raise ValueError(f"The saved {name} is not usable")


__getattr__ = retired.lookup(__name__, retired.THERMOSTAT)
