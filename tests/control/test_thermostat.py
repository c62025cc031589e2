"""The thermostat, on simulated rooms and on bare readings."""

import json
import math
import random
from dataclasses import replace
from itertools import pairwise
from statistics import fmean

import pytest

from custom_components.hearth.control.thermostat import HALF_STEP_C, Thermostat
from harness import rooms
from harness.clock import DAY, HOUR
from harness.room_model import Simulation, combine, usual_room
from harness.room_polls import run_on_one_hub
from harness.rooms import every, uneven

POLL = 600
FEW = [usual_room(seed) for seed in (9000, 9002)]  # not tuned on
both_probes = pytest.mark.parametrize("pipe", [True, False], ids=["pipe", "no_pipe"])


class Home:
    """A simulated room, heated until noon on its third day."""

    def __init__(self, pipe=True):
        self.simulation = Simulation(usual_room(10))
        self.thermostat = Thermostat()
        self.pipe = pipe
        self.heat(60)

    def heat(self, hours, target_c=None):
        """Run on, and return how far above the target the room was each minute."""
        simulation = self.simulation
        start = len(simulation.trace)
        for _ in range(round(hours * HOUR / POLL)):
            room_c, pipe_c = simulation.read()
            simulation.percent = self.thermostat.update(
                simulation.now_s,
                room_c,
                target_c or simulation.target_c,
                pipe_c if self.pipe else None,
            )
            simulation.advance(simulation.now_s + POLL)
        return [s.air_c - (target_c or s.target_c) for s in simulation.trace[start:]]


def learnt(thermostat):
    return thermostat.save()["holding"]


def steady(holding=40):
    """Return a thermostat that holds a room at 20 C, last called at time 0."""
    thermostat = Thermostat()
    thermostat.restore(thermostat.save() | {"holding": holding})
    for now_s in range(-8 * HOUR, 1, POLL):
        thermostat.update(now_s, 20 - HALF_STEP_C, 20, 35)
    return thermostat


def test_meets_every_target_on_the_benchmark():
    result = rooms.score(Thermostat, map(usual_room, rooms.SEEDS))
    assert result.error_c <= 0.14
    assert result.travel <= 400
    assert result.moves <= 30
    assert result.worst_c <= 0.45


@both_probes
@pytest.mark.parametrize(
    "polls", [every(600), uneven(60, 900)], ids=["follow_up", "uneven"]
)
def test_beats_the_best_peer_at_other_poll_times(polls, pipe):
    ours = rooms.score(Thermostat, FEW, polls, pipe=pipe)
    peer = rooms.score(rooms.Versatile, FEW, polls)
    assert ours.error_c < peer.error_c
    assert ours.travel < peer.travel
    assert ours.moves < peer.moves


@both_probes
def test_a_boiler_that_is_off_spoils_nothing(pipe):
    home = Home(pipe)
    before = learnt(home.thermostat)
    home.simulation.boiler_on = False
    assert home.heat(6)[-1] < -2
    # With no probe, the start of the fall looks like colder weather.
    assert learnt(home.thermostat) == pytest.approx(before, abs=3 if pipe else 6)
    home.simulation.boiler_on = True
    after = home.heat(5)
    assert max(after) < 0.75
    assert abs(after[-1]) < 0.3


def test_a_cold_pipe_stops_learning_even_in_a_room_that_hardly_cools():
    cold, warm = steady(), steady()
    for now_s in range(POLL, 8 * HOUR, POLL):
        cold.update(now_s, 19.5, 20, 20)
        warm.update(now_s, 19.5, 20, 35)
    assert learnt(cold) == pytest.approx(40, abs=0.5)
    assert learnt(warm) > 50


@both_probes
@pytest.mark.parametrize("target_c", [7, None], ids=["noticed", "unnoticed"])
def test_an_open_window_spoils_nothing(target_c, pipe):
    home = Home(pipe)
    before = learnt(home.thermostat)
    home.simulation.draught = 300
    home.heat(2, target_c)
    assert home.simulation.air_c < home.simulation.target_c - 3
    assert learnt(home.thermostat) == pytest.approx(before, abs=2)
    home.simulation.draught = 0
    after = home.heat(6)
    assert max(after) < 0.75
    assert abs(after[-1]) < 0.3


@both_probes
def test_follows_the_seasons(pipe):
    home = Home(pipe)
    holding = []
    for outdoor_c in (-6, 13, -6):
        home.simulation.room = replace(home.simulation.room, outdoor_c=outdoor_c)
        home.heat(3 * 24)
        assert fmean(map(abs, home.heat(10))) < 0.2
        holding.append(learnt(home.thermostat))
        home.heat(14)
    assert holding[1] < min(holding[0], holding[2]) - 5


def test_a_summer_with_the_valve_shut_is_not_learnt():
    thermostat = steady()
    assert {thermostat.update(s, 24, 20, 24) for s in range(POLL, 7 * DAY, POLL)} == {0}
    assert learnt(thermostat) == pytest.approx(40, abs=1)


def test_a_fortnight_off_keeps_the_frost_out_and_is_not_learnt():
    home = Home()
    home.heat(1, 7)
    before = learnt(home.thermostat)
    assert -0.5 < min(home.heat(14 * 24, 7)) < 1
    assert learnt(home.thermostat) == before


@pytest.mark.parametrize("gap_s", [HOUR, 30 * DAY, -60, -30 * DAY])
def test_a_blackout_or_a_clock_stepping_back_is_not_learnt(gap_s):
    thermostat = Thermostat()
    thermostat.restore(steady().save())
    before = learnt(thermostat)
    assert thermostat.update(gap_s, 19.25, 20, 30) > 60
    assert learnt(thermostat) == before
    thermostat.update(gap_s + POLL, 19.25, 20, 30)
    assert 0.5 < learnt(thermostat) - before < 1


def test_learning_goes_by_time_and_not_by_calls():
    gained = []
    for interval_s in (30, 180, 900):
        thermostat = steady()
        for now_s in range(interval_s, 6 * HOUR + 1, interval_s):
            thermostat.update(now_s, 19.5, 20, 35)
        gained.append(learnt(thermostat) - 40)
    assert min(gained) > 10
    assert max(gained) == pytest.approx(min(gained), rel=0.05)


def test_a_repeated_call_changes_nothing():
    thermostat = steady()
    percent = thermostat.update(POLL, 19.25, 20, 35)
    saved = thermostat.save()
    assert {thermostat.update(POLL, 19.25, 20, 35) for _ in range(50)} == {percent}
    assert thermostat.save() == saved


def test_a_flickering_reading_seldom_moves_the_valve():
    thermostat, pick = steady(), random.Random(0).choice
    positions = [
        thermostat.update(now_s, pick((19.75, 20)), 20, 35)
        for now_s in range(60, DAY, 60)
    ]
    assert sum(a != b for a, b in pairwise(positions)) <= 5


def test_each_change_of_target_is_answered_at_once():
    thermostat = steady()
    targets = (20, 20.1, 20.5, 23, 19.5, 7)
    held, nudged, raised, full, lowered, off = (
        thermostat.update(0, 20 - HALF_STEP_C, target_c, 35) for target_c in targets
    )
    assert 0 == off < lowered < held < nudged < raised < full == 100


@pytest.mark.parametrize("holding", [15, 40, 100])
def test_shuts_straight_after_a_move_whatever_was_learnt(holding):
    thermostat = steady(holding)
    assert thermostat.update(0, 20, 21, 35) > 0
    assert thermostat.update(1, 22, 21, 35) == 0


def test_shuts_from_the_least_opening():
    thermostat = steady(15)
    assert thermostat.update(1, 20, 20, 35) == 15
    assert thermostat.update(POLL, 20.5, 20, 35) == 0


def test_losing_and_regaining_the_probe_does_not_move_the_valve():
    thermostat = steady()
    positions = {
        thermostat.update(n * POLL, 20 - HALF_STEP_C, 20, pipe_c)
        for n, pipe_c in enumerate((35, None, None, 60, 60, None, 20))
    }
    assert positions == {40}


def test_any_history_gives_real_positions_and_survives_a_restart():
    pick = random.Random(1)
    thermostat, now_s, positions = Thermostat(), 1.8e9, set()
    for _ in range(2000):
        restarted = Thermostat()
        restarted.restore(json.loads(json.dumps(thermostat.save(), allow_nan=False)))
        now_s += pick.choice((0, 30, 60, 600, 600, 900, DAY, -HOUR))
        call = (
            now_s,
            pick.randrange(76, 84) / 4,
            pick.choice((7, 20, 20, 20, 20.5, 30)),
            pick.choice((None, pick.uniform(1, 99))),
        )
        percent = thermostat.update(*call)
        assert type(percent) is int
        assert restarted.update(*call) == percent
        assert restarted.save() == thermostat.save()
        positions.add(percent)
    assert {0, 15, 100} <= positions <= {0, *range(15, 101)}


GOOD = Thermostat().save()


@pytest.mark.parametrize(
    "state",
    [
        None,
        [],
        {},
        GOOD | {"extra": 1},
        GOOD | {"holding": None},
        GOOD | {"holding": 101},
        GOOD | {"percent": 7},
        GOOD | {"percent": 20.5},
        GOOD | {"rested_s": -1},
    ],
)
def test_refuses_a_bad_state(state):
    thermostat = steady()
    saved = thermostat.save()
    with pytest.raises(ValueError, match="saved"):
        thermostat.restore(state)
    assert thermostat.save() == saved


def test_refuses_a_bad_value_in_any_field():
    thermostat = steady()
    saved = thermostat.save()
    for name in GOOD:
        for value in (math.nan, math.inf, 10**400, "20", True, []):
            with pytest.raises(ValueError, match=name):
                thermostat.restore(GOOD | {name: value})
    assert thermostat.save() == saved


@pytest.mark.parametrize("index", range(4))
def test_refuses_an_argument_that_is_not_finite(index):
    thermostat = steady()
    saved, call = thermostat.save(), [POLL, 20, 20, 35]
    call[index] = math.nan
    with pytest.raises(ValueError, match="finite"):
        thermostat.update(*call)
    assert thermostat.save() == saved


def test_beats_the_best_peer_when_the_real_scheduler_polls():
    simulations, _ = run_on_one_hub(FEW, loss=0.2)
    ours = combine(simulation.score() for simulation in simulations)
    peer = rooms.score(rooms.Versatile, FEW)
    assert ours.error_c < peer.error_c
    assert ours.travel < peer.travel


def test_warms_up_for_an_expected_target_only_while_it_is_told_of_it():
    thermostat = steady()
    lead_s = thermostat.lead_s(18, 21)
    thermostat.expect(POLL + 2 * lead_s, 21)
    assert (thermostat.update(POLL, 18, 16, 18), thermostat.preheating) == (0, False)
    thermostat.expect(POLL + lead_s / 2, 21)
    assert (thermostat.update(POLL, 18, 16, 18), thermostat.preheating) == (100, True)
    assert (thermostat.update(POLL, 18, 16, 18), thermostat.preheating) == (0, False)
