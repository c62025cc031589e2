"""A REV9 relay and the valve that it drives."""

import asyncio
import math
import random
from collections.abc import Callable
from typing import NamedTuple

from simulators.base import now
from simulators.physics import clamp

from .room import Room

RED = 1
STEADY = 3
LED_UNIT_S = 30
TOGGLE_HOLD_S = 30 * 60
SYNC_S = 240.0
ALERT_REPEAT_S = (30, 90)

type HouseCode = tuple[int, int]


class Poll(NamedTuple):
    """A poll as it went on air, and whether a relay heard it."""

    time: float
    house_code: HouseCode
    valve: int
    color: int
    on_time: int
    flash: int
    heard: bool = False


class Led(NamedTuple):
    """A lit LED: 1 red, 2 green, 3 both; 1 single flash, 2 double, 3 steady."""

    color: int
    flash: int
    until: float


class Relay:
    """A relay in its `room`; `Hub.add_relay()` makes one."""

    def __init__(
        self,
        house_code: HouseCode,
        room_c: float,
        rng: random.Random,
        alert: Callable[[Relay], None],
    ) -> None:
        self.house_code = house_code
        self.room = Room(room_c)
        self.pinned_room: float | None = None  # 0 is the fault sentinel
        self.pinned_pipe: float | None = None  # 0 is "no probe"
        self.humidity = 50.0  # 0 is "no sensor"
        self.light = 30
        self.window_wired = False  # without a contact the window reads open
        self.dead = False
        self.valve_lag_s = 120.0  # the most that it can be
        self.wanted_valve = 0
        self.toggle = False
        self.alerting = False
        self.last_poll: Poll | None = None
        self.poll_count = 0
        self._rng = rng
        self._alert = alert
        self._phase = rng.random()
        self._led: Led | None = None
        self._toggled = self._synced = -math.inf
        self._running = False
        self._timer: asyncio.TimerHandle | None = None

    @property
    def valve(self) -> int:
        """Where the valve really is, which follows `wanted_valve` with a lag."""
        return self.room.valve

    @property
    def led(self) -> Led | None:
        """What the LED shows, if it is lit."""
        return self._led if self._led and now() < self._led.until else None

    @property
    def syncing(self) -> bool:
        """Whether it is finding its valve again."""
        return now() < self._synced

    def press(self, *, alert: bool = True) -> None:
        """Press the button. Without `alert`, every alert that follows is lost."""
        if self.dead:
            return
        if now() - self._toggled >= TOGGLE_HOLD_S:
            self.toggle, self._toggled = not self.toggle, now()
        self._led = Led(RED, STEADY, math.inf)
        self.alerting = alert
        self._repeat_alert()

    def sync(self) -> None:
        """Lose the valve for four minutes, in which it closes."""
        self._synced = now() + SYNC_S
        self.room.move_valve(0, now())
        self.room.move_valve(self.wanted_valve, self._synced)

    def restart(self) -> None:
        """Restart: the toggle and the LED are cleared, and it syncs."""
        self.toggle, self._toggled = False, -math.inf
        self._led, self.alerting = None, False
        self._repeat_alert()
        self.sync()

    def run(self, running: bool) -> None:
        """Follow the hub as it starts and stops, so that no timer outlives it."""
        self._running = running
        self.room.timeline.begin()
        self._repeat_alert()

    def obey(self, poll: Poll) -> None:
        """Take a poll, which always overwrites both the valve and the LED."""
        self.last_poll = poll
        self.poll_count += 1
        self.alerting = False
        self._repeat_alert()
        until = now() + poll.on_time * LED_UNIT_S
        self._led = Led(poll.color, poll.flash, until) if poll.color else None
        self.wanted_valve = poll.valve
        # The valve listens at fixed times, so the lag is anything up to their spacing.
        period = self.valve_lag_s
        lag = (self._phase * period - now()) % period if period else 0
        self.room.move_valve(poll.valve, max(now() + lag, self._synced))

    def report(self, words: tuple[str, str]) -> str:
        """Return the fields of a reply, with `words` for false and true."""
        pipe = self.room.pipe if self.pinned_pipe is None else self.pinned_pipe
        room = self.room.temperature if self.pinned_room is None else self.pinned_room
        numbers = (
            *self.house_code,
            clamp(int(self.humidity / 2), 0, 50),
            clamp(int(pipe * 2), 0, 199),
            clamp(int(room * 4), 0, 199),
            clamp(self.light, 1, 62),
        )
        window = self.room.window_open or not self.window_wired
        flags = (words[flag] for flag in (self.toggle, window, self.syncing))
        return " ".join((*map(str, numbers), *flags))

    def _repeat_alert(self) -> None:
        if self._timer:
            self._timer.cancel()
            self._timer = None
        if self.alerting and self._running and not self.dead:
            self._alert(self)
            self._timer = asyncio.get_running_loop().call_later(
                self._rng.uniform(*ALERT_REPEAT_S), self._repeat_alert
            )
