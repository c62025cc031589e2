"""The dashboard's files are served, and its cards are told of the alerts that stand."""

import asyncio
import re
import shutil
from urllib.parse import urljoin

import pytest
from homeassistant.components.frontend import DATA_EXTRA_MODULE_URL
from homeassistant.config_entries import ConfigEntryState
from homeassistant.setup import async_setup_component

from custom_components.hearth.core import dashboard
from harness.clock import MINUTE
from harness.user import act, add_stoker, device_of, reload, until

IMPORT = re.compile(r'^(?:import|\}).* from "(.+)";$', re.MULTILINE)


def modules(hass):
    return hass.data[DATA_EXTRA_MODULE_URL].urls


async def test_every_module_is_served_from_one_versioned_folder(
    hass, hass_client_no_auth
):
    assert await async_setup_component(hass, "frontend", {})
    assert await async_setup_component(hass, "hearth", {})
    client = await hass_client_no_auth()
    (first,) = found = list(modules(hass))
    assert re.fullmatch(r"/hearth_static/[0-9a-f]{12}/hearth\.js", first)

    for url in found:
        response = await client.get(url)
        assert (response.status, response.content_type) == (200, "text/javascript")
        assert "max-age" in response.headers["Cache-Control"]
        imports = {urljoin(url, path) for path in IMPORT.findall(await response.text())}
        found.extend(imports.difference(found))

    files = {
        str(f.relative_to(dashboard.FOLDER)) for f in dashboard.FOLDER.rglob("*.js")
    }
    folder = first.removesuffix("hearth.js")
    assert {url.removeprefix(folder) for url in found} == files - {"lib/types.js"}


async def test_a_change_to_an_imported_module_changes_the_address(
    hass, tmp_path, monkeypatch
):
    assert await async_setup_component(hass, "frontend", {})
    assert await async_setup_component(hass, "hearth", {})
    copy = shutil.copytree(dashboard.FOLDER, tmp_path / "frontend")
    monkeypatch.setattr(dashboard, "FOLDER", copy)

    await dashboard.async_setup_dashboard(hass)
    assert len(modules(hass)) == 1
    (copy / "cook" / "graph.js").write_text("// The next release.")
    await dashboard.async_setup_dashboard(hass)
    assert len(modules(hass)) == 2


@pytest.mark.parametrize("web_server", [True, False])
async def test_hearth_loads_without_the_frontend(hass, stoker, web_server):
    if not web_server:
        hass.config.components.add("usb")  # Which would bring the web server.
    entry = await add_stoker(hass, stoker)
    assert entry.state is ConfigEntryState.LOADED
    assert ("http" in hass.config.components) is web_server
    assert DATA_EXTRA_MODULE_URL not in hass.data


@pytest.fixture
async def entry(hass, stoker):
    stoker.pit.pinned = 107
    return await add_stoker(hass, stoker)


@pytest.fixture
async def subscribe(hass, entry, hass_ws_client, hass_read_only_access_token):
    """Subscribe as a user who is no administrator, and gather what is sent."""
    readers = []

    async def subscribe():
        client = await hass_ws_client(hass, hass_read_only_access_token)
        await client.send_json({"id": 1, "type": "hearth/subscribe_alerts"})
        assert (await client.receive_json())["success"]
        sent = []

        async def read():
            async for message in client:
                if (answer := message.json())["type"] != "event":
                    continue
                sent.append(answer["event"]["alerts"])

        readers.append(asyncio.create_task(read()))
        await until(lambda: sent, 1)
        return client, sent

    yield subscribe
    for reader in readers:
        reader.cancel()


async def test_cards_follow_trouble_from_beginning_to_end(
    hass, entry, stoker, subscribe
):
    def trouble():
        return [a for a in sent[-1][entry.entry_id] if a["kind"] != "pit_ready"]

    _, sent = await subscribe()
    assert sent == [{entry.entry_id: []}]

    stoker.pit.pinned = 200
    await until(trouble, 15 * MINUTE)
    (alert,) = trouble()
    assert (alert["kind"], alert["acknowledged"]) == ("too_hot", False)
    assert alert["device_id"] == device_of(hass, "climate.pit").id
    assert alert["message"].startswith("Pit is too hot: 200 °C")

    count = len(sent)
    await asyncio.sleep(MINUTE)
    assert len(sent) == count
    stoker.pit.pinned = 205
    await until(lambda: "205 °C" in trouble()[0]["message"], MINUTE)

    await act(hass, "button.stoker_acknowledge", "press")
    await until(lambda: trouble()[0]["acknowledged"], 1)
    await reload(hass, entry)
    await asyncio.sleep(1)
    assert {} in sent  # While it was not running.
    assert [(a["began"], a["acknowledged"]) for a in trouble()] == [
        (alert["began"], True)
    ]
    assert (await subscribe())[1] == [sent[-1]]

    stoker.pit.pinned = 107
    await until(lambda: not trouble(), 15 * MINUTE)


async def test_a_card_that_has_gone_is_told_nothing(hass, entry, subscribe):
    client, sent = await subscribe()
    await client.send_json({"id": 2, "type": "unsubscribe_events", "subscription": 1})
    await asyncio.sleep(1)
    await reload(hass, entry)
    await asyncio.sleep(1)
    assert len(sent) == 1
