"""Stored state, in real files: damaged, removed, and written sparingly."""

import asyncio
import json
from pathlib import Path
from unittest.mock import patch

import pytest
from homeassistant.config_entries import ConfigEntryState
from homeassistant.helpers import issue_registry as ir

from harness.user import (
    act,
    add_hub,
    add_relay,
    add_server,
    add_stoker,
    add_strip,
    repairs,
    state,
    store_key,
    until,
)
from tests.resilience.rigs import FAMILIES


@pytest.fixture
def hass_storage():
    """Override the plugin, which keeps storage in memory."""


@pytest.fixture
def hass_config_dir(tmp_path):
    return str(tmp_path)


def file_of(hass, entry):
    return Path(hass.config.path(".storage", store_key(entry)))


def records_of(hass, entry):
    return json.loads(file_of(hass, entry).read_text())["data"]


def each_record(change):
    def damage(text):
        stored = json.loads(text)
        stored["data"] = {key: change(record) for key, record in stored["data"].items()}
        return json.dumps(stored).encode()

    return damage


DAMAGE = {
    "cut short": lambda text: text[: len(text) // 2].encode(),
    "empty": lambda text: b"",
    "zeros": lambda text: bytes(len(text)),
    "not text": lambda text: b"\xff\xfe" * 40,
    "a list": lambda text: b"[1, 2]",
    "no version": lambda text: b'{"data": {}}',
    "records are numbers": each_record(lambda record: 7),
    "values are missing": each_record(lambda record: {}),
    "values are null": each_record(dict.fromkeys),
    "values are text": each_record(lambda record: dict.fromkeys(record, "x")),
}


async def restart_with(hass, entry, damage):
    assert await hass.config_entries.async_unload(entry.entry_id)
    path = file_of(hass, entry)
    path.write_bytes(damaged := damage(path.read_text()))
    assert await hass.config_entries.async_setup(entry.entry_id)
    await asyncio.sleep(20)
    return damaged


def damage_is_reported(hass):
    keys = {issue.translation_key for issue in ir.async_get(hass).issues.values()}
    return bool(keys & {"storage_damaged", "storage_corruption"})


@pytest.mark.parametrize("damage", DAMAGE)
async def test_damaged_file_is_reported_and_heating_goes_on(hass, hub, damage):
    entry = await add_hub(hass, hub)
    await add_relay(hass, entry)
    await act(hass, "climate.lounge", "set_temperature", temperature=5)
    await until(lambda: hub.relays[12, 34].wanted_valve == 0, within=10)

    await restart_with(hass, entry, DAMAGE[damage])
    assert damage_is_reported(hass)
    assert state(hass, "climate.lounge") == "heat"
    assert hub.relays[12, 34].wanted_valve == 100


@pytest.mark.parametrize("damage", DAMAGE)
async def test_damaged_file_does_not_lose_a_blower_left_on(hass, stoker, damage):
    entry = await add_stoker(hass, stoker)

    def crash(text):
        stoker.manual_mode, stoker.blower.held = True, True
        return DAMAGE[damage](text)

    await restart_with(hass, entry, crash)
    assert damage_is_reported(hass)
    assert not stoker.manual_mode
    assert state(hass, "climate.pit") == "heat"


@pytest.mark.parametrize("damage", DAMAGE)
async def test_damaged_file_leaves_a_light_working(hass, server, damage):
    await restart_with(hass, await add_server(hass, server), DAMAGE[damage])
    assert damage_is_reported(hass)
    await act(hass, "light.desk", "turn_on")
    assert server.strips[0].color == (255, 255, 255)


@pytest.mark.parametrize("version", [{"version": 99}, {"minor_version": 99}])
async def test_file_of_a_later_release_is_left_as_it_is(hass, server, version):
    entry = await add_server(hass, server)
    await hass.config_entries.async_unload(entry.entry_id)
    path = file_of(hass, entry)
    path.write_text(future := json.dumps(json.loads(path.read_text()) | version))
    await hass.config_entries.async_setup(entry.entry_id)
    await asyncio.sleep(3600)
    assert entry.state is ConfigEntryState.SETUP_ERROR
    assert "Upgrade Hearth" in entry.reason
    await hass.async_stop(force=True)
    assert (path.read_text(), damage_is_reported(hass)) == (future, False)


@pytest.mark.parametrize("error", [PermissionError(13, "Denied"), OSError(5, "I/O")])
async def test_failed_read_is_tried_again(hass, hub, error):
    entry = await add_hub(hass, hub)
    await add_relay(hass, entry)
    await act(hass, "climate.lounge", "turn_off")
    await asyncio.sleep(10)
    await hass.config_entries.async_unload(entry.entry_id)
    hub.radio.polls.clear()
    with patch("homeassistant.util.json.open", side_effect=error, create=True):
        await hass.config_entries.async_setup(entry.entry_id)
    assert entry.state is ConfigEntryState.SETUP_RETRY
    assert error.strerror in entry.reason
    await asyncio.sleep(30)
    assert (state(hass, "climate.lounge"), damage_is_reported(hass)) == ("off", False)
    assert {poll.valve for poll in hub.radio.polls} == {0}


@pytest.mark.parametrize("damage", ["empty", "a list", "values are null"])
async def test_removing_an_entry_removes_the_report_of_damage(hass, server, damage):
    await restart_with(hass, entry := await add_server(hass, server), DAMAGE[damage])
    assert damage_is_reported(hass)
    await hass.config_entries.async_remove(entry.entry_id)
    assert not damage_is_reported(hass)


@pytest.mark.parametrize("rig", FAMILIES, indirect=True)
async def test_removing_an_entry_removes_its_file(hass, rig):
    await rig.change(60)
    assert file_of(hass, rig.entry).exists()
    await hass.config_entries.async_remove(rig.entry.entry_id)
    await asyncio.sleep(3600)
    assert not file_of(hass, rig.entry).exists()


async def test_removing_a_part_removes_its_record_and_its_repairs(hass, server, hub):
    lights = await add_server(hass, server)
    await (second := server.add_strip()).start()
    strip = await add_strip(hass, lights, second, "Porch")
    await second.reboot("N" * 32)
    heating = await add_hub(hass, hub)
    hub.relays[12, 34].pinned_room = 0
    relay = await add_relay(hass, heating)
    assert repairs(hass) == ["device_id_refused", "no_temperature"]

    for entry, part in ((lights, strip), (heating, relay)):
        assert part.subentry_id in records_of(hass, entry)
        hass.config_entries.async_remove_subentry(entry, part.subentry_id)
        await asyncio.sleep(5)
        assert part.subentry_id not in records_of(hass, entry)
    assert repairs(hass) == []


@pytest.mark.parametrize("rig", FAMILIES, indirect=True)
async def test_steady_stream_of_changes_cannot_put_off_a_write(hass, rig):
    before = records_of(hass, rig.entry)
    for value in range(60, 70):
        await rig.change(value)
        await asyncio.sleep(0.5)
    assert records_of(hass, rig.entry) != before


@pytest.mark.parametrize("rig", FAMILIES, indirect=True)
async def test_left_alone_it_writes_four_times_an_hour_at_most(hass, rig):
    path, versions = file_of(hass, rig.entry), set()
    for _ in range(2 * 60):
        versions.add((path.stat().st_ino, path.stat().st_mtime_ns))
        await asyncio.sleep(60)
    assert len(versions) <= 1 + 2 * 4
