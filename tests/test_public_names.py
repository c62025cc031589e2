"""Each name that a release made public in `control` or `protocols` still imports."""

import importlib
import json
from pathlib import Path

import pytest

from custom_components.hearth.control import forecast
from custom_components.hearth.control.trail import Point

NAMES = json.loads((Path(__file__).parent / "fixtures/public_names_1.json").read_text())


def test_released_names():
    for path, names in NAMES.items():
        module = importlib.import_module(f"custom_components.hearth.{path}")
        assert [name for name in names.split() if not hasattr(module, name)] == [], path


def test_a_name_that_never_was_does_not_import():
    with pytest.raises(AttributeError, match="NEVER"):
        _ = forecast.NEVER


def test_time_to():
    points = [Point(60 * minute, 40 + minute / 2, 120) for minute in range(20)]
    assert forecast.time_to(points, 55) == pytest.approx(660, rel=0.3)
    assert forecast.time_to(points[:1], 55) is None
