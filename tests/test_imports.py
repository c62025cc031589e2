"""The import-direction check objects to each wrong import, and to no right one."""

import pytest

from script.check_imports import violations

HEARTH = "custom_components/hearth"


@pytest.fixture
def check(tmp_path):
    def write(name, text):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)

    def check(name, text):
        write(f"{HEARTH}/protocols/stoker/__init__.py", "")
        write(f"{HEARTH}/protocols/coheat/__init__.py", "")
        write(name if name.startswith("simulators") else f"{HEARTH}/{name}", text)
        return violations(tmp_path)

    return check


@pytest.mark.parametrize(
    ("name", "text", "rule"),
    [
        ("protocols/stoker/client.py", "import homeassistant.core", "Home Assistant"),
        ("control/cook.py", "def f():\n from homeassistant import x", "Home Assistant"),
        ("control/cook.py", "from ..const import DOMAIN", "nothing else"),
        ("protocols/stoker/__init__.py", "from ... import stoker", "nothing else"),
        ("protocols/stoker/client.py", "from ..coheat import codec", "another"),
        ("protocols/errors.py", "from . import stoker", "only families.py"),
        ("stoker/flow.py", "from ..coheat.flow import Flow", "another"),
        ("stoker/flow.py", "from ..protocols import coheat", "another"),
        ("stoker/flow.py", "import custom_components.hearth.coheat", "another"),
        ("stoker/flow.py", "from ..families import FAMILIES", "another"),
        ("stoker/sensor.py", "from ..sensor import x", "a platform"),
        ("entity.py", "from .config_flow import x", "a platform"),
        ("sensor.py", "from .stoker import sensor", "only families.py"),
        ("__init__.py", "from . import coheat", "only families.py"),
        ("entity.py", "from .protocols.stoker import x", "only families.py"),
        ("stoker/flow.py", "import simulators.stoker", "not installed"),
        ("simulators/a.py", "from custom_components import hearth", "simulators"),
    ],
)
def test_wrong_import(check, name, text, rule):
    (line,) = check(name, text)
    assert name in line
    assert rule in line.partition(", but ")[2]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("families.py", "from . import coheat, stoker"),
        ("sensor.py", "from .families import FAMILIES"),
        ("entity.py", "from .protocols.errors import HearthError"),
        ("stoker/__init__.py", "from . import sensor"),
        ("stoker/sensor.py", "from homeassistant.components import sensor"),
        ("stoker/sensor.py", "from ..entity import HearthEntity"),
        ("stoker/sensor.py", "from ..protocols.stoker import client"),
        ("stoker/sensor.py", "from ..control import cook"),
        ("protocols/stoker/client.py", "from ..errors import HearthError"),
        ("simulators/scene.py", "from . import coheat, stoker"),
    ],
)
def test_right_import(check, name, text):
    assert check(name, text) == []
