"""The pit's alerts, on the simulator's fire and on real logs."""

import math
import random
from itertools import groupby

import pytest

from custom_components.hearth.control.pit import PitWatcher
from harness import cooks
from simulators.physics import Timeline, clamp
from simulators.stoker.cooker import Fire

needs_logs = pytest.mark.skipif(not cooks.DATA.is_dir(), reason=cooks.ABSENT)


class Pit:
    """The simulator's fire under a proportional blower, and what was reported."""

    def __init__(self, every_s=5, *, instant=False):
        self.fire, self.watcher = Fire(Timeline(lambda start, end: None)), PitWatcher()
        self.every_s, self.instant = every_s, instant
        self.now_s, self.target_c = 1_800_000_000, 110
        self.seen = []
        self.dice = random.Random(0)

    def run(self, minutes):
        for _ in range(minutes * 60):
            self.now_s += 1
            short_c = (self.target_c or 0) - self.fire.temperature
            duty = clamp(0.14 + 0.03 * short_c, 0, 1)
            self.fire.step(1, duty)
            if self.now_s % self.every_s == 0:
                blower = float(self.dice.random() < duty) if self.instant else duty
                pit_c = self.fire.temperature + self.dice.gauss(0, 0.3)
                self.watcher.add(self.now_s, pit_c, self.target_c, blower)
                lid, fire = self.watcher.lid_open, self.watcher.fire_dying
                self.seen.append("lid" * lid + "fire" * fire)
        return self

    @property
    def story(self):
        return [alert for alert, _ in groupby(self.seen)]


@pytest.fixture(params=[(1, False), (5, False), (5, True), (60, True), (300, False)])
def pit(request):
    every_s, instant = request.param
    return Pit(every_s, instant=instant).run(60)


def test_a_cold_start_and_new_targets_raise_nothing(pit):
    for pit.target_c in (180, 75, 400, 110, None, 110):
        pit.run(45)
    assert pit.story == [""]


def test_a_pit_that_was_never_lit_raises_nothing():
    pit = Pit()
    pit.fire.has_fuel = False
    assert pit.run(60).story == [""]


def test_an_open_lid_is_seen_and_ends(pit):
    pit.fire.lid_open = True
    assert pit.run(5).watcher.lid_open
    pit.fire.lid_open = False
    assert not pit.run(5).watcher.lid_open
    assert pit.run(60).story == ["", "lid", ""]


def test_an_open_lid_is_seen_within_a_minute_and_ends_if_left():
    pit = Pit().run(60)
    pit.fire.lid_open = True
    assert pit.run(1).watcher.lid_open
    assert pit.run(60).story == ["", "lid", ""]


def test_a_dying_fire_is_seen_and_ends_when_fed(pit):
    pit.fire.has_fuel = False
    assert pit.run(25).watcher.fire_dying
    assert pit.run(60).watcher.fire_dying
    pit.fire.has_fuel = True
    assert pit.run(30).story == ["", "fire", ""]


def test_a_fire_that_dies_after_the_lid_was_open_is_seen():
    pit = Pit().run(60)
    pit.fire.lid_open = True
    pit.run(1)
    pit.fire.lid_open, pit.fire.has_fuel = False, False
    assert pit.run(40).watcher.fire_dying


@pytest.mark.parametrize(("blower", "dying"), [(1, True), (0.5, False)])
def test_a_slow_fall_is_a_dying_fire_only_with_the_blower_flat_out(blower, dying):
    watcher, dice = PitWatcher(), random.Random(0)
    for now_s in range(0, 3600, 5):
        watcher.add(now_s, 110 - now_s / 240 + dice.gauss(0, 0.5), 110, blower)
    assert (watcher.lid_open, watcher.fire_dying) == (False, dying)


def test_turning_the_pit_off_ends_an_alert():
    pit = Pit().run(60)
    pit.fire.has_fuel = False
    pit.run(25).target_c = None
    assert pit.run(1).story == ["", "fire", ""]


@pytest.mark.parametrize("now_s", [1000, -60])
def test_a_gap_or_a_clock_stepping_back_is_not_a_fall(now_s):
    watcher = PitWatcher()
    watcher.add(0, 110, 110, 1)
    watcher.add(now_s, 21, 110, 1)
    assert not watcher.lid_open
    assert not watcher.fire_dying


def test_refuses_an_argument_that_is_not_finite():
    with pytest.raises(ValueError, match="finite"):
        PitWatcher().add(0, math.nan, 110, 1)


@needs_logs
@pytest.mark.parametrize("blower", [0, 1])
@pytest.mark.parametrize("every_s", [5, 60, 300])
def test_is_quiet_through_the_real_stoker_cook(blower, every_s):
    pit = cooks.load(cooks.STOKER, "pit")
    assert cooks.alerts(pit, cooks.celsius(225), blower, every_s) == ([], [])


@needs_logs
@pytest.mark.parametrize("every_s", [5, 30])
def test_catches_the_real_sharp_dips(every_s):
    pit = cooks.load(cooks.DIPS, "probe4")
    lid, _ = cooks.alerts(pit, cooks.celsius(240), 1, every_s)
    dips = cooks.sharp_dips(pit)
    assert len(dips) == 8
    for dip_s in dips:
        assert any(on_s - 60 <= dip_s <= off_s + 60 for on_s, off_s in lid)
    assert all(off_s - on_s <= 900 for on_s, off_s in lid)
