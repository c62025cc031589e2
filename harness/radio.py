"""Watch what a hub puts on air, and measure its polling in a house."""

import asyncio
import random
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from homeassistant.core import HomeAssistant

from simulators.base import now
from simulators.coheat import Hub, Poll, Relay

from .clock import DAY, HOUR
from .user import act, add_hub, add_relay


class Figure(NamedTuple):
    """A measurement, and the most that it may be."""

    name: str
    value: float
    target: float
    unit: str


class Air:
    """Every poll that a hub sends from now on."""

    def __init__(self, hub: Hub) -> None:
        self.polls: list[Poll] = []
        self._airtime_s = hub.build.airtime_s
        hub.radio.on_poll = self.polls.append

    def times(self) -> Iterable[list[float]]:
        """Return the times of each relay's polls."""
        times = defaultdict(list)
        for poll in self.polls:
            times[poll.house_code].append(poll.time)
        return times.values()

    def longest_gap_s(self) -> float:
        """Return the longest that a relay has been left, up to this moment."""
        return max(b - a for own in self.times() for a, b in pairwise([*own, now()]))

    def busiest_hour_percent(self) -> float:
        """Return the duty cycle of the busiest 3,600 seconds."""
        times = [poll.time for poll in self.polls]
        most = max(bisect_right(times, t + HOUR) - i for i, t in enumerate(times))
        return most * self._airtime_s / HOUR * 100


@dataclass
class House:
    """A hub in Home Assistant, with its rooms."""

    hass: HomeAssistant
    hub: Hub
    air: Air
    rng: random.Random

    async def add_rooms(self, count: int) -> list[Relay]:
        """Add rooms, each with a start and a heat loss of its own."""
        entry = await add_hub(self.hass, self.hub)
        relays = []
        for number, code in enumerate(self.rng.sample(range(10_000), count)):
            relay = self.hub.add_relay(*divmod(code, 100), self.rng.uniform(14, 20))
            relay.room.outside = self.rng.uniform(-2, 12)
            await add_relay(self.hass, entry, f"{code:04}", f"Room {number}", wait=0)
            relays.append(relay)
        return relays


async def latency(house: House, seconds: float) -> list[Figure]:
    """Move one of ten valves by hand at random moments, the hub awake or asleep."""
    hass, hub, rng = house.hass, house.hub, house.rng
    relay, *_ = await house.add_rooms(10)
    await act(hass, "switch.room_0_manual_control", "turn_on")
    await asyncio.sleep(120)
    waits: dict[bool, list[float]] = {True: [], False: []}
    position, end = 34, now() + seconds
    while now() < end:
        # A change that follows hard on another is the one to find the hub awake.
        await asyncio.sleep(rng.uniform(0, rng.choice((2.5, 300))))
        position = rng.choice([p for p in range(101) if p not in (position, 33)])
        awake, start = hub.awake, now()
        await act(
            hass, "number.room_0_manual_valve_position", "set_value", value=position
        )
        while relay.wanted_valve != position and now() < start + 60:  # noqa: ASYNC110
            await asyncio.sleep(0.25)
        poll = relay.last_poll
        waits[awake].append(
            (poll.time if poll and poll.valve == position else now()) - start
        )
    return [
        Figure("Slowest change, hub awake", max(waits[True]), 2.2, "s"),
        Figure("Slowest change, hub asleep", max(waits[False]), 4.2, "s"),
    ]


async def thrift(house: House, seconds: float) -> list[Figure]:
    """Heat ten rooms from cold, with a night setback, and lose nothing."""
    await house.add_rooms(10)
    for share, target in ((2 / 3, 20), (1 / 4, 17), (1 / 12, 20)):
        await act(house.hass, "all", "climate.set_temperature", temperature=target)
        await asyncio.sleep(share * seconds)
    most = max(map(len, house.air.times())) * DAY / seconds
    return [Figure("10 rooms: most polls of a relay", most, 200, "a day")]


async def crowd(house: House, seconds: float) -> list[Figure]:
    """Heat a hundred rooms, and lose a fifth of the frames each way."""
    house.hub.radio.poll_loss = house.hub.radio.reply_loss = 0.2
    await house.add_rooms(100)
    await asyncio.sleep(seconds)
    air = house.air
    unpolled = house.hub.relays.keys() - house.hub.radio.poll_counts.keys()
    gap_s = seconds if unpolled else air.longest_gap_s()
    return [
        Figure("100 relays: longest gap", gap_s, 900, "s"),
        Figure("100 relays: busiest hour", air.busiest_hour_percent(), 1, "%"),
    ]
