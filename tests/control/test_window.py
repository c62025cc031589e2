"""Open-window detection, on made-up falls, simulated rooms and real logs."""

import json
import math

import pytest

from custom_components.hearth.control.thermostat import Thermostat
from custom_components.hearth.control.window import WindowDetector
from harness import rooms, windows
from harness.room_model import usual_room
from harness.windows import openings

needs_logs = pytest.mark.skipif(
    not windows.DATA.is_dir(), reason="The real rooms' logs are not part of the project"
)


def series(*temperatures, interval_s=600):
    return [(n * interval_s, room_c) for n, room_c in enumerate(temperatures)]


def ramp(c_per_hour, interval_s):
    """Return two hours of a steady fall, floored as a relay floors it."""
    return [
        (now_s, math.floor((21.1 - c_per_hour * now_s / 3600) * 4) / 4)
        for now_s in range(0, 7200, interval_s)
    ]


def opened():
    detector = WindowDetector()
    assert not detector.update(0, 20)
    assert detector.update(600, 19)
    return detector


@pytest.mark.parametrize("interval_s", [60, 180, 600, 750, 900])
def test_goes_by_the_rate_of_fall_at_any_interval(interval_s):
    [(began_s, ended_s)] = openings(ramp(6, interval_s))
    assert began_s <= 900
    assert ended_s is None
    assert openings(ramp(2.5, interval_s)) == []


def test_three_steps_are_not_a_window():
    assert openings(series(20, 19.25, 19.25, 19.25)) == []


def test_sees_a_fall_across_a_lost_poll():
    assert openings(series(20, 18.25, interval_s=1200)) == [(1200, None)]


@pytest.mark.parametrize("interval_s", [60, 600])
def test_ends_half_an_hour_after_the_fall_and_counts_it_once(interval_s):
    readings = series(20, *[18] * 100, interval_s=interval_s)
    assert openings(readings) == [(interval_s, interval_s + 1800)]


def test_ends_on_a_rebound_but_not_on_flicker():
    assert openings(series(20, 19, 19.25, 19, 19.5, interval_s=180)) == [(180, 720)]


def test_ends_while_the_unheated_room_goes_on_cooling():
    readings = series(21, *(20 - n / 4 for n in range(20)))
    [(_, ended_s)] = openings(readings)
    assert ended_s <= 4200


def test_fires_again_on_a_second_fall():
    assert openings(series(20, 19, 19.5, 18.5)) == [(600, 1200), (1800, None)]


@pytest.mark.parametrize("now_s", [3600, -60, -86400])
def test_a_blackout_or_a_clock_stepping_back_is_not_a_fall(now_s):
    detector = WindowDetector()
    detector.update(0, 20)
    assert not detector.update(now_s, 12)
    assert not opened().update(now_s, 12)


def test_ignores_setbacks_and_catches_a_draught_in_a_simulated_room():
    simulation = rooms.run(usual_room(10), Thermostat(), rooms.every(600))
    readings = [(s.time_s, math.floor(s.air_c * 4) / 4) for s in simulation.trace[::10]]
    assert openings(readings) == []
    simulation.draught = 300
    for _ in range(3):
        readings.append((simulation.now_s, simulation.read()[0]))
        simulation.advance(simulation.now_s + 600)
    assert len(openings(readings)) == 1


def test_a_restart_at_any_point_changes_nothing():
    detector, answers = WindowDetector(), []
    for reading in series(20, 19.5, 19, 18.5, 18.5, 19, 19, interval_s=300):
        restarted = WindowDetector()
        restarted.restore(json.loads(json.dumps(detector.save())))
        answers.append(restarted.update(*reading))
        detector.update(*reading)
        assert restarted.save() == detector.save()
    assert answers == [False, False, True, True, True, False, False]


@pytest.mark.parametrize(
    "state",
    [
        None,
        {},
        {"peaks": [], "open": None, "extra": 1},
        {"peaks": None, "open": None},
        {"peaks": [[0]], "open": None},
        {"peaks": [[0, "20"]], "open": None},
        {"peaks": [[math.inf, 20]], "open": None},
        {"peaks": [], "open": True},
        {"peaks": [], "open": [True, 20]},
        {"peaks": [], "open": [0, math.nan]},
    ],
)
def test_refuses_a_bad_state(state):
    detector = opened()
    with pytest.raises(ValueError, match="saved"):
        detector.restore(state)
    assert detector.save() == opened().save()


@pytest.mark.parametrize("call", [(math.nan, 20), (700, math.inf)])
def test_refuses_an_argument_that_is_not_finite(call):
    detector = opened()
    with pytest.raises(ValueError, match="finite"):
        detector.update(*call)
    assert detector.save() == opened().save()


@needs_logs
def test_catches_the_real_open_door_and_ends():
    [(began_s, ended_s)] = openings(windows.load(windows.DATA / "hall_door_7h.jsonl"))
    assert ended_s - began_s < 3600


@needs_logs
@pytest.mark.parametrize("name", ["0a45", "0d49", "2d1a"])
def test_fires_at_most_twice_a_month_on_average_in_a_real_room(name):
    readings = windows.load(windows.DATA / f"{name}.json.gz")
    assert len(openings(readings)) <= 2 * windows.MONTHS
    assert len(openings(windows.as_polled(readings, 0))) <= 2 * windows.MONTHS
