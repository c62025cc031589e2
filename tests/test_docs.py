"""The manual's examples run, and its links lead somewhere."""

import re
from pathlib import Path

import pytest

from harness.clock import PTY_GRACE
from simulators.coheat import Hub

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


@pytest.fixture
def examples():
    names = {}
    page = (ROOT / "docs" / "protocols.md").read_text()
    for code in re.findall(r"```python\n(.*?)```", page, re.DOTALL):
        exec(code, names)
    return names


async def test_stoker_example(examples, stoker):
    await examples["set_pits"](stoker.host, stoker.port, 120)
    assert (stoker.pit.target, stoker.saves) == (120, 1)


async def test_homecontroller_example(examples, server):
    strip = server.strips[0]
    await examples["paint"](
        server.host, server.port, server.token, strip.device_id, (1, 2, 99)
    )
    assert strip.color == (1, 2, 99)


async def test_coheat_example(examples, clock, capsys):
    clock.grace = PTY_GRACE
    hub = Hub("pty")
    relay = hub.add_relay(12, 34, room_c=19.6)
    async with hub:
        await examples["set_valve"](hub.url, "12-34", 40)
    assert relay.wanted_valve == 40
    assert "room_c=19.5" in capsys.readouterr().out


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for path, anchor in re.findall(
        r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()
    ):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]
