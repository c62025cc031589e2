"""Other people's files, which are not distributed with the project.

COHEAT's are captures. The two `stoker.json` files come from an owner's mock.
"""

from pathlib import Path

import pytest

CAPTURES = Path(__file__).parents[2] / "shared" / "data" / "captures"


def capture(name):
    """Return a file's path, or skip the test without it."""
    path = CAPTURES / name
    if not path.exists():
        pytest.skip(f"{name} is not in ../shared/data/captures")
    return path
