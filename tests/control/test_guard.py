"""The guard's decisions on curves that the simulator does not make."""

import json
import math
import random

import pytest

from custom_components.hearth.control.guard import PitGuard, Settings, Status
from custom_components.hearth.control.meat import MeatWatcher, PitReading
from custom_components.hearth.control.plan import Plan

START = 1e9


def stored(saved, now_s):
    return type(saved).load(json.loads(json.dumps(saved.save())), now_s)


@pytest.mark.parametrize("target_c", [74, 107, 160])
@pytest.mark.parametrize("outside_c", [-10, 20, 38])
@pytest.mark.parametrize("lag_s", [5, 40, 120])
def test_any_fall_to_the_ground_stops_the_air_for_good(target_c, outside_c, lag_s):
    guard, noise = PitGuard.begin(START, None), random.Random(1)
    for time_s in range(-300, 1800, 5):
        kept = math.exp(-max(0, time_s) / lag_s)
        sun_c = max(0, time_s) / 600
        pit_c = outside_c + sun_c + (target_c - outside_c) * kept
        now_s = START + 300 + time_s
        guard.add(now_s, pit_c + noise.uniform(-0.5, 0.5), target_c, 1, Settings())
        if time_s % 200 == 0:
            guard = stored(guard, now_s)
        if not 0 < time_s < 180:
            assert guard.stops_air(now_s, Settings()) == (time_s > 0), time_s
    assert guard.status is Status.PROBE_OUT


def test_a_probe_that_only_warms_a_little_fails_its_trial():
    guard, stopped = PitGuard.begin(START, None), []
    for step, pit_c in enumerate([107] * 12 + [20] * 12 + [23] * 60):
        guard.add(START + 5 * step, pit_c, 107, 1, Settings())
        stopped.append(guard.stops_air(START + 5 * step, Settings()))
    assert (stopped[12:].count(False), stopped[-1]) == (18, True)


@pytest.mark.parametrize(("c_an_hour", "status"), [(10, "ok"), (0, "too_hot")])
def test_a_heavy_pit_may_cool_slowly(c_an_hour, status):
    guard = PitGuard.begin(START, None)
    guard.add(START, 135, 135, 0, Settings())
    for time_s in range(30, 7200, 30):
        guard.add(START + time_s, 135 - c_an_hour * time_s / 3600, 74, 0, Settings())
    assert guard.status == status


@pytest.mark.parametrize("share", [0.8, 1, 1.15])
@pytest.mark.parametrize("c_a_minute", [1, 4, 20])
def test_a_probe_that_warms_with_the_pit_is_not_done(share, c_a_minute):
    meat, probe_c = MeatWatcher(), 20
    for time_s in range(0, 7200, 10):
        pit_c = min(107, 20 + c_a_minute * time_s / 60)
        probe_c += (20 + share * (pit_c - 20) - probe_c) / 4
        meat.add(START + time_s, probe_c, 63, [PitReading(pit_c, unsteady=pit_c < 107)])
        assert not meat.finished


@pytest.mark.parametrize(("pit_c", "lag_s"), [(200, 1500), (107, 12000), (80, 6000)])
def test_meat_is_done_on_time(pit_c, lag_s):
    meat, time_s = MeatWatcher(), 0
    while not meat.done:
        meat_c = pit_c - (pit_c - 5) * math.exp(-time_s / lag_s)
        meat.add(START + time_s, meat_c, 74, [PitReading(pit_c)])
        assert not meat.lost
        assert time_s < lag_s * math.log((pit_c - 5) / (pit_c - 74)) + 60
        time_s += 10
    assert meat_c >= 74


@pytest.mark.parametrize(
    ("kind", "state"),
    [
        (PitGuard, []),
        (PitGuard, {"lit": 1}),
        (PitGuard, {"trouble": "on fire"}),
        (PitGuard, {"air": {"last_c": math.nan}}),
        (Plan, {"steps": [], "ending": "off", "began_at": 0}),
    ],
)
def test_damaged_state_is_refused(kind, state):
    with pytest.raises((TypeError, ValueError)):
        kind.load(state, START)


@pytest.mark.parametrize(
    ("old_c", "target_c", "c_a_minute", "status", "minutes"),
    [
        (107, 107, -4, "fire_dying", 7),  # From when it began to sink.
        (107, 135, -1, "fire_dying", 7),
        (135, 107, 3, "too_hot", 7),
    ],
)
def test_a_pit_that_goes_the_wrong_way(old_c, target_c, c_a_minute, status, minutes):
    guard, time_s = PitGuard.begin(START, None), 0
    guard.add(START, old_c, old_c, 1, Settings())
    while not guard.trouble:
        time_s += 10
        pit_c = old_c + c_a_minute * time_s / 60
        guard.add(START + time_s, pit_c, target_c, 1, Settings())
    assert (guard.status, round(time_s / 60)) == (status, minutes)


@pytest.mark.parametrize(("to_c", "done"), [(95, False), (87, False), (69, True)])
def test_a_leap_far_past_the_target_is_the_grate(to_c, done):
    meat = MeatWatcher()
    for time_s in range(0, 1800, 10):
        meat.add(START + time_s, 60 if time_s < 60 else to_c, 67, [PitReading(107)])
    assert meat.finished == done


@pytest.mark.parametrize(("meat_c", "done"), [(92, True), (67, False)])
def test_a_probe_put_back_in_hot_meat_is_not_in_the_air(meat_c, done):
    meat = MeatWatcher()
    for step, probe_c in enumerate([meat_c] * 6 + [60, 40, 25] + [96] * 120):
        pit = PitReading(107, unsteady=6 < step < 70, opened=6 < step < 24)
        meat.add(START + 10 * step, probe_c, 95, [pit])
    assert meat.finished == done


def test_a_clock_that_was_set_back():
    assert PitGuard.load({"no_reading_at": START + 999}, START).no_reading_at == START


@pytest.mark.parametrize(("lag_s", "minutes"), [(0.1, 7), (25, 22)])
def test_a_short_is_told_sooner_than_a_probe_on_the_table(lag_s, minutes):
    meat, time_s = MeatWatcher(), -60
    while not meat.lost:
        time_s += 5
        probe_c = 22 + 45 * math.exp(-max(0, time_s) / lag_s)
        heat = PitReading(107, opened=time_s < 180)
        meat.add(START + time_s, round(probe_c * 8) / 8, 95, [heat])
        assert time_s < 1800
    assert round(time_s / 60) == minutes


def minutes_until_lost(reads, target_c, *, silent_s=0, lid_s=0, meat_c=60):
    """Follow meat, and from time 0 what `reads` gives, with a restart at every poll."""
    meat = MeatWatcher()
    for time_s in (*range(-600, 0, 30), *range(silent_s, 3600, 30)):
        probe_c = meat_c + time_s / 120 if time_s < 0 else reads(time_s)
        opened = 0 <= time_s < lid_s
        heat = PitReading(max(35, 107 - time_s / 2) if opened else 107, opened=opened)
        meat.add(START + time_s, round(probe_c * 8) / 8, target_c, [heat])
        meat = MeatWatcher.load(meat.save(), START + time_s)
        if meat.lost:
            return time_s / 60
    return None


@pytest.mark.parametrize("target_c", [95, None])
@pytest.mark.parametrize(("silent_s", "minutes"), [(0, 7), (180, 6.5), (420, 9)])
def test_a_silence_counts_towards_a_short(target_c, silent_s, minutes):
    assert minutes_until_lost(lambda _: 22, target_c, silent_s=silent_s) == minutes


@pytest.mark.parametrize("target_c", [95, None])
def test_a_pit_that_cools_with_its_lid_open_does_not_delay_a_short(target_c):
    assert minutes_until_lost(lambda _: 22, target_c, lid_s=300) == 7


def test_a_short_in_colder_meat_is_told_as_soon():
    assert minutes_until_lost(lambda _: 22, 95, meat_c=10) == 7


def test_a_silence_does_not_count_against_a_probe_that_may_be_on_the_table():
    assert minutes_until_lost(lambda t: 22 + 99 / t, 95, silent_s=300) == 12
    assert minutes_until_lost(lambda _: 22, 95, silent_s=100, lid_s=120) > 8.5


@pytest.mark.parametrize(
    ("reads", "how"),
    [
        (lambda t: 22 + 38 * math.exp(-(t + 30) / 25), {}),  # Pulled out.
        (lambda t: 60 - t / 100, {}),  # Left in meat that rests.
        (lambda _: 22, {"silent_s": 100, "lid_s": 120}),  # Taken off unseen.
        (lambda _: 22, {"meat_c": 107}),  # It hung in the pit's air.
        (lambda _: 22, {"meat_c": 35}),  # It lay in the sun.
    ],
)
def test_a_probe_with_no_target_may_be_put_away(reads, how):
    assert minutes_until_lost(reads, None, **how) is None


def test_a_probe_in_cooling_air_is_not_done_when_the_pit_probe_is_out():
    meat = MeatWatcher()
    meat.add(START, 107, 63, [PitReading(107)])
    for time_s in range(10, 1800, 10):
        meat.add(
            START + time_s, 20 + 87 * math.exp(-time_s / 1200), 63, [PitReading(20)]
        )
        assert not meat.finished
