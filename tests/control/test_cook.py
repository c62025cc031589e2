"""The cook estimator, on made-up readings, simulated joints and real logs."""

import json
import math
import random
import statistics
from itertools import groupby
from pathlib import Path

import pytest

from custom_components.hearth.control.cook import CookEstimator, Phase
from harness import cooks
from harness.clock import HOUR
from harness.joints import KINDS, cold_start
from simulators.physics import Timeline
from simulators.stoker.cooker import Meat

needs_logs = pytest.mark.skipif(not cooks.DATA.is_dir(), reason=cooks.ABSENT)
EPOCH, TARGET = 1.8e9, 93
INTERVALS = [1, 5, 60, 300]


class Probe:
    """A probe with a lag, a little noise and the Stoker's steps."""

    def __init__(self, every_s=5, meat_c=5.0, pit_c=120):
        self.cook = CookEstimator()
        self.every_s, self.meat_c, self.pit_c = every_s, meat_c, pit_c
        self.now_s, self.felt_c = EPOCH, meat_c
        self.phases, self.times, self.ranges = [], [], []
        self.noise = random.Random(0)

    def read(self, around_c):
        self.now_s += self.every_s
        self.felt_c += (around_c - self.felt_c) * (1 - math.exp(-self.every_s / 10))
        reading = round((self.felt_c + self.noise.gauss(0, 0.08)) * 8) / 8
        self.cook.add(self.now_s, reading, self.pit_c)
        self.phases.append(self.cook.phase(TARGET))
        self.times.append(self.cook.done_at(TARGET))
        self.ranges.append(self.cook.done_between(TARGET))

    def run(self, minutes, rate, air_c=None):
        """Let the meat rise at C an hour, with the probe in it or in the air."""
        for _ in range(round(minutes * 60 / self.every_s)):
            self.meat_c += rate * self.every_s / HOUR
            self.read(self.meat_c if air_c is None else air_c)
        return self

    @property
    def story(self):
        return [phase for phase, _ in groupby(self.phases)]

    @property
    def showing(self):
        return [on for on, _ in groupby(time is not None for time in self.times)]

    @property
    def left_s(self):
        return self.cook.remaining(TARGET)


def half_cooked(every_s=15):
    return Probe(every_s, meat_c=25).run(60, 30)


def restarted(cook):
    fresh = CookEstimator()
    fresh.restore(json.loads(json.dumps(cook.save(), allow_nan=False)))
    return fresh


def answers(cook):
    return cook.remaining(TARGET), cook.rate(), cook.phase(TARGET), cook.done_at(TARGET)


def test_knows_nothing_at_first():
    cook = restarted(CookEstimator())
    assert answers(cook) == (None, None, Phase.IDLE, None)
    assert (cook.bounds(TARGET), cook.done_between(TARGET)) == (None, None)
    cook.add(EPOCH, None, None)
    cook.add(EPOCH + 5, 20, None)
    assert answers(cook) == (None, None, Phase.IDLE, None)


def test_a_probe_in_a_warming_room_is_idle():
    probe = Probe(60, meat_c=15, pit_c=None).run(300, 1.5)
    assert probe.story == [Phase.IDLE]
    assert set(probe.times) == {None}


def test_the_interval_does_not_change_the_answer():
    probes = [half_cooked(every_s) for every_s in INTERVALS]
    for probe in probes:
        assert probe.cook.rate() == pytest.approx(30, rel=0.1)
        assert probe.left_s == pytest.approx(probes[0].left_s, rel=0.05)


def test_allows_for_the_stall_and_for_the_pit():
    cool, hot = half_cooked(), Probe(meat_c=25, pit_c=180).run(60, 30)
    straight_s = (TARGET - cool.meat_c) / 30 * HOUR
    assert cool.left_s > hot.left_s + 0.25 * straight_s > 1.25 * straight_s


@pytest.mark.parametrize("pit_c", [60, 80, 95])
def test_a_cool_pit_is_expected_to_warm_and_shows_no_time_until_it_has(pit_c):
    probe = Probe(15, meat_c=25, pit_c=pit_c).run(60, 30)
    assert probe.left_s == pytest.approx(half_cooked().left_s, rel=0.15)
    assert probe.showing == [False]
    assert probe.cook.done_at(pit_c - 10) is not None
    probe.pit_c = 120
    assert probe.run(2, 30).showing == [False, True]


def test_an_open_lid_keeps_the_time_and_a_dead_fire_takes_it_away():
    probe = half_cooked(30)
    for pit_c, minutes, rate in ((60, 10, 10), (120, 20, 25)):
        probe.pit_c = pit_c
        assert probe.run(minutes, rate).showing == [False, True]
    for pit_c, rate in ((90, 3), (75, 0), (60, -2), (40, -8), (25, -15)):
        probe.pit_c = pit_c
        probe.run(20, rate)
    assert probe.showing == [False, True, False]
    assert probe.times[-120:] == [None] * 120


def test_a_pit_that_hovers_at_the_target_does_not_make_the_time_flicker():
    probe = half_cooked(60)
    for pit_c in (90, 96) * 3:
        probe.pit_c = pit_c
        probe.run(40, 5)
    assert probe.showing == [False, True, False]


def test_a_pit_probe_that_lies_outside_is_not_waited_for():
    assert Probe(30, meat_c=25, pit_c=15).run(60, 30).showing == [False, True]


def test_has_no_answer_for_a_target_above_any_likely_pit():
    cook = half_cooked().cook
    assert (cook.remaining(150), cook.bounds(150), cook.done_at(150)) == (None,) * 3


def test_shows_no_time_until_the_range_is_of_use():
    probe = Probe(30).run(10, 25)
    least_s, most_s = probe.cook.bounds(TARGET)
    assert 0 < least_s < probe.left_s < most_s
    assert (probe.showing, set(probe.ranges)) == ([False], {None})
    assert probe.run(80, 25).showing == [False, True]


def test_a_steak_has_a_forecast_before_it_has_a_phase():
    probe = Probe(meat_c=20, pit_c=250).run(1, 80)
    assert probe.story == [Phase.IDLE]
    assert 0 < probe.cook.remaining(55) < HOUR


@pytest.mark.parametrize("every_s", [10, 60])
def test_what_is_shown_is_in_order_and_never_leaps(every_s):
    probe, ahead = Probe(every_s, meat_c=20), []
    for pit_c, minutes, rate in ((110, 240, 12), (110, 180, 0), (170, 40, 36)):
        probe.pit_c = pit_c
        for _ in range(minutes * 60 // every_s):
            probe.run(every_s / 60, rate)
            assert (probe.times[-1] is None) == (probe.ranges[-1] is None)
            if ends := probe.cook.done_between(TARGET):
                assert ends == probe.ranges[-1]
                assert probe.now_s < ends[0] <= probe.times[-1] <= ends[1]
                ahead.append((*ends, probe.times[-1]))
    assert probe.showing == [False, True]
    for times in zip(*ahead, strict=True):
        assert max(times) - min(times) > 2 * HOUR
        assert cooks.largest_jump_s(times) <= HOUR / 2 + 1
    assert probe.times[-1] - probe.now_s < 900


@pytest.mark.parametrize("every_s", [30, 300])
def test_follows_the_simulators_joint_through_every_phase(every_s):
    probe, meat = Probe(every_s), Meat(Timeline(lambda start, end: None))
    while meat.temperature < TARGET + 1:
        meat.step(every_s, 107)
        probe.pit_c = 107
        probe.read(meat.temperature)
    assert probe.story == list(Phase)
    assert len(list(groupby(probe.times))) < 5 * (probe.now_s - EPOCH) / HOUR


def test_a_stall_at_the_threshold_does_not_flap():
    probe = Probe(30, meat_c=35).run(60, 30)
    for rate in (2, 3.5, 2, 3.5, 0, -1, 2):
        probe.run(45, rate)
    assert probe.story == [Phase.IDLE, Phase.HEATING, Phase.STALL]
    assert None not in probe.times[20:]
    assert probe.run(45, 10).story[3:] == [Phase.FINISHING]


@pytest.mark.parametrize("every_s", [5, 300])
def test_holds_the_time_of_arrival_while_the_meat_rests(every_s):
    probe = Probe(every_s, meat_c=73.5).run(120, 10).run(120, -5)
    assert probe.story[-2:] == [Phase.FINISHING, Phase.DONE]
    [arrived_s] = set(probe.times[probe.phases.index(Phase.DONE) :])
    assert arrived_s == pytest.approx(EPOCH + 117 * 60, abs=120)
    assert (probe.left_s, probe.cook.bounds(TARGET)) == (0, (0, 0))
    assert probe.ranges[-1] == (arrived_s, arrived_s)
    assert restarted(probe.cook).done_at(TARGET) == arrived_s
    assert probe.run(120, -5).story[-1] is Phase.IDLE


def test_a_new_target_moves_the_time_at_once():
    probe = half_cooked()
    assert probe.cook.done_at(90) == probe.now_s + probe.cook.remaining(90)
    assert probe.cook.done_at(40) == pytest.approx(EPOCH + 1800, abs=60)


def test_the_time_shown_is_never_past_before_the_meat_is_done():
    probe = Probe(meat_c=82).run(60, 10)
    for _ in range(400):
        probe.run(5 / 60, 0)
        assert probe.times[-1] > probe.now_s


def test_meat_that_cools_is_idle_until_it_rises_again():
    probe = half_cooked(30).run(60, -8)
    assert (probe.phases[-1], probe.left_s) == (Phase.IDLE, None)
    assert probe.run(40, 20).story[1:] == [Phase.HEATING, Phase.IDLE, Phase.HEATING]


@pytest.mark.parametrize("every_s", [2, 60, 300])
@pytest.mark.parametrize("air_c", [15, 120])
def test_a_probe_pulled_out_is_unknown_and_picks_up_when_put_back(every_s, air_c):
    probe = half_cooked(every_s).run(15, 20, air_c)
    assert answers(probe.cook) == (None, None, Phase.IDLE, None)
    probe.run(10, 20)
    assert probe.left_s == pytest.approx(half_cooked().run(25, 20).left_s, rel=0.3)
    assert Phase.DONE not in probe.phases


def test_a_probe_left_in_the_pit_is_never_done():
    probe = half_cooked().run(60, 0, air_c=107)
    assert probe.story == [Phase.IDLE, Phase.HEATING, Phase.IDLE]


@pytest.mark.parametrize("every_s", [2, 60])
@pytest.mark.parametrize("offset_c", [-9, 9])
def test_a_moved_probe_keeps_its_rate_and_phase(every_s, offset_c):
    probe = half_cooked(every_s)
    probe.meat_c += offset_c
    probe.run(4, 30)
    assert probe.cook.rate() == pytest.approx(30, rel=0.3)
    assert probe.story == [Phase.IDLE, Phase.HEATING]


def test_a_cooler_spot_is_not_done():
    probe = Probe(meat_c=84).run(60, 10)
    assert probe.left_s == 0
    probe.meat_c -= 8
    assert probe.run(3, 10).left_s > 1200


@pytest.mark.parametrize("wait_minutes", [0, 10, 600])
def test_a_new_cook_owes_nothing_to_the_last(wait_minutes):
    probe = Probe(30, meat_c=65).run(60, 30).run(wait_minutes, 0, air_c=20)
    probe.meat_c = 5
    fresh = Probe(30).run(60, 25)
    assert probe.run(60, 25).left_s == pytest.approx(fresh.left_s, rel=0.1)
    assert probe.phases[-1] is Phase.HEATING


def test_a_steak_after_a_long_wait_is_not_taken_for_a_jump():
    probe = Probe(meat_c=20, pit_c=250).run(30, 0).run(5, 420)
    assert probe.cook.phase(52) is Phase.DONE


def test_a_missing_probe_is_soon_unknown():
    probe = half_cooked()
    probe.cook.add(probe.now_s + 60, None, None)
    assert probe.left_s > 0
    probe.cook.add(probe.now_s + 600, None, None)
    assert answers(probe.cook) == (None, None, Phase.IDLE, None)


def test_a_long_silence_ends_the_cook():
    probe = half_cooked()
    probe.now_s += 24 * HOUR
    assert probe.run(1, 0).left_s is None


@pytest.mark.parametrize("clock_step_s", [0, -HOUR])
def test_carries_on_from_a_state_saved_a_quarter_of_an_hour_ago(clock_step_s):
    probe = half_cooked()
    saved = restarted(probe.cook)
    left_s = probe.run(15, 25).left_s
    probe.cook, probe.now_s = saved, probe.now_s + clock_step_s
    probe.run(5, 25)
    assert probe.story == [Phase.IDLE, Phase.HEATING]
    assert probe.times[-1] - probe.now_s == pytest.approx(left_s, rel=0.3)


def test_a_restart_changes_no_answer():
    probe = half_cooked()
    assert answers(restarted(probe.cook)) == answers(probe.cook)
    assert restarted(probe.cook).done_between(TARGET) == probe.ranges[-1]


def test_format_1_keeps_its_time_and_gains_a_range():
    stored = json.loads(
        (Path(__file__).parents[1] / "fixtures/format_1.json").read_text()
    )
    state = stored["stoker"]["store"]["data"]["450000112A621E30"]["cook"]
    cook = CookEstimator()
    cook.restore(state)
    assert cook.save() == state
    earliest_s, latest_s = cook.done_between(95)
    assert earliest_s < cook.done_at(95) == state["shown"][1] < latest_s


def test_stays_small_and_sane_on_wild_readings():
    dice, cook, now_s, meat_c = random.Random(1), CookEstimator(), EPOCH, 20.0
    for _ in range(2000):
        now_s += dice.choice([0, 1, 5, 5, 30, 30, 300, 300, 900, -40])
        meat_c += dice.gauss(0.4, 1)
        if dice.random() < 0.02:
            meat_c = dice.uniform(-20, 130)
        cook.add(now_s, meat_c, dice.choice([None, 0, 70, 110, 110, 400]))
        left_s, *_ = answers(cook)
        assert left_s is None or 0 <= left_s <= 48 * HOUR
        if ends := cook.bounds(TARGET):
            assert 0 <= ends[0] <= left_s <= ends[1]
        assert restarted(cook).save() == cook.save()
        assert len(json.dumps(cook.save())) < 8000


def test_a_week_of_waiting_leaves_a_small_state():
    probe = Probe(300, meat_c=20).run(7 * 24 * 60, 0)
    assert len(json.dumps(probe.cook.save())) < 4000


@pytest.mark.parametrize(
    "change",
    [
        {"extra": 1},
        {"now_s": None},
        {"now_s": 0},
        {"now_s": math.nan},
        {"stage": None},
        {"stage": ["done", 50]},
        {"stage": ["burnt", 50]},
        {"stage": ["stall", "50"]},
        {"shown": [93, 1, 1, 1]},
        {"shown": [93, math.inf, False, 1]},
        {"shown": None, "between": [1, 2]},
        {"shown": [93, 5, False, 1], "between": [6, 9]},
        {"shown": [93, 5, False, 1], "between": [1, "9"]},
        {"shown": [93, 5, False, 1], "between": []},
        {"trail": []},
        {"trail": {"points": None, "aside": []}},
        {"trail": {"points": [[0, 20]], "aside": []}},
        {"trail": {"points": [[0, None, 100]], "aside": []}},
        {"trail": {"points": [[0, True, None]], "aside": []}},
        {"trail": {"points": [], "aside": [[5, 20, None], [5, 21, None]]}},
        {"trail": {"points": [[n, 20, None] for n in range(999)], "aside": []}},
    ],
)
def test_refuses_a_bad_state(change):
    cook, other = half_cooked(300).cook, Probe(300).run(30, 20).cook
    before = cook.save()
    for state in (other.save() | change, change, None):
        with pytest.raises(ValueError, match=r"saved|Phase"):
            cook.restore(state)
    assert cook.save() == before


@pytest.mark.parametrize(
    "call", [(math.nan, 20, 99), (0, math.inf, 99), (0, 1, math.nan)]
)
def test_refuses_an_argument_that_is_not_finite(call):
    cook = half_cooked(300).cook
    before = cook.save()
    with pytest.raises(ValueError, match="finite"):
        cook.add(*call)
    assert cook.save() == before


@pytest.mark.parametrize("draw", KINDS)
def test_beats_the_straight_lines_on_simulated_joints(draw):
    joints = [draw(seed) for seed in cooks.UNSEEN_SEEDS[:6]]
    ours, *peers = (
        statistics.fmean(cooks.error(make(), joint, 60) for joint in joints)
        for make in (CookEstimator, *cooks.PEERS)
    )
    assert ours < (1 if draw is cold_start else 0.8) * min(peers)


@needs_logs
def test_meets_the_targets_on_the_cooks_that_it_was_tuned_on():
    score = cooks.mean_score([cooks.score(cooks.real_cook(*c)) for c in cooks.CASES])
    assert score.error < cooks.TARGET
    assert score.held >= cooks.LEAST_HELD
    assert score.width <= cooks.WIDEST


@needs_logs
def test_is_steady_through_the_real_stokers_stall():
    real, cook = cooks.real_cook(*cooks.CASES[0]), CookEstimator()
    times, phases = zip(
        *((cook.done_at(88), cook.phase(88)) for _ in cooks.replay(cook, real)),
        strict=True,
    )
    assert [p for p, _ in groupby(phases)] == ["idle", "heating", "stall", "finishing"]
    assert len(list(groupby(times))) < 3 * real.whole_s / HOUR
