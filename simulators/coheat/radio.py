"""The air between a hub and its relays."""

import asyncio
import random
from collections import Counter, deque
from collections.abc import Callable

from simulators.base import new_log

from .relay import DEAD_SENSOR_REPLY_S, HouseCode, Poll, Relay

SYNCING_LOSS = 0.5


class Radio:
    """Carry frames, and lose some. The losses are shares from 0 to 1."""

    def __init__(self, rng: random.Random, hear: Callable[[str], None]) -> None:
        self.relays: dict[HouseCode, Relay] = {}
        self.poll_loss = 0.0
        self.reply_loss = 0.0  # alerts too
        self.syncing_loss = SYNCING_LOSS
        self.reply_delay_s = 0.5
        self.boolean_words = ("0", "1")
        self.polls: deque[Poll] = new_log()
        self.poll_counts: Counter[HouseCode] = Counter()
        self.airtime_s = 0.0
        self.on_poll: Callable[[Poll], None] | None = None  # for runs that outlast logs
        self._rng = rng
        self._hear = hear
        self._in_flight: set[asyncio.TimerHandle] = set()

    def transmit(self, poll: Poll, airtime_s: float) -> None:
        """Put a poll on air."""
        relay = self.relays.get(poll.house_code)
        if relay and self._reaches(relay):
            poll = poll._replace(heard=True)
            relay.obey(poll)
            delay_s = DEAD_SENSOR_REPLY_S if relay.sensor_dead else self.reply_delay_s
            self._send_back(f"+CC1 * {relay.report(self.boolean_words)}", delay_s)
        self.polls.append(poll)
        self.poll_counts[poll.house_code] += 1
        self.airtime_s += airtime_s
        if self.on_poll:
            self.on_poll(poll)

    def alert(self, relay: Relay) -> None:
        """Carry a relay's alert."""
        if self._rng.random() >= self.reply_loss:
            self._hear("+CC1 ! {} {}".format(*relay.house_code))

    def stranger(
        self, house_code: HouseCode | None = None, *, alert: bool = False
    ) -> None:
        """Carry a frame from a neighbour's relay, by default a random one."""
        while house_code is None:
            code = (self._rng.randrange(100), self._rng.randrange(100))
            house_code = None if code in self.relays else code
        frame = "+CC1 ! {} {}" if alert else "+CC1 * {} {} 25 60 80 20 0 1 0"
        self._hear(frame.format(*house_code))

    def run(self, running: bool) -> None:
        """Follow the hub as it starts and stops."""
        for relay in self.relays.values():
            relay.run(running)
        while self._in_flight:
            self._in_flight.pop().cancel()

    def _reaches(self, relay: Relay) -> bool:
        if relay.dead or not relay.has_code or self._rng.random() < self.poll_loss:
            return False
        return not relay.syncing or self._rng.random() >= self.syncing_loss

    def _send_back(self, frame: str, delay_s: float) -> None:
        def arrive() -> None:
            self._in_flight.discard(timer)
            self._hear(frame)

        if self._rng.random() >= self.reply_loss:
            timer = asyncio.get_running_loop().call_later(delay_s, arrive)
            self._in_flight.add(timer)
