"""Run `test_NAME.py` on each different copy of `NAME.yaml`, released or shipped."""

import shutil

import pytest
from homeassistant.setup import async_setup_component

from harness.user import (
    act,
    state,
)
from tests.blueprints.common import RELEASED, SHIPPED


def pytest_generate_tests(metafunc):
    if "use" not in metafunc.fixturenames:
        return
    name = metafunc.definition.path.stem.removeprefix("test_") + ".yaml"
    copies = {}
    for label, path in (("released", RELEASED / name), ("shipped", SHIPPED / name)):
        if path.exists():
            copies.setdefault(path.read_bytes(), pytest.param(path, id=label))
    assert copies, f"there is no {name}"
    metafunc.parametrize("blueprint_file", list(copies.values()))


@pytest.fixture
def hass_config_dir(tmp_path, blueprint_file):
    folder = tmp_path / "blueprints" / "automation" / "hearth"
    folder.mkdir(parents=True)
    shutil.copy(blueprint_file, folder)
    return str(tmp_path)


@pytest.fixture
async def use(hass, caplog, blueprint_file):
    """Give a function that makes an automation from the blueprint."""

    async def use(**inputs):
        blueprint = {"path": f"hearth/{blueprint_file.name}", "input": inputs}
        config = {"automation": {"alias": "test", "use_blueprint": blueprint}}
        assert await async_setup_component(hass, "automation", config)
        await hass.async_block_till_done()
        assert state(hass, "automation.test") == "on"

    yield use
    await act(hass, "automation.test", "turn_off")
    assert "Error" not in "".join(
        r.message for r in caplog.get_records("call") if "automation" in r.name
    )
