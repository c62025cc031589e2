"""Heat simulated rooms through the integration's own scheduler and heating logic.

The rooms share one hub and its airtime. The serial line and Home Assistant are left
out, and a reply comes at once.
"""

import random
from collections.abc import Sequence
from dataclasses import replace

from custom_components.hearth.coheat.room import HEATING_INTERVAL_S
from custom_components.hearth.coheat.settings import Settings
from custom_components.hearth.control.heating.room import Heating, Readings, Wish
from custom_components.hearth.protocols.coheat import (
    KEEP_ALIVE_S,
    HouseCode,
    Poll,
    Reply,
    Sent,
)
from custom_components.hearth.protocols.coheat.airtime import Airtime
from custom_components.hearth.protocols.coheat.scheduler import Scheduler

from .clock import DAY, HOUR
from .room_model import DAYS, Room, Simulation

PROMPT_S = 2  # The hub takes one poll at each prompt.


class _Relay:
    """The part of the integration's relay that joins its heating to the scheduler."""

    def __init__(self, code: HouseCode, room: Room) -> None:
        self.code = code
        self.simulation = Simulation(room)
        self._heating = Heating()
        self._wish = Wish(Settings().target, Settings().frost)
        self._readings = Readings(answering=False, waiting=True)
        self._confirmed: int | None = None
        self.now_s = 0.0

    @property
    def interval_s(self) -> float:
        if self._heating.valve != self._confirmed:
            return 0
        useful = self._heating.wants_readings(self._wish)
        return HEATING_INTERVAL_S if useful else KEEP_ALIVE_S

    def make_poll(self) -> Poll:
        return Poll(self.code, self._heating.valve)

    def on_reply(self, reply: Reply, answers: Sent | None) -> None:
        self._readings = Readings(reply.room_c, reply.pipe_c)
        if answers:
            self._confirmed = answers.poll.valve
        self._heating.decide(self.now_s, self._wish, self._readings)

    def on_sent(self, sent: Sent) -> None:
        pass

    def on_alert(self) -> None:
        pass

    def on_miss(self, *, lost: bool) -> None:
        pass

    def advance(self, now_s: float) -> None:
        self.now_s = now_s
        self.simulation.advance(now_s)

    def follow_schedule(self) -> bool:
        """Take up the household's target, and return whether that moves the valve."""
        heating, target_c = self._heating, self.simulation.target_c
        if self._wish.target_c == target_c:
            return False
        self._wish = replace(self._wish, target_c=target_c)
        heating.decide(self.now_s, self._wish, self._readings)
        return heating.valve != self._confirmed

    def answer(self, poll: Poll, *, pipe: bool) -> Reply:
        self.simulation.percent = poll.valve
        room_c, pipe_c = self.simulation.read()
        return Reply(
            self.code,
            humidity=None,
            pipe_c=pipe_c if pipe else None,
            room_c=room_c,
            light=None,
            toggle=False,
            window_open=False,
            syncing=False,
        )


def run_on_one_hub(
    rooms: Sequence[Room], loss: float = 0, *, pipe: bool = True
) -> tuple[list[Simulation], int]:
    """Return the finished simulations and the count of polls.

    loss is the share of frames that the radio loses, in each direction.
    """
    scheduler, dice, polls = Scheduler(Airtime()), random.Random(0), 0
    codes = [HouseCode(*divmod(number, 100)) for number in range(len(rooms))]
    relays = {code: _Relay(code, room) for code, room in zip(codes, rooms, strict=True)}
    for code, relay in relays.items():
        scheduler.add(code, relay, None, 0)
    now_s = 0.0
    for hour_s in range(0, DAYS * DAY, HOUR):  # Targets change on the hour.
        for code, relay in relays.items():
            relay.advance(now_s)
            scheduler.request(code, now_s, urgent=relay.follow_schedule())
        while now_s < hour_s + HOUR:
            due = scheduler.next(now_s)
            if not isinstance(due, tuple):
                now_s = min(hour_s + HOUR, now_s + due)
                continue
            relay = relays[due[0]]
            relay.advance(now_s)
            poll = scheduler.take(*due, now_s)
            scheduler.sent(poll, now_s, success=True)
            if dice.random() >= loss:
                reply = relay.answer(poll, pipe=pipe)
                if dice.random() >= loss:
                    scheduler.receive(reply, now_s)
            now_s, polls = now_s + PROMPT_S, polls + 1
    for relay in relays.values():
        relay.advance(DAYS * DAY)
    return [relay.simulation for relay in relays.values()], polls
