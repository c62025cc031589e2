"""The probes and blowers that plug into a Stoker. Temperatures are in Celsius."""

import math
from enum import IntEnum

from simulators.base import now
from simulators.physics import Live, clamp

from .cooker import AMBIENT_C, Fire, Meat

GAIN_PER_C = 0.03
RESET_TIME_S = 600.0
PROBE_LAG_S = 25.0


def to_celsius(fahrenheit: float) -> float:
    """Convert a temperature."""
    return (fahrenheit - 32) / 1.8


def to_fahrenheit(celsius: float) -> float:
    """Convert a temperature."""
    return celsius * 1.8 + 32


class AlarmMode(IntEnum):
    """What makes a probe sound the buzzer."""

    NONE = 0
    FOOD = 1
    FIRE = 2


class Blower:
    """A fan on a fire. `held` is its state in manual mode, and None outside it."""

    SETTINGS = ("name", "min_duty", "max_duty", "time_slice")

    plugged = Live[bool]()
    held = Live[bool | None]()
    min_duty = Live[int]()
    max_duty = Live[int]()
    _controlled_duty = Live[int]()

    def __init__(self, part_id: str, name: str, fire: Fire) -> None:
        self.timeline = fire.timeline
        self.id = part_id
        self.name = name
        self.fire = fire
        self.plugged = True
        self.held = None
        self.min_duty = 0
        self.max_duty = 100
        self.time_slice = 1
        self._controlled_duty = 0
        self._integral = 0.1

    @property
    def duty(self) -> int:
        """The per cent of the time that it runs, in tens."""
        if not self.plugged:
            return 0
        return self._controlled_duty if self.held is None else 100 * self.held

    @property
    def on(self) -> bool:
        """Whether it runs at this instant."""
        return now() // max(1, self.time_slice) % 10 < self.duty // 10

    def control(self, seconds: float, probe: Probe | None) -> None:
        """Choose the duty that brings the probe to its target."""
        if probe is None:
            self._controlled_duty = 0
            return
        push = GAIN_PER_C * (probe.target - probe.temperature)
        if 0 < push + self._integral < 1:
            self._integral += push * seconds / RESET_TIME_S
        duty = 10 * round(10 * (push + self._integral))
        # The minimum is the least that a running fan does: it may still rest.
        self._controlled_duty = (
            clamp(duty, self.min_duty, self.max_duty) if duty > 0 else 0
        )


class Probe:
    """A thermometer in a pit or in meat. `pinned` overrides its reading.

    While `fallen_out` it lies in air of `outside_c`; while `on_grate`, in the pit's.
    """

    SETTINGS = ("name", "alarm_mode", "target", "low", "high", "blower")

    plugged = Live[bool]()
    pinned = Live[float | None]()
    fallen_out = Live[bool]()
    on_grate = Live[bool]()
    target = Live[float]()
    blower = Live[Blower | None]()

    def __init__(self, part_id: str, name: str, fire: Fire, meat: Meat | None) -> None:
        self.timeline = fire.timeline
        self.id = part_id
        self.name = name
        self.fire = fire
        self.meat = meat
        self.plugged = True
        self.pinned = None
        self.fallen_out = False
        self.on_grate = False
        self.outside_c = AMBIENT_C
        self._tip_c: float | None = None  # Until it has caught up with its own place.
        self.blower = None
        self.alarm_mode = AlarmMode.NONE
        self.target = 0.0
        self.low = 0.0
        self.high = 0.0

    @property
    def temperature(self) -> float:
        """What it reads."""
        pinned = self.pinned
        if pinned is not None:
            return pinned
        return self._own_c if self._tip_c is None else self._tip_c

    @property
    def _own_c(self) -> float:
        return (self.meat or self.fire).temperature

    def step(self, seconds: float) -> None:
        """Take up the temperature of wherever it has been moved to."""
        moved = self.fallen_out or self.on_grate
        if not moved and self._tip_c is None:
            return
        around_c = self.fire.temperature if self.on_grate else self._own_c
        around_c = self.outside_c if self.fallen_out else around_c
        tip_c = self._own_c if self._tip_c is None else self._tip_c
        lag_c = (tip_c - around_c) * math.exp(-seconds / PROBE_LAG_S)
        self._tip_c = around_c + lag_c if moved or abs(lag_c) > 0.1 else None

    @property
    def alarming(self) -> bool:
        """Whether its alarm condition holds."""
        if self.alarm_mode == AlarmMode.FOOD:
            return self.temperature >= self.target
        if self.alarm_mode == AlarmMode.FIRE:
            return not self.low <= self.temperature <= self.high
        return False
