"""The cook log: what makes a cook, and what is kept of it."""

import asyncio
import copy

import pytest

from harness.clock import HOUR, MINUTE
from harness.user import act, add_stoker, refused, reload, set_options
from tests.stoker.common import PIT
from tests.stoker.log_steps import call, column, cook_keys, cooks, power, short_cook


@pytest.fixture
async def slow(hass, stoker):
    """Add a cold Stoker that is polled once a minute, so that hours are cheap."""
    stoker.pit.pinned = stoker.food.pinned = 20
    entry = await add_stoker(hass, stoker)
    await set_options(hass, entry, scan_interval=60)
    return entry


async def test_every_minute_is_kept(hass, stoker, any_entry):
    stoker.food.pinned = 60
    await asyncio.sleep(4 * MINUTE)
    await act(hass, PIT, "set_temperature", temperature=250)
    await asyncio.sleep(3 * MINUTE)
    cook = await call(hass, any_entry, "get_cook")
    assert (cook["unit"], cook["running"], cook["end"]) == ("°C", True, None)
    assert cook["minutes"] in (7, 8, 9)
    assert [(s["id"], s["name"], s["role"], s["quantity"]) for s in cook["series"]] == [
        (stoker.pit.id, "Pit", "pit", "temperature"),
        (stoker.pit.id, "Pit", "pit", "target"),
        (stoker.blower.id, "Blower", "blower", "output"),
        (stoker.food.id, "Brisket", "food", "temperature"),
        (stoker.food.id, "Brisket", "food", "target"),
    ]
    assert all(None not in series["values"] for series in cook["series"])
    assert column(cook, "Brisket")[-1] == 60
    targets, air = column(cook, "Pit", "target"), column(cook, "Blower", "output")
    assert (targets[0], targets[-1]) == (107.2, 250)
    assert (air[1] < 60, air[-1]) == (True, 100)


async def test_an_idle_stoker_logs_nothing(hass, hass_storage, stoker, slow):
    await asyncio.sleep(HOUR)
    stoker.food.pinned = 33  # In a hand.
    await asyncio.sleep(20 * MINUTE)
    stoker.pit.pinned = 300  # For one reading, which is checked within seconds.
    for _ in range(2 * MINUTE):
        await asyncio.sleep(1)
        if hass.states.get(PIT).attributes["current_temperature"] == 300:
            break
    else:
        pytest.fail("The wild reading was never taken")
    stoker.pit.pinned = 20
    await asyncio.sleep(HOUR)
    await reload(hass, slow)
    assert (await cooks(hass, slow), cook_keys(hass_storage)) == ([], [])
    with refused("no_cooks"):
        await call(hass, slow, "get_cook")


async def test_a_cook_runs_from_lighting_until_all_is_cold(hass, stoker, slow):
    await asyncio.sleep(HOUR)
    for celsius in range(22, 62, 2):
        stoker.pit.pinned = celsius
        await asyncio.sleep(MINUTE)
    stoker.pit.pinned = 20
    await asyncio.sleep(2 * HOUR)
    cook = await call(hass, slow, "get_cook")
    assert column(cook, "Pit")[:3] == [20, 22, 24]
    assert (cook["running"], cook["minutes"]) == (False, pytest.approx(50, abs=2))


async def test_food_probes_alone_count_from_cold(hass, stoker, slow):
    stoker.pit.plugged = stoker.blower.plugged = False
    for minute in range(25):
        stoker.food.pinned = 5 + minute * 0.4
        await asyncio.sleep(MINUTE)
    cook = await call(hass, slow, "get_cook")
    assert (cook["probes"], cook["running"]) == (["Brisket"], True)
    assert column(cook, "Brisket")[0] <= 6


async def test_cold_smoking_counts(hass, stoker, slow):
    stoker.pit.target = 24
    await asyncio.sleep(HOUR)
    assert [cook["running"] for cook in await cooks(hass, slow)] == [True]


async def test_one_cook_through_trouble_until_the_plug_is_pulled(hass, stoker, slow):
    stoker.pit.pinned = 107
    await asyncio.sleep(10 * MINUTE)
    power(stoker, False)
    await asyncio.sleep(20 * MINUTE)
    await reload(hass, slow)
    await asyncio.sleep(25 * MINUTE)
    power(stoker, True)
    await asyncio.sleep(10 * MINUTE)
    await reload(hass, slow)
    await asyncio.sleep(10 * MINUTE)
    power(stoker, False)
    await asyncio.sleep(31 * MINUTE)
    (first,) = await cooks(hass, slow)
    assert (first["running"], first["minutes"]) == (False, pytest.approx(75, abs=2))
    gap = column(await call(hass, slow, "get_cook"), "Pit").count(None)
    assert gap == pytest.approx(45, abs=2)

    await asyncio.sleep(2 * HOUR)
    power(stoker, True)
    await asyncio.sleep(5 * MINUTE)
    second, older = await cooks(hass, slow)
    assert (second["running"], second["minutes"] < 7) == (True, True)
    assert (older["cook_id"], older["end"]) == (first["cook_id"], first["end"])


async def test_the_slowest_polling_fills_each_minute(hass, stoker, slow):
    stoker.pit.pinned = 107
    await set_options(hass, slow, scan_interval=300)
    await asyncio.sleep(21 * MINUTE)
    values = column(await call(hass, slow, "get_cook"), "Pit")
    assert (set(values), len(values) >= 20) == ({107}, True)


async def test_a_power_cut_loses_little_for_few_writes(
    hass, hass_storage, stoker, slow
):
    stoker.pit.pinned = 107
    await asyncio.sleep(3 * MINUTE)
    (key,) = cook_keys(hass_storage)
    written = set()
    for _ in range(60):
        await asyncio.sleep(MINUTE)
        on_disk = hass_storage[key]["data"]["series"][0]["values"].count(",") + 1
        assert (await cooks(hass, slow))[0]["minutes"] - on_disk <= 15
        written.add(on_disk)
    assert len(written) <= 5

    disk = copy.deepcopy(hass_storage[key])
    await hass.config_entries.async_unload(slow.entry_id)
    hass_storage[key] = disk
    await hass.config_entries.async_setup(slow.entry_id)
    await asyncio.sleep(2 * MINUTE)
    assert [cook["minutes"] >= 63 for cook in await cooks(hass, slow)] == [True]


async def test_a_clock_that_is_set_back_loses_nothing(hass, clock, stoker, slow):
    stoker.pit.pinned = 107
    await asyncio.sleep(10 * MINUTE)
    clock.jump_to(clock.utcnow().replace(year=2020, day=1))
    await reload(hass, slow)
    await asyncio.sleep(5 * MINUTE)
    new, old = await cooks(hass, slow)
    assert (new["start"][:4], new["running"], old["running"]) == ("2020", True, False)


async def test_a_cook_has_a_longest_length(hass, stoker, slow):
    stoker.pit.pinned = 107
    await set_options(hass, slow, scan_interval=300)
    await asyncio.sleep(73 * HOUR)
    lengths = [cook["minutes"] for cook in await cooks(hass, slow)]
    assert lengths == pytest.approx([60, 72 * 60], abs=10)


async def test_the_last_fifty_are_kept(hass, hass_storage, stoker, slow):
    first = await short_cook(hass, stoker, slow)
    (key,) = cook_keys(hass_storage)
    for place in range(1, 50):
        record = copy.deepcopy(hass_storage[key])
        record["data"] |= {"id": f"1-{place}", "number": place + 1}
        hass_storage[key.replace("cook_0", f"cook_{place}")] = record
    await reload(hass, slow)
    last = await short_cook(hass, stoker, slow)
    ids = [cook["cook_id"] for cook in await cooks(hass, slow)]
    assert (len(ids), ids[0], ids[-1]) == (50, last, "1-1")
    assert len(cook_keys(hass_storage)) == 50
    with refused("unknown_cook"):
        await call(hass, slow, "get_cook", cook_id=first)

    await hass.config_entries.async_remove(slow.entry_id)
    await asyncio.sleep(20 * MINUTE)
    assert cook_keys(hass_storage) == []


@pytest.mark.parametrize(
    "spoil",
    [
        lambda file: file.update(version=2),
        lambda file: file.update(minor_version=2),
        lambda file: file.update(data=[1]),
        lambda file: file["data"].update(id='"\r\n'),
        lambda file: file["data"].update(start=10**12),
        lambda file: file["data"].update(start=5),
        lambda file: file["data"]["series"][0].update(values="1,x"),
    ],
)
async def test_a_spoilt_file_is_left_alone(hass, hass_storage, stoker, slow, spoil):
    spoilt = await short_cook(hass, stoker, slow)
    (key,) = cook_keys(hass_storage)
    sound = await short_cook(hass, stoker, slow)
    spoil(hass_storage[key])
    before = copy.deepcopy(hass_storage[key])
    with refused("cook_unreadable"):
        await call(hass, slow, "get_cook", cook_id=spoilt)
    await reload(hass, slow)
    new = await short_cook(hass, stoker, slow)
    assert [cook["cook_id"] for cook in await cooks(hass, slow)] == [new, sound]
    assert hass_storage[key] == before


async def test_deleting(hass, hass_storage, stoker, slow):
    old = await short_cook(hass, stoker, slow)
    stoker.pit.pinned = 107
    await asyncio.sleep(10 * MINUTE)
    running = (await call(hass, slow, "get_cook"))["cook_id"]
    assert (await call(hass, slow, "get_cook", cook_id=f" {old} "))["cook_id"] == old
    for cook_id in (old, running):
        await call(hass, slow, "delete_cook", cook_id=cook_id)
        with refused("unknown_cook"):
            await call(hass, slow, "delete_cook", cook_id=cook_id)
    assert (await cooks(hass, slow), cook_keys(hass_storage)) == ([], [])
    await asyncio.sleep(20 * MINUTE)
    await reload(hass, slow)
    (rest,) = await cooks(hass, slow)
    assert rest["cook_id"] not in (old, running)
