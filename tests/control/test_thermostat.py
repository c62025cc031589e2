"""The thermostat, on simulated rooms and on bare readings."""

import json
import math
import random
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from statistics import fmean

import pytest

from custom_components.hearth.control import thermostat as module
from custom_components.hearth.control.thermal_model import BOUND, RoomModel
from custom_components.hearth.control.thermostat import (
    HALF_STEP_C,
    LONGEST_LEAD_S,
    Thermostat,
)
from harness import rooms
from harness.clock import DAY, HOUR
from harness.room_kinds import KINDS, TARGETS_C, Kind
from harness.room_model import Simulation, combine, usual_room
from harness.room_polls import run_on_one_hub
from harness.rooms import every, uneven

POLL = 600
FEW = [usual_room(seed) for seed in (9000, 9002)]  # not tuned on
both_probes = pytest.mark.parametrize("pipe", [True, False], ids=["pipe", "no_pipe"])


class Home:
    """A simulated room, heated until noon on its third day."""

    def __init__(self, pipe=True, kind=usual_room, thermostat=None, hours=60):
        self.simulation = Simulation(kind(10))
        self.thermostat = thermostat or Thermostat()
        self.pipe = pipe
        self.heat(hours)

    def heat(self, hours, target_c=None, *, learn=True):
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
                learn=learn,
            )
            simulation.advance(simulation.now_s + POLL)
        return [s.air_c - (target_c or s.target_c) for s in simulation.trace[start:]]

    def weather(self, outdoor_c):
        self.simulation.room = replace(self.simulation.room, outdoor_c=outdoor_c)


def learnt(thermostat):
    return thermostat.save()["holding"]


def model(thermostat):
    return RoomModel(**thermostat.save()["model"])


def parameters(thermostat):
    return model(thermostat).estimate[3:]


def format_1():
    """Return the first thermostat in the released format's fixture."""
    text = (Path(__file__).parents[1] / "fixtures" / "format_1.json").read_text()
    return json.JSONDecoder().raw_decode(text.split('"thermostat": ')[1])[0]


def steady(holding=40):
    """Return a thermostat that holds a room at 20 C, last called at time 0."""
    thermostat = Thermostat()
    thermostat.restore(thermostat.save() | {"holding": holding})
    thermostat.resume(holding)
    for now_s in range(-8 * HOUR, 1, POLL):
        thermostat.update(now_s, 20 - HALF_STEP_C, 20, 35)
    return thermostat


@pytest.mark.parametrize("kind", TARGETS_C)
def test_meets_the_target_in_each_kind_of_room(kind):
    result = rooms.score(Thermostat, map(KINDS[kind], rooms.SEEDS[:3]))
    assert result.error_c <= TARGETS_C[kind]
    assert result.moves <= (30 if kind == "usual" else 50)
    assert result.travel <= 400 or kind != "usual"


def test_a_room_far_stronger_than_the_first_guess_does_not_keep_swinging():
    room = Kind(air=0.25, radiator=2, pipe=False)(5004)
    assert rooms.score(Thermostat, [room]).error_c < 0.6


def test_learns_how_rooms_differ_in_three_days():
    usual, strong, light, slab, late = (
        model(Home(pipe=False, kind=KINDS[kind], hours=72).thermostat)
        for kind in ("usual", "radiator x3", "light room", "slab", "late, no probe")
    )
    assert strong.radiator_c > 1.5 * usual.radiator_c
    assert light.room_lag_s < usual.room_lag_s / 2
    assert slab.radiator_lag_s > 4 * usual.radiator_lag_s
    assert usual.opens_at == pytest.approx(usual_room(10).opens_at, abs=5)
    assert late.opens_at == pytest.approx(KINDS["late, no probe"](10).opens_at, abs=10)


@both_probes
@pytest.mark.parametrize(
    "polls", [every(600), uneven(180, 900)], ids=["follow_up", "uneven"]
)
def test_beats_the_best_peer_at_other_poll_times(polls, pipe):
    ours = rooms.score(Thermostat, FEW, polls, pipe=pipe)
    for peer in (rooms.Versatile, rooms.SmartPid):
        theirs = rooms.score(peer, FEW, polls)
        assert ours.error_c < theirs.error_c
        assert ours.travel < theirs.travel
        assert ours.moves < theirs.moves


def test_a_noisy_thermometer_does_not_wear_the_valve_out():
    drawn = map(usual_room, rooms.SEEDS[:4])
    result = combine(rooms.run_with_thermometer(r, Thermostat(), 0.2) for r in drawn)
    assert result.error_c <= 0.12
    assert result.travel <= 400
    assert result.moves <= 30


@pytest.mark.parametrize("room", FEW, ids=lambda room: room.seed)
def test_a_mild_day_with_the_boiler_off_does_not_overheat_the_next(room):
    excess = rooms.excess_after_a_day_off(room, Thermostat())
    assert excess[0] < -1
    assert -0.2 < max(excess) < 0.5


@both_probes
@pytest.mark.parametrize(("days", "outdoor_c"), [(0.25, 5), (1, 5), (21, 16)])
def test_a_boiler_that_is_off_spoils_nothing(days, outdoor_c, pipe):
    home = Home(pipe)
    home.weather(outdoor_c)
    home.simulation.boiler_on = False
    assert min(home.heat(24 * days, 21)) < -2
    home.weather(5)
    home.simulation.boiler_on = True
    after = home.heat(24, 21)
    assert max(after) < 0.75
    assert fmean(map(abs, after[-600:])) < 0.2


def test_a_cold_pipe_behind_an_open_valve_stops_learning():
    cold, warm = steady(), steady()
    for now_s in range(1, 8 * HOUR, POLL):
        assert cold.update(now_s, 19.75, 23, 20) == 100
        warm.update(now_s, 19.75, 23, 35)
    assert parameters(cold) == pytest.approx(parameters(steady()), abs=0.01)
    assert learnt(cold) == pytest.approx(40, abs=0.5)
    assert learnt(warm) > 50


def test_a_probe_that_fell_off_does_not_spoil_the_room():
    home = Home()
    read = home.simulation.read
    home.simulation.read = lambda: (read()[0], home.simulation.air_c)
    home.heat(48)
    assert fmean(map(abs, home.heat(10))) < 0.2


def test_nothing_is_learnt_or_wound_up_while_the_boiler_is_said_to_be_off():
    home = Home(pipe=False)
    before = learnt(home.thermostat), parameters(home.thermostat)
    home.simulation.boiler_on = False
    assert home.heat(24, learn=False)[-1] < -2
    assert home.simulation.percent == 100
    assert (learnt(home.thermostat), parameters(home.thermostat)) == before
    home.simulation.boiler_on = True
    assert 0 < max(home.heat(24, 21)) < 0.5


def test_holds_a_room_on_a_boiler_that_keeps_resting():
    result = combine(rooms.run_with_resting_boiler(r, Thermostat()) for r in FEW)
    assert result.error_c < 0.2
    assert result.moves < 50


@pytest.mark.parametrize("learn", [True, False])
def test_a_light_room_turned_off_in_mild_weather_is_kept_from_frost(learn):
    home = Home(kind=KINDS["light room"], hours=0)
    home.weather(16)
    home.heat(60)
    home.weather(-10)
    while not home.simulation.percent or home.simulation.air_c > 12:
        home.heat(POLL / HOUR, 7, learn=learn)
    assert home.simulation.air_c > 6.5
    assert min(home.heat(48, 7)) > -0.75


@both_probes
@pytest.mark.parametrize("target_c", [7, None], ids=["noticed", "unnoticed"])
def test_an_open_window_spoils_nothing(target_c, pipe):
    home = Home(pipe)
    home.simulation.draught = 300
    home.heat(2, target_c)
    assert home.simulation.air_c < home.simulation.target_c - 3
    home.simulation.draught = 0
    after = home.heat(6)
    assert max(after) < 0.5
    assert abs(after[-1]) < 0.3


def test_follows_the_seasons_and_outlasts_a_summer():
    home = Home()
    holding = []
    for outdoor_c, days in ((-6, 3), (13, 3), (27, 30), (-6, 3)):
        home.weather(outdoor_c)
        home.heat(days * 24)
        error_c = fmean(map(abs, home.heat(10)))
        assert home.simulation.percent == 0 if outdoor_c > 20 else error_c < 0.2
        holding.append(learnt(home.thermostat))
        home.heat(14)
    assert holding[1] < min(holding[0], holding[3]) - 5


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
    assert parameters(thermostat) == parameters(steady())
    assert learnt(thermostat) == before
    thermostat.update(gap_s + POLL, 19.25, 20, 30)
    assert learnt(thermostat) > before


def test_learning_goes_by_time_and_not_by_calls():
    gained = []
    for interval_s in (10, 60, 300):
        thermostat = steady()
        for now_s in range(interval_s, HOUR + 1, interval_s):
            thermostat.update(now_s, 20 - HALF_STEP_C - now_s / HOUR / 10, 20, 35)
        gained.append(learnt(thermostat) - 40)
    assert min(gained) > 0.5
    assert max(gained) == pytest.approx(min(gained), rel=0.2)


def test_one_wild_reading_is_soon_forgotten():
    home = Home()
    home.thermostat.update(home.simulation.now_s - 60, 85, 20, None)
    assert max(map(abs, home.heat(6))) < 0.4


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
    for _ in range(1000):
        restarted = Thermostat()
        restarted.restore(json.loads(json.dumps(thermostat.save(), allow_nan=False)))
        now_s += pick.choice((0, 30, 60, 600, 600, 900, DAY, -HOUR))
        call = (
            now_s,
            pick.randrange(76, 84) / 4,
            pick.choice((7, 20, 20, 20, 20.5, 30)),
            pick.choice((None, pick.uniform(1, 99))),
        )
        learn = pick.random() < 0.8
        if pick.random() < 0.5:
            for each in (thermostat, restarted):
                each.expect(now_s - now_s % HOUR + HOUR, 22)
        percent = thermostat.update(*call, learn=learn)
        assert type(percent) is int
        assert max(map(abs, parameters(thermostat))) <= BOUND
        assert restarted.update(*call, learn=learn) == percent
        assert restarted.save() == thermostat.save()
        positions.add(percent)
    assert {0, 15, 100} <= positions <= {0, *range(15, 101)}


@pytest.mark.parametrize("holding", [15, 26.9, 45, 89])
def test_keeps_the_position_that_format_1_had_learnt(holding):
    thermostat = Thermostat()
    thermostat.restore(format_1() | {"holding": holding})
    assert learnt(thermostat) == holding
    positions = {thermostat.update(n * POLL, 21 - HALF_STEP_C, 21, 35) for n in (0, 1)}
    assert positions == {round(holding)}


@pytest.mark.parametrize("holding", [0, 89, 100])
def test_recovers_from_a_position_that_format_1_had_learnt_wrongly(holding):
    thermostat = Thermostat()
    thermostat.restore(format_1() | {"holding": holding})
    home = Home(thermostat=thermostat, hours=12)
    assert max(home.heat(10)) < 0.75
    home.heat(38)
    assert fmean(map(abs, home.heat(10))) < 0.2


def test_the_released_constants_can_be_imported():
    assert (module.PUSH_PER_C, module.LEAST_OPENING) == (22, 15)
    assert not hasattr(module, "PULL_PER_C")


def test_a_covariance_that_makes_no_sense_is_learnt_afresh():
    home = Home()
    saved = home.thermostat.save()
    saved["model"]["covariance"] = [[-1] * 8] * 8
    home.thermostat.restore(saved)
    assert max(map(abs, home.heat(10))) < 0.5


def test_a_model_that_no_longer_fits_is_learnt_afresh():
    home = Home()
    saved = home.thermostat.save()
    saved["model"]["estimate"][4] = BOUND  # a room that nothing can warm
    home.thermostat.restore(saved)
    home.heat(48)
    assert model(home.thermostat).room_lag_s < 40 * HOUR  # from 160
    assert fmean(map(abs, home.heat(10))) < 0.2


GOOD = steady().save()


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
        GOOD | {"supply": 0},
        GOOD | {"model": GOOD["model"] | {"estimate": [20, 0.5]}},
        GOOD | {"model": GOOD["model"] | {"estimate": [20, 0.5, 8, 0, -99, 0, 0, 0]}},
        GOOD | {"model": GOOD["model"] | {"covariance": [[math.nan] * 8] * 8}},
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
            if type(value) is type(GOOD[name]) is bool:
                continue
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
    lead_s = thermostat.lead_s(20, 21)
    for ahead_s, preheating in ((1.1 * lead_s, False), (0.9 * lead_s, True)):
        thermostat.expect(ahead_s, 21)
        percent = thermostat.update(0, 20 - HALF_STEP_C, 16, 35)
        assert (percent, thermostat.preheating) == (100 * preheating, preheating)
    assert (thermostat.update(0, 20, 16, 35), thermostat.preheating) == (0, False)


def test_preheating_lasts_until_the_change_unless_that_is_put_off():
    thermostat = steady()
    for at_s, room_c, preheating in ((1, 18, True), (1, 21, True), (3, 21, False)):
        thermostat.expect(at_s * HOUR, 21)
        thermostat.update(0, room_c, 16, 35)
        assert thermostat.preheating == preheating


@pytest.mark.parametrize("change", [(POLL, 16), (-1, 25), (LONGEST_LEAD_S + 1, 30)])
def test_a_lower_a_past_or_a_far_change_is_not_warmed_up_for(change):
    thermostat = steady()
    thermostat.expect(*change)
    assert thermostat.update(0, 20 - HALF_STEP_C, 20, 35) == 40
    assert not thermostat.preheating


def test_the_lead_follows_the_room_and_is_capped():
    usual, strong = Home().thermostat, Home(kind=Kind(radiator=3)).thermostat
    assert 0 < strong.lead_s(18, 21) < usual.lead_s(18, 21) < usual.lead_s(17, 21)
    for thermostat in (usual, Thermostat()):
        assert thermostat.lead_s(21, 21) == thermostat.lead_s(25, 21) == 0
        assert thermostat.lead_s(5, 30) == LONGEST_LEAD_S


@pytest.mark.parametrize("polls", [None, uneven(180, 900)], ids=["even", "uneven"])
def test_optimum_start_is_on_time_for_little_more_heat(polls):
    plain = rooms.score(Thermostat, FEW, polls)
    early = rooms.score(Thermostat, [replace(r, scheduled=True) for r in FEW], polls)
    assert early.late_min <= 20 < plain.late_min
    assert early.heat_c <= 1.03 * plain.heat_c
