"""A room with a radiator, in degrees Celsius."""

import math
from collections import deque
from collections.abc import Callable

from simulators.base import now
from simulators.physics import Live, Timeline

STEP_S = 60.0
PIPE_HEATING_LAG_S = 300.0
PIPE_COOLING_LAG_S = 1200.0
ROOM_LAG_S = 6 * 3600.0
RADIATOR_SHARE = 0.6  # heat from the radiator per degree, against that lost outside
OPEN_WINDOW_LOSS = 6.0


class Room:
    """A room that its radiator's pipe warms and the weather cools.

    Set any of these at any time:

    - `boiler_on`: without it no heat comes, whatever the valve does. On by default;
      `Hub.boiler_on` sets it for the whole house.
    - `valve_stuck`: the valve stays where it is, and the relay does not know.
    - `window_open`: the room loses heat six times as fast, and a wired contact opens.
    - `outside` and `flow`: the weather, and the boiler's water.

    `on_move` is told the time and the position of each move of the valve. That can
    be late: moves are worked out when the room is next looked at.
    """

    temperature = Live[float]()
    pipe = Live[float]()
    outside = Live[float]()
    flow = Live[float]()
    boiler_on = Live[bool]()
    window_open = Live[bool]()
    valve = Live[int]()  # where it really is, in per cent

    def __init__(self, temperature: float) -> None:
        self.timeline = Timeline(self._advance)
        self.temperature = temperature
        self.pipe = temperature
        self.outside = 8.0
        self.flow = 65.0
        self.boiler_on = True
        self.window_open = False
        self.valve = 0
        self.on_move: Callable[[float, int], None] | None = None
        self._moves: deque[tuple[float, int]] = deque()
        self._stuck = False
        self._driven = 0

    @property
    def valve_stuck(self) -> bool:
        """Whether the valve is jammed. Freed, it goes where it was last told to."""
        return self._stuck

    @valve_stuck.setter
    def valve_stuck(self, stuck: bool) -> None:
        self.timeline.catch_up()
        freed, self._stuck = self._stuck and not stuck, stuck
        if freed:
            self._drive(self._driven, now())

    def move_valve(self, percent: int, at: float) -> None:
        """Move the valve at a later time, in place of any moves from then on."""
        self.timeline.catch_up()
        while self._moves and self._moves[-1][0] >= at:
            self._moves.pop()
        self._moves.append((at, percent))

    def _advance(self, start: float, end: float) -> None:
        while self._moves and self._moves[0][0] <= end:
            at, percent = self._moves.popleft()
            self._run(at - start)
            start = max(start, at)
            self._drive(percent, start)
        self._run(end - start)

    def _drive(self, percent: int, at: float) -> None:
        self._driven = percent
        if not self._stuck and percent != self.valve:
            self.valve = percent
            if self.on_move:
                self.on_move(at, percent)

    def _run(self, seconds: float) -> None:
        if seconds <= 0:
            return
        steps = math.ceil(seconds / STEP_S)
        step = seconds / steps
        room, pipe, outside, flow = self.temperature, self.pipe, self.outside, self.flow
        opening = self.valve / 100 if self.boiler_on else 0.0
        loss = OPEN_WINDOW_LOSS if self.window_open else 1.0
        for _ in range(steps):
            heating = opening * (flow - pipe) / PIPE_HEATING_LAG_S
            pipe += step * (heating - (pipe - room) / PIPE_COOLING_LAG_S)
            gain = RADIATOR_SHARE * (pipe - room) - loss * (room - outside)
            room += step * gain / ROOM_LAG_S
        self.temperature, self.pipe = room, pipe
