"""Learn a physical model of one room from its thermometer and its valve.

    flow  = (position - opens at) / half heat after, from 0 to FULL_FLOW
    heat' = (flow * (1 - heat) - heat) / radiator lag
    air'  = (radiator * heat - (air - unheated) - coupling * (air - wall)) / room lag
    wall' = (air - wall) / ROOM_LAG_S

*Heat* is the radiator's warmth, from 0 at the room's temperature to 1 at the
boiler's. *Unheated* is where the room would settle with no heating: the weather, the
sun and the people in it. An extended Kalman filter estimates those two, the air, and
the room's five parameters. Each parameter is held as its distance from a typical
room's, in standard deviations, so all start at 0 with a variance of 1.
"""

import math
from dataclasses import dataclass, field
from typing import Self

from .durations import HOUR_S, MINUTE_S

# A reading is floored to 0.25 C, so on average the room is half a step warmer.
HALF_STEP_C = 0.125

# A typical room, which is only where learning starts. One standard deviation doubles
# a parameter or halves it, except that it moves the opening point by OPENS_AT.
RADIATOR_C = 50.0  # what a radiator as hot as the boiler would add to the room
ROOM_LAG_S = 10 * HOUR_S  # the heat capacity of air and furniture, over the loss
RADIATOR_LAG_S = 30 * MINUTE_S
OPENS_AT = 12.0  # per cent
HALF_HEAT_AFTER = 20.0  # per cent further on
# What heating typically has to add, and also the most that this is in doubt.
LOAD_C = 12.0
# No parameter leaves this many standard deviations.
BOUND = 4.0

# Taken to be the same in every room.
FULL_FLOW = 3.0
WALL_COUPLING = 2.0  # over the room's loss
# About how long a position takes to show. Readings closer together share their error.
DELAY_S = 5 * MINUTE_S

# How fast the truth wanders from the model.
UNHEATED_DRIFT_C2_PER_S = 1.5 / HOUR_S
HEAT_DRIFT_PER_LAG = 0.01  # a variance
MEMORY_S = 100 * 24 * HOUR_S  # A parameter's variance grows by 1 in this time.

# The thermometer's noise is an average over this many changes of its reading.
NOISE_CHANGES = 20
# Errors that keep one sign for about this long are an event, and not noise.
BIAS_LAG_S = 15 * MINUTE_S
# A model that meets events for more than this share of the time is wrong.
MOST_MISFIT = 0.3
# Too far for noise. A reading this far from the estimate replaces it, and teaches no
# more than this. A room this far above its target gets no heat.
FAR_C = 1.0

_LN2 = math.log(2)
TYPICAL_HOLDING = OPENS_AT + HALF_HEAT_AFTER * LOAD_C / (RADIATOR_C - LOAD_C)
_SIZE = 8
_AIR, _HEAT, _UNHEATED, _RADIATOR, _ROOM_LAG, _LAG, _OPENS, _SPAN = range(_SIZE)
# How much of the estimate a reading may correct.
LEARN_NOTHING, LEARN_WEATHER, LEARN_ALL = _UNHEATED, _RADIATOR, _SIZE


def _first_covariance() -> list[list[float]]:
    variances = [HALF_STEP_C**2, HEAT_DRIFT_PER_LAG, LOAD_C**2]
    variances += [1.0] * (_SIZE - _RADIATOR)
    return [[v * (i == j) for j in range(_SIZE)] for i, v in enumerate(variances)]


@dataclass
class RoomModel:
    """What is known of a room, and how surely."""

    estimate: list[float] = field(default_factory=lambda: [0.0] * _SIZE)
    covariance: list[list[float]] = field(default_factory=_first_covariance)
    wall_c: float = 0.0
    reading_c: float = 0.0  # the last one
    residual_c: float = 0.0  # that reading, less the estimate that it led to
    noise_c2: float = HALF_STEP_C**2
    bias_c: float = 0.0
    misfit: float = 0.0  # the share of recent hours that surprised the model

    @classmethod
    def steady(cls, room_c: float, target_c: float, holding: float) -> Self:
        """Return a room in which a position is known to hold a target.

        The valve and the weather share the blame for an unusual position.
        """
        model = cls(wall_c=room_c, reading_c=room_c)
        x = model.estimate
        scale = math.sqrt(max(holding, OPENS_AT) / TYPICAL_HOLDING)
        x[_OPENS], x[_SPAN] = scale - 1, math.log2(scale)
        x[_AIR], x[_HEAT] = room_c, _settled_heat(model._flow(holding))
        x[_UNHEATED] = target_c - model.radiator_c * x[_HEAT]
        return model

    def check(self) -> None:
        """Raise ValueError unless these numbers can be worked with."""
        if (
            not 0 <= self.estimate[_HEAT] <= 1
            or max(map(abs, self.estimate[_RADIATOR:])) > BOUND
            or not 0 <= self.misfit <= 1
            or self.noise_c2 < 0
        ):
            raise ValueError("The saved model is out of range")

    @property
    def radiator_c(self) -> float:
        """What the radiator would add to the room if it were as hot as the boiler."""
        return RADIATOR_C * math.exp2(self.estimate[_RADIATOR])

    @property
    def room_lag_s(self) -> float:
        """The heat capacity of the air and furniture, over the room's loss."""
        return ROOM_LAG_S * math.exp2(self.estimate[_ROOM_LAG])

    @property
    def radiator_lag_s(self) -> float:
        """The time constant with which the radiator cools."""
        return RADIATOR_LAG_S * math.exp2(self.estimate[_LAG])

    @property
    def opens_at(self) -> float:
        """The position at which water starts to flow."""
        return OPENS_AT * (1 + self.estimate[_OPENS])

    @property
    def half_heat_after(self) -> float:
        """How much further on the radiator settles half way to the boiler."""
        return HALF_HEAT_AFTER * math.exp2(self.estimate[_SPAN])

    def holding(self, target_c: float) -> float:
        """Return the position that would keep the room at a target."""
        heat = max(0.0, target_c - self.estimate[_UNHEATED]) / self.radiator_c
        if heat >= _settled_heat(self._flow(100)):
            return 100.0
        return max(0.0, self.opens_at + self.half_heat_after * heat / (1 - heat))

    def forecast_c(
        self, ahead_s: float, percent: int, supply: float, from_c: float | None = None
    ) -> float:
        """Return the air's temperature after a time at one position.

        supply is the share of that time for which the boiler runs. The walls are
        taken to stand still.
        """
        air_c, heat, unheated_c = self.estimate[:_RADIATOR]
        from_c = air_c if from_c is None else from_c
        flow, radiator_c = supply * self._flow(percent), self.radiator_c
        last_heat = _settled_heat(flow)
        wall_c = self.wall_c + from_c - air_c
        last_c = radiator_c * last_heat + unheated_c + WALL_COUPLING * wall_c
        last_c /= 1 + WALL_COUPLING
        room_lags = ahead_s / self.room_lag_s
        air_lags = room_lags * (1 + WALL_COUPLING)
        apart = air_lags - ahead_s * (1 + flow) / self.radiator_lag_s
        stored_c = radiator_c * (heat - last_heat) * room_lags
        stored_c *= math.expm1(apart) / apart if apart else 1
        return last_c + (from_c - last_c + stored_c) * math.exp(-air_lags)

    def advance(self, elapsed_s: float, percent: int) -> None:
        """Let time pass at one position."""
        steps = math.ceil(elapsed_s / DELAY_S)
        for _ in range(steps):
            self._step(elapsed_s / steps, self._flow(percent))

    def skip(self, elapsed_s: float, percent: int, room_c: float) -> None:
        """Cross a gap of any length, and learn nothing from how it ended."""
        x, flow = self.estimate, self._flow(percent)
        lag_s = self.radiator_lag_s / (1 + flow)
        x[_HEAT] += (_settled_heat(flow) - x[_HEAT]) * settled(elapsed_s, lag_s)
        self.wall_c += (room_c - self.wall_c) * settled(elapsed_s, ROOM_LAG_S)
        x[_AIR] = self.reading_c = room_c
        self.residual_c = self.bias_c = 0.0
        first = _first_covariance()
        for i in (_AIR, _HEAT):
            self._set_covariances(i, first[i])
        self._drift(elapsed_s)

    def correct(self, elapsed_s: float, room_c: float, learn: int) -> None:
        """Take a reading. learn is LEARN_NOTHING, LEARN_WEATHER or LEARN_ALL."""
        x, p = self.estimate, self.covariance
        if not all(0 < p[i][i] < math.inf for i in range(_SIZE)):
            p[:] = _first_covariance()  # Only a damaged store leads here.
        error_c = room_c - x[_AIR]
        if room_c != self.reading_c:
            # Half the step that the reading took, apart from the room's own change.
            noise_c = min(FAR_C, abs(error_c - self.residual_c)) / 2
            self.noise_c2 += (noise_c**2 - self.noise_c2) / NOISE_CHANGES
        noise_c2, news_s = max(self.noise_c2, HALF_STEP_C**2), min(elapsed_s, DELAY_S)
        self.bias_c += (error_c - self.bias_c) * settled(news_s, BIAS_LAG_S)
        surprised = abs(self.bias_c) > math.sqrt(noise_c2)
        if learn == LEARN_ALL:
            self.misfit += (surprised - self.misfit) * settled(elapsed_s, ROOM_LAG_S)
        if news_s and surprised:
            # A window, or a boiler that stopped or started. The room is as it was.
            self._doubt_the_present()
            learn = min(learn, LEARN_WEATHER)
        if news_s:
            believed_c = min(FAR_C, max(-FAR_C, error_c))
            self._weigh(believed_c, noise_c2 * DELAY_S / news_s, learn)
        if abs(error_c) > FAR_C:
            x[_AIR] = room_c
        self.reading_c, self.residual_c = room_c, room_c - x[_AIR]

    def _flow(self, percent: float) -> float:
        flow = (percent - self.opens_at) / self.half_heat_after
        return min(FULL_FLOW, max(0.0, flow)) if percent else 0.0

    def _step(self, step_s: float, flow: float) -> None:
        """Move the estimate on, and its covariance by the model's derivatives."""
        x, p = self.estimate, self.covariance
        air_c, heat, unheated_c = x[:_RADIATOR]
        lags, last_heat = step_s / self.radiator_lag_s, _settled_heat(flow)
        kept = math.exp(-lags * (1 + flow))
        left = (heat - last_heat) * kept
        x[_HEAT] = last_heat + left
        heat_by = [0.0] * _SIZE
        heat_by[_HEAT], heat_by[_LAG] = kept, _LN2 * left * lags * (1 + flow)
        if 0 < flow < FULL_FLOW:
            by_flow = (1 - kept) / (1 + flow) ** 2 - left * lags
            heat_by[_OPENS] = -by_flow * OPENS_AT / self.half_heat_after
            heat_by[_SPAN] = -by_flow * flow * _LN2

        share = step_s / self.room_lag_s
        half_c = share * self.radiator_c / 2  # The heat is the mean of both ends.
        gain_c = half_c * (heat + x[_HEAT])
        loss_c = share * (air_c - unheated_c + WALL_COUPLING * (air_c - self.wall_c))
        x[_AIR] += gain_c - loss_c
        self.wall_c += (x[_AIR] - self.wall_c) * step_s / ROOM_LAG_S
        air_by = [half_c * slope for slope in heat_by]
        air_by[_HEAT] += half_c
        air_by[_AIR], air_by[_UNHEATED] = 1 - share * (1 + WALL_COUPLING), share
        air_by[_RADIATOR], air_by[_ROOM_LAG] = _LN2 * gain_c, _LN2 * (loss_c - gain_c)

        # Only the air and the heat have moved, so only their covariances change.
        with_air = [math.sumprod(row, air_by) for row in p]
        with_heat = [math.sumprod(row, heat_by) for row in p]
        for row in (with_air, with_heat):
            row[:_UNHEATED] = math.sumprod(row, air_by), math.sumprod(row, heat_by)
        with_heat[_HEAT] += HEAT_DRIFT_PER_LAG * lags
        self._set_covariances(_AIR, with_air)
        self._set_covariances(_HEAT, with_heat)
        self._drift(step_s)

    def _set_covariances(self, index: int, values: list[float]) -> None:
        for row, value in zip(self.covariance, values, strict=True):
            row[index] = value
        self.covariance[index] = values

    def _doubt_the_present(self) -> None:
        """Be unsure of the weather, and blame the parameters for none of the error."""
        p = self.covariance
        for i in range(_RADIATOR):
            for j in range(_RADIATOR, _SIZE):
                p[i][j] = p[j][i] = 0.0
        p[_UNHEATED][_UNHEATED] = max(p[_UNHEATED][_UNHEATED], LOAD_C**2)

    def _drift(self, elapsed_s: float) -> None:
        """Grow less sure with time, but never less sure than at first."""
        for i in range(_UNHEATED, _SIZE):
            row = self.covariance[i]
            rate, most = (
                (UNHEATED_DRIFT_C2_PER_S, LOAD_C**2)
                if i == _UNHEATED
                else (1 / MEMORY_S, 1.0)
            )
            row[i] = max(row[i], min(most, row[i] + rate * elapsed_s))

    def _weigh(self, error_c: float, noise_c2: float, learn: int) -> None:
        """Correct the first states. The rest still count as doubt (Schmidt's way)."""
        x, p = self.estimate, self.covariance
        with_air = p[_AIR].copy()
        variance = with_air[_AIR] + noise_c2
        for i in range(learn):
            gain = with_air[i] / variance
            x[i] += gain * error_c
            for j in range(i, _SIZE):
                p[i][j] = p[j][i] = p[i][j] - gain * with_air[j]
        x[_HEAT] = min(1.0, max(0.0, x[_HEAT]))
        x[_RADIATOR:] = (min(BOUND, max(-BOUND, z)) for z in x[_RADIATOR:])
        # Nobody fits so weak a radiator: it was learnt while the boiler was off.
        weak = self.radiator_c * _settled_heat(self._flow(100)) < LOAD_C
        if weak or self.misfit > MOST_MISFIT:
            x[_RADIATOR:] = [0.0] * (_SIZE - _RADIATOR)
            # Too strong a guess heats gently. Too weak a one can swing so hard that
            # every reading is a surprise, and then nothing is learnt.
            x[_RADIATOR] = 1.0
            p[:], self.misfit = _first_covariance(), 0.0


def settled(elapsed_s: float, lag_s: float) -> float:
    """Return how much of a step a first-order lag has followed after a time."""
    return -math.expm1(-elapsed_s / lag_s)


def _settled_heat(flow: float) -> float:
    return flow / (1 + flow)
