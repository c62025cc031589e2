"""Choose a radiator valve's position from a room's temperature.

The position that the room wants is the sum of three terms:

    holding + push(target - room) - surge

*Holding* is the position that keeps this room at its target. It is an integral,
and the only thing that is learnt. *Push* is gentle near the target, where a reading
only flickers between two steps, and steep further off. *Surge* is how much hotter
the radiator is than it has lately been: heat that is on its way to the room. Being
a change and not a level, it is zero in a steady room, so what was learnt stays true
when a pipe probe is added, fails or falls off.

The valve runs on batteries, and follows that sum only when the move is worth it.
"""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass, fields
from typing import Any

from .durations import HOUR_S, MINUTE_S

# A reading is floored to 0.25 C, so on average the room is half a step warmer.
HALF_STEP_C = 0.125
# The estimate of the room follows the readings with this lag.
SMOOTHING_S = 10 * MINUTE_S
# Readings come at least every 15 minutes. Nothing is known of a longer silence.
LONGEST_GAP_S = 30 * MINUTE_S

# A typical radiator, for want of a pipe probe. It starts to warm at OPENS_AT per
# cent, and HALF_HEAT_AFTER per cent further on is half way to its hottest.
OPENS_AT = 10.0
HALF_HEAT_AFTER = 15.0
HOTTEST_ABOVE_ROOM_C = 40.0
RADIATOR_LAG_S = 30 * MINUTE_S
# A probe feels one spot of one pipe, so the typical radiator keeps a say.
PIPE_WEIGHT = 0.75
# A surge fades as the room takes it up.
SURGE_FADE_S = HOUR_S
# The heat capacity of a typical room's air and furniture over its radiator's W/K.
ROOM_LAG_S = 13 * HOUR_S

# Per cent of opening. The cold side is the steeper, because a valve gives most of
# its heat early in its travel: adding heat takes more of it than removing heat.
PUSH_PER_C = 22.0
COLD_PUSH_PER_C2 = 70.0
WARM_PUSH_PER_C2 = 25.0
BRAKE_PER_SURGE_C = 1.1
FIRST_HOLDING = 25.0
LEARNING_PER_C_S = 6.5 / HOUR_S

# A room this far below its target is warming up, or open to the weather.
LEARN_WITHIN_C = 1.2
# A lower target is frost protection, which says nothing of what comfort takes.
LEARN_FROM_TARGET_C = 12.0
# Any valve passes water at this opening: if the pipe stays cold, the boiler is off.
SURELY_OPEN = 40
COLD_PIPE_ABOVE_ROOM_C = 3.0

# A demand below the least real opening is met by alternating that with shut.
LEAST_OPENING = 15
OPEN_FROM = 10.0
SHUT_BELOW = 3.0
# A room this far above its target gets no heat, whatever was learnt.
TOO_WARM_C = 1.0
# The least move grows with the opening, as each per cent does less.
LEAST_MOVE = 3.0
LEAST_MOVE_PER_OPENING = 0.04
# A move's size times the rest before it: 4 % waits five minutes, 20 % waits one.
MOVE_COST_S = 20 * MINUTE_S
# Anything smaller is the rounding of a unit conversion, not a new target.
LEAST_TARGET_CHANGE_C = 0.05
# Optimum start.
LEAD_PER_C_S = 45 * MINUTE_S
LONGEST_LEAD_S = 4 * HOUR_S


@dataclass
class _State:
    """All that a thermostat knows, as of its last update."""

    holding: float = FIRST_HOLDING
    percent: int = 0
    rested_s: float = 0.0  # since the valve last moved
    time_s: float | None = None
    target_c: float = 0.0
    room_c: float = 0.0  # the estimate, not the reading
    surge_c: float = 0.0
    typical_c: float = 0.0  # the typical radiator, above the room
    pipe_c: float | None = None  # the probe, above the room


class Thermostat:
    """A controller for one room's valve that needs no tuning."""

    def __init__(self) -> None:
        self._state = _State()
        self._expected: tuple[float, float] | None = None
        self.preheating = False  # The last update aimed at the expected target.

    def expect(self, at_s: float, target_c: float) -> None:
        """Tell the next update, and only that one, of a coming change of target."""
        if not (math.isfinite(at_s) and math.isfinite(target_c)):
            raise ValueError("The time and the temperature must be finite")
        self._expected = at_s, target_c

    def lead_s(self, room_c: float, target_c: float) -> float:
        """Return how long warming up takes, up to LONGEST_LEAD_S."""
        return min(LONGEST_LEAD_S, LEAD_PER_C_S * max(0.0, target_c - room_c))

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
        learn=False says that the boiler is off, so a cold room is not learnt from.
        Raise ValueError, and change nothing, if an argument is not finite.
        """
        if not all(map(math.isfinite, (now_s, room_c, target_c, pipe_c or 0))):
            raise ValueError("The time and the temperatures must be finite")
        state = self._state
        room_c += HALF_STEP_C
        target_c = self._aim(now_s, room_c, target_c)
        above_c = None if pipe_c is None else pipe_c - room_c
        if state.time_s is not None and 0 <= now_s - state.time_s <= LONGEST_GAP_S:
            elapsed_s = now_s - state.time_s
            self._observe(elapsed_s, room_c, above_c)
            if learn:
                self._learn(elapsed_s)  # against the target that held during that time
            state.rested_s += elapsed_s
            at_once = abs(target_c - state.target_c) >= LEAST_TARGET_CHANGE_C
        else:
            self._start_afresh(room_c, above_c)
            at_once = True
        state.time_s, state.target_c = now_s, target_c

        percent = 0 if room_c - target_c >= TOO_WARM_C else self._position()
        if percent != state.percent and (at_once or self._worth_moving(percent)):
            state.percent, state.rested_s = percent, 0.0
        return state.percent

    def resume(self, percent: int) -> None:
        """Take over a valve that was not following, and learn nothing from the gap."""
        self._state.time_s = None
        self._state.percent = percent if percent >= LEAST_OPENING else 0

    def save(self) -> dict[str, Any]:
        """Return what a restart must not lose, fit for JSON."""
        return asdict(self._state)

    def restore(self, state: Mapping[str, Any]) -> None:
        """Take up a saved state, or raise ValueError and change nothing."""
        names = {field.name for field in fields(_State)}
        if not isinstance(state, Mapping) or set(state) != names:
            raise ValueError("Not a thermostat's saved state")
        for name, value in state.items():
            if value is None and name in ("time_s", "pipe_c"):
                continue
            if type(value) not in (int, float) or not abs(value) < 1e12:
                raise ValueError(f"The saved {name} is not a usable number")
        saved = _State(**state)
        if not (
            isinstance(saved.percent, int)
            and (saved.percent == 0 or LEAST_OPENING <= saved.percent <= 100)
            and 0 <= saved.holding <= 100
            and saved.rested_s >= 0
        ):
            raise ValueError("The saved state is out of range")
        self._state = saved

    def _aim(self, now_s: float, room_c: float, target_c: float) -> float:
        """Return the expected target once it is time to warm up for it."""
        (at_s, next_c), self._expected = self._expected or (now_s, target_c), None
        begun = self.preheating and next_c == self._state.target_c
        lead_s = LONGEST_LEAD_S if begun else self.lead_s(room_c, next_c)
        self.preheating = next_c > target_c and 0 < at_s - now_s <= lead_s
        return next_c if self.preheating else target_c

    def _start_afresh(self, room_c: float, pipe_c: float | None) -> None:
        """Keep what was learnt, and take the room and radiator to be steady."""
        state = self._state
        state.room_c, state.pipe_c = room_c, pipe_c
        state.typical_c, state.surge_c = _typical_heat_c(state.percent), 0.0

    def _observe(self, elapsed_s: float, room_c: float, pipe_c: float | None) -> None:
        """Bring the radiator's surge and the room's estimate up to date."""
        state = self._state
        rise_c = _typical_heat_c(state.percent) - state.typical_c
        rise_c *= _settled(elapsed_s, RADIATOR_LAG_S)
        state.typical_c += rise_c
        if pipe_c is not None and state.pipe_c is not None:
            rise_c += PIPE_WEIGHT * (pipe_c - state.pipe_c - rise_c)
        state.pipe_c = pipe_c

        # On average the rise came half way through the interval.
        half_fade = math.exp(-elapsed_s / 2 / SURGE_FADE_S)
        state.surge_c = (state.surge_c * half_fade + rise_c) * half_fade

        state.room_c += state.surge_c * elapsed_s / ROOM_LAG_S
        state.room_c += (room_c - state.room_c) * _settled(elapsed_s, SMOOTHING_S)

    def _learn(self, elapsed_s: float) -> None:
        """Move the holding position, unless the error is no fault of it."""
        state = self._state
        error_c = state.target_c - state.room_c
        if state.target_c < LEARN_FROM_TARGET_C or error_c > LEARN_WITHIN_C:
            return
        if error_c < 0 and self._demand() < 0:
            return  # The sun, or a setback: the valve cannot be more than shut.
        if error_c > 0 and self._boiler_is_off():
            return
        holding = state.holding + LEARNING_PER_C_S * error_c * elapsed_s
        state.holding = min(100.0, max(0.0, holding))

    def _boiler_is_off(self) -> bool:
        state = self._state
        return (
            state.percent >= SURELY_OPEN
            and state.pipe_c is not None
            and state.pipe_c < COLD_PIPE_ABOVE_ROOM_C
        )

    def _demand(self) -> float:
        """Return the per cent that the room wants, which no valve may have."""
        state = self._state
        error_c = state.target_c - state.room_c
        steepness = COLD_PUSH_PER_C2 if error_c > 0 else WARM_PUSH_PER_C2
        push = error_c * (PUSH_PER_C + steepness * abs(error_c))
        return state.holding + push - BRAKE_PER_SURGE_C * state.surge_c

    def _position(self) -> int:
        """Return the position that a real valve can take to meet the demand."""
        demand = self._demand()
        if demand < (SHUT_BELOW if self._state.percent else OPEN_FROM):
            return 0
        return round(min(100, max(LEAST_OPENING, demand)))

    def _worth_moving(self, percent: int) -> bool:
        """Weigh a move against the battery. Shutting is never held back."""
        if percent == 0:
            return True
        state = self._state
        move = abs(percent - state.percent)
        least = LEAST_MOVE + LEAST_MOVE_PER_OPENING * state.percent
        return (move >= least or percent == 100) and move * state.rested_s > MOVE_COST_S


def _typical_heat_c(percent: int) -> float:
    """Return how far above the room a typical radiator settles at a position."""
    flow = max(0.0, percent - OPENS_AT)
    return HOTTEST_ABOVE_ROOM_C * flow / (flow + HALF_HEAT_AFTER)


def _settled(elapsed_s: float, lag_s: float) -> float:
    """Return how much of a step a first-order lag has followed after a time."""
    return 1 - math.exp(-elapsed_s / lag_s)
