"""The timetable through daylight saving, and the boiler under random abuse."""

import random
from datetime import datetime, time
from itertools import pairwise
from zoneinfo import ZoneInfo

import pytest

from custom_components.hearth.control.heating.boiler import BoilerControl
from custom_components.hearth.control.heating.timetable import Block, Timetable
from custom_components.hearth.control.heating.valve import Valve

LONDON = ZoneInfo("Europe/London")


def stamp(utc):
    return datetime.fromisoformat(f"2027-{utc}Z").timestamp()


def daily(start, end):
    return Timetable([[Block(start, end, "comfort")]] * 7, "eco")


@pytest.mark.parametrize(
    ("start", "end", "now", "level", "change"),
    [
        (time(7), time(9), "03-27T22:00", "eco", "03-28T06:00"),
        (time(7), time(9), "10-30T22:00", "eco", "10-31T07:00"),
        (time(1, 30), time(9), "03-27T22:00", "eco", "03-28T01:30"),
        (time(1, 30), time(2), "03-27T22:00", "eco", "03-29T00:30"),
        (time(0), time(1, 30), "10-31T00:15", "comfort", "10-31T00:30"),
        (time(0), time(1, 30), "10-31T01:15", "eco", "11-01T00:00"),
    ],
)
def test_daylight_saving(start, end, now, level, change):
    outlook = daily(start, end).outlook(stamp(now), LONDON)
    assert (outlook.level, outlook.change[0]) == (level, stamp(change))


def test_schedules_that_never_change():
    now = stamp("01-04T12:00")
    assert daily(time(0), time.max).outlook(now, LONDON) == ("comfort", None)
    assert Timetable([[]] * 7, "eco").outlook(now, LONDON) == ("eco", None)


@pytest.mark.parametrize("seed", range(4))
def test_boiler_keeps_its_rules_whatever_is_lost(seed):
    """Rooms change their minds, and a third of frames and commands are lost."""
    dice, control = random.Random(seed), BoilerControl()
    valves = [Valve() for _ in range(1 + seed)]
    real, moves = dict.fromkeys(valves, 0), {}
    switch, times = False, []
    for now in range(10_000, 50_000, 5):
        for valve in valves:
            if dice.random() < 0.01:
                valve.wanted = dice.choice([0, 0, 0, 15, 20, 40, 100])
        control.update(now, valves, switch)
        if control.on != switch and dice.random() > 0.3:
            switch = control.on
            times.append(now)
            control.update(now, valves, switch)
        for valve in valves:
            if dice.random() < 0.1:
                valve.sent(percent := max(valve.wanted, valve.floor))
                if dice.random() > 0.3:
                    at = moves.get(valve, (now + dice.uniform(0, 120),))[0]
                    moves[valve] = at, percent
                    if dice.random() > 0.3:
                        valve.answered(now, percent, syncing=False)
            if valve in moves and moves[valve][0] <= now:
                real[valve] = moves.pop(valve)[1]
        assert not switch or sum(p for p in real.values() if p >= 15) >= 34
    assert len(times) > 10
    assert all(b - a >= 300 for a, b in pairwise(times))
    assert all(b - a > 3600 for a, b in zip(times[::2], times[12::2], strict=False))
