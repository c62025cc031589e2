"""The import check objects to each wrong import and circle, and to no right one."""

import pytest

from script.check_imports import violations

HEARTH = "custom_components/hearth"
PACKAGES = ("benchmarks", "demo", "harness", "hearth_server", "script", "simulators")
PLATFORMS = ("config_flow", "repairs", "trigger", "condition")


@pytest.fixture
def check_files(tmp_path):
    def check_files(files):
        for name, text in files.items():
            path = tmp_path / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text)
        return violations(tmp_path)

    return check_files


@pytest.fixture
def check(check_files):
    def check(name, text):
        others = ["protocols/stoker/__init__", "protocols/coheat/__init__", *PLATFORMS]
        files = {f"{HEARTH}/{other}.py": "" for other in others}
        outside = name.partition("/")[0] in PACKAGES
        return check_files(files | {name if outside else f"{HEARTH}/{name}": text})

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
        ("core/entity.py", "from ..config_flow import x", "a platform"),
        ("sensor.py", "from .stoker import sensor", "only families.py"),
        ("__init__.py", "from . import coheat", "only families.py"),
        ("core/entity.py", "from ..protocols.stoker import x", "only families.py"),
        ("stoker/flow.py", "import simulators.stoker", "not installed"),
        ("simulators/a.py", "from custom_components import hearth", "simulators"),
        ("simulators/a.py", "import hearth_protocols", "of the integration"),
        ("simulators/a.py", "from harness import clock", "of harness"),
        ("core/flow.py", "from ..stoker import flow", "only families.py"),
        ("core/flow.py", "from ..families import FAMILIES", "above"),
        ("core/entities/light.py", "from ... import async_setup", "above"),
        ("stoker/flow.py", "from .. import async_setup", "above"),
        ("const.py", "from .core import errors", "above"),
        ("control/cook.py", "from ..core import errors", "nothing else"),
        ("protocols/web.py", "from ..core.errors import x", "nothing else"),
        ("core/issues.py", "from .. import repairs", "a platform"),
        ("stoker/entities/sensor.py", "from ...trigger import x", "a platform"),
        ("families.py", "from .condition import x", "a platform"),
        ("core/flow.py", "import hearth_server", "not installed"),
        ("core/flow.py", "from harness.clock import Clock", "not installed"),
        ("hearth_server/a.py", "import custom_components.hearth", "of the integration"),
        ("hearth_server/a.py", "from simulators import base", "of simulators"),
        ("benchmarks/a.py", "from tests.clock import Clock", "of tests"),
        ("harness/a.py", "import tests", "of tests"),
        ("harness/a.py", "from benchmarks import report", "of benchmarks"),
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
        ("core/entity.py", "from ..protocols.errors import HearthError"),
        ("stoker/__init__.py", "from . import sensor"),
        ("stoker/sensor.py", "from homeassistant.components import sensor"),
        ("stoker/sensor.py", "from ..core.entity import HearthEntity"),
        ("stoker/sensor.py", "from ..protocols.stoker import client"),
        ("stoker/sensor.py", "from ..control import cook"),
        ("protocols/stoker/client.py", "from ..errors import HearthError"),
        ("repairs.py", "from .core import issues"),
        ("core/entity.py", "from ..const import DOMAIN"),
        ("core/entities/sensor.py", "from ..entity import HearthEntity"),
        ("stoker/entities/sensor.py", "from ...core.entities import sensor"),
        ("benchmarks/a.py", "import harness, simulators, custom_components.hearth"),
        ("harness/a.py", "import simulators, custom_components.hearth"),
        ("demo/a.py", "import simulators, hearth_server"),
        ("simulators/scene.py", "from . import coheat, stoker"),
    ],
)
def test_right_import(check, name, text):
    assert check(name, text) == []


@pytest.mark.parametrize("package", [*PACKAGES, f"{HEARTH}/core"])
@pytest.mark.parametrize(
    "back",
    [
        "from . import a",
        "from .a import A",
        "from .a import *",
        "import {package}.a as owner",
        "if TYPE_CHECKING:\n from .a import A",
        "def f():\n from .a import A",
    ],
)
def test_circle(check_files, package, back):
    back = back.format(package=package.replace("/", "."))
    (circle,) = check_files(
        {f"{package}/a.py": "from .b import B", f"{package}/b.py": back}
    )
    assert f"{package}/a.py:1" in circle
    assert f"{package}/b.py:" in circle


def test_circle_is_printed_in_order(check_files):
    (circle,) = check_files(
        {
            "demo/a.py": "import demo.b, demo.bystander",
            "demo/b.py": "\nfrom script.c import C",
            "demo/bystander.py": "",
            "script/c.py": "from demo import a",
        }
    )
    assert circle.splitlines() == [
        "A circle of imports:",
        "  demo/a.py:1: imports demo.b",
        "  demo/b.py:2: imports script.c",
        "  script/c.py:1: imports demo.a",
    ]


def test_each_circle_is_printed(check_files):
    files = {f"demo/{a}.py": f"from . import {b}" for a, b in ("ab", "ba", "cd", "dc")}
    assert len(check_files(files)) == 2


@pytest.mark.parametrize(
    ("child", "circles"),
    [
        ("from . import b", 0),
        ("from .b import B", 0),
        ("import demo.b", 0),
        ("from . import B", 1),
        ("from demo import B", 1),
        ("import demo", 1),
    ],
)
def test_package_that_exports_its_children(check_files, child, circles):
    files = {
        "demo/__init__.py": "from .a import A\nfrom .b import B",
        "demo/a.py": child,
        "demo/b.py": "",
    }
    assert len(check_files(files)) == circles


def test_circle_through_a_package_on_the_way(check_files):
    (circle,) = check_files(
        {
            "demo/a.py": "from .inner.b import B",
            "demo/inner/__init__.py": "from ..a import A",
            "demo/inner/b.py": "",
        }
    )
    assert "demo/inner/__init__.py:1: imports demo.a" in circle
