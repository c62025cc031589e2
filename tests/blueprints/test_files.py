"""The released copies stay as they are, and no blueprint goes untested."""

from hashlib import sha256
from pathlib import Path

from tests.blueprints.common import RELEASED, SHIPPED


def test_the_released_copies_are_unedited():
    digests = {
        p.stem: sha256(p.read_bytes()).hexdigest()[:16] for p in RELEASED.glob("*.yaml")
    }
    assert digests == {
        "boiler": "f087f9b672dbf03a",
        "cook_alerts": "b9943bfcfe7bc3da",
        "cook_progress_light": "8e7e3b39c6871457",
        "keep_warm": "18e3cb52301a5dc8",
        "room_schedule": "edbd3870582190c1",
    }


def test_every_blueprint_has_tests():
    shipped = list(SHIPPED.glob("*.yaml"))
    assert shipped
    for path in (*shipped, *RELEASED.glob("*.yaml")):
        assert Path(__file__).with_name(f"test_{path.stem}.py").exists()
