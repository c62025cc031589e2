"""Other people's captures, which are not distributed with the project."""

from pathlib import Path

import pytest

CAPTURES = Path(__file__).parents[2] / "shared" / "data" / "captures"


def capture(name):
    """Return a capture's path, or skip the test without it."""
    path = CAPTURES / name
    if not path.exists():
        pytest.skip(f"{name} is not in ../shared/data/captures")
    return path
