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
SYNC_S = (120, 180)
BUTTON_SAMPLE_S = 2.0
PRESS_LED_S = 510
ALERT_REPEAT_S = (2, 344)
TIMEOUT_S = 30 * 60
TIMEOUT_AFTER_BOOT_S = 16 * 60
TIMEOUT_VALVE = 33
ORPHAN_VALVE = 30
ORPHAN_S = 30 * 60  # A guess: the vendor gives the position, and no time.
DEAD_SENSOR_REPLY_S = 9.2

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
    """A relay in its `room`; `Hub.add_relay()` makes one.

    Set any of these at any time:

    - `dead`: it neither hears nor sends, and its valve stays. See also `unplug()`.
    - `sensor_dead`: it reports 100 % humidity and 0 C, and takes 9.2 s to reply.
    - `has_code`: without a house code it lights red on a press, and is deaf and mute.

    A 2015 relay that has `timed_out` notes 33 % without telling the valve, and then
    takes a poll for 33 % for no change.
    """

    def __init__(
        self,
        house_code: HouseCode,
        room_c: float,
        rng: random.Random,
        alert: Callable[[Relay], None],
        build: int = 2015,
    ) -> None:
        self.house_code = house_code
        self.room = Room(room_c)
        self.pinned_room: float | None = None  # 0 is the fault sentinel
        self.pinned_pipe: float | None = None  # 0 is "no probe"
        self.humidity = 50.0  # 0 is "no sensor"
        self.light = 30
        self.window_wired = False  # without a contact the window reads open
        self.dead = False
        self.sensor_dead = False
        self.has_code = True
        self.valve_lag_s = 120.0  # the most that it can be
        self.wanted_valve = 0  # what the valve is being told
        self.toggle = False
        self.alerting = False
        self.last_poll: Poll | None = None
        self.poll_count = 0
        self._rng = rng
        self._alert = alert
        self._build = build
        self._phase = rng.random()
        self._started = 0.0
        self._noted = 0
        self._timeout_at = math.inf
        self._sample: asyncio.TimerHandle | None = None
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

    @property
    def timed_out(self) -> bool:
        """Whether it has gone unpolled for too long. The 2016 firmware never has."""
        return self._build == 2015 and now() >= self._timeout_at

    def press(self, *, alert: bool = True, seconds: float | None = None) -> None:
        """Press the button. Without `alert`, every alert that follows is lost.

        The button is sampled every 2 s, so a press of some `seconds` is noticed late
        or never. Without them, this is the moment at which a press is noticed.
        """
        if seconds is None:
            self._notice_press(alert)
        elif (wait := self._until_next(BUTTON_SAMPLE_S)) <= seconds and self._running:
            if self._sample:
                self._sample.cancel()
            loop = asyncio.get_running_loop()
            self._sample = loop.call_later(wait, self._notice_press, alert)

    def _notice_press(self, alert: bool) -> None:
        if self.dead:
            return
        if now() - self._toggled >= TOGGLE_HOLD_S:
            self.toggle, self._toggled = not self.toggle, now()
        self._led = Led(RED, STEADY, now() + PRESS_LED_S)
        self.alerting = alert and self.has_code
        self._repeat_alert()

    def sync(self) -> None:
        """Lose the valve for two or three minutes, in which it closes."""
        self._synced = now() + self._rng.uniform(*SYNC_S)
        self.room.move_valve(0, now())
        self.room.move_valve(self.wanted_valve, self._synced)

    def restart(self) -> None:
        """Restart: the toggle and the LED are cleared, and it syncs.

        The valve then stays shut until a poll comes.
        """
        self.wanted_valve = self._noted = 1 if self._build == 2015 else 0
        self._timeout_at = now() + TIMEOUT_AFTER_BOOT_S
        self.toggle, self._toggled = False, -math.inf
        self._led, self.alerting = None, False
        self._repeat_alert()
        self.sync()

    def unplug(self) -> None:
        """Take its power away. In time the valve, hearing nothing, goes to 30 %."""
        self.dead, self._led = True, None
        self.room.move_valve(self.valve, now())
        self.room.move_valve(ORPHAN_VALVE, now() + ORPHAN_S)

    def plug_in(self) -> None:
        """Give it power again."""
        self.dead = False
        self.restart()

    def run(self, running: bool) -> None:
        """Follow the hub as it starts and stops, so that no timer outlives it."""
        self._running = running
        if self._sample:
            self._sample.cancel()
        if running:
            self._started = now()
            self._timeout_at = min(self._timeout_at, now() + TIMEOUT_AFTER_BOOT_S)
        self.room.timeline.begin()
        self._repeat_alert()

    def obey(self, poll: Poll) -> None:
        """Take a poll, which overwrites both the valve and the LED."""
        self.last_poll = poll
        self.poll_count += 1
        self.alerting = False
        self._repeat_alert()
        until = now() + poll.on_time * LED_UNIT_S
        self._led = Led(poll.color, poll.flash, until) if poll.color else None
        if self.timed_out:
            self._noted = TIMEOUT_VALVE
        self._timeout_at = now() + TIMEOUT_S
        if poll.valve != self._noted:
            self.wanted_valve = self._noted = poll.valve
        # The valve listens at fixed times, so the lag is anything up to their spacing.
        lag = self._until_next(self.valve_lag_s)
        self.room.move_valve(self.wanted_valve, max(now() + lag, self._synced))

    def _until_next(self, period: float) -> float:
        return (self._phase * period + self._started - now()) % period if period else 0

    def report(self, words: tuple[str, str]) -> str:
        """Return the fields of a reply, with `words` for false and true."""
        pipe = self.room.pipe if self.pinned_pipe is None else self.pinned_pipe
        room = self.room.temperature if self.pinned_room is None else self.pinned_room
        humidity, room = (100, 0) if self.sensor_dead else (self.humidity, room)
        numbers = (
            *self.house_code,
            clamp(int(humidity / 2), 0, 50),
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
