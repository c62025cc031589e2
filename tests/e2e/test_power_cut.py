"""`kill -9` five seconds after a change."""

import asyncio
import json

import pytest

from demo import families
from demo.api import until

pytestmark = pytest.mark.timeout(300)


async def test_nothing_that_was_set_is_lost(home, scene):
    api, stoker = home.api, scene.stoker

    async def shown(entity_id, attribute=None):
        async def live():
            state = (await api.states()).get(entity_id)
            return state if state and state["state"] != "unavailable" else None

        state = await until(entity_id, live)
        return state["attributes"][attribute] if attribute else state["state"]

    def boost_ends():
        store = home.config_dir / ".storage" / f"hearth.{hub_id}"
        records = json.loads(store.read_text())["data"].values()
        return [
            end for r in records if (end := r.get("settings", {}).get("boost_until"))
        ]

    await families.add_stoker(api, stoker)
    await families.add_homecontroller(api, scene.server)
    hub_id = await families.add_coheat(api, scene.hub)
    manual = "switch.stoker_manual_mode"
    for entity_id in (manual, "switch.blower_run"):
        await api.ws(
            "config/entity_registry/update", entity_id=entity_id, disabled_by=None
        )
    # Home Assistant reloads the entry by itself half a minute later.
    await shown(manual)
    await shown("light.kitchen_strip")

    for action, entity_id, data in (
        ("climate.set_temperature", "climate.bedroom", {"temperature": 18.5}),
        ("climate.set_preset_mode", "climate.bedroom", {"preset_mode": "eco"}),
        ("climate.turn_off", "climate.bedroom", {}),
        ("switch.turn_on", "switch.living_room_boost", {}),
        (
            "light.turn_on",
            "light.kitchen_strip",
            {"rgb_color": (0, 255, 64), "brightness": 51},
        ),
        ("light.turn_off", "light.kitchen_strip", {}),
        ("climate.set_temperature", "climate.pit", {"temperature": 130}),
        ("climate.turn_off", "climate.pit", {}),
    ):
        await api.call(action, entity_id=entity_id, **data)
    stoker.pit.pinned = 20
    await api.call("switch.turn_on", entity_id=manual)
    await api.call("switch.turn_on", entity_id="switch.blower_run")
    await asyncio.sleep(5)
    await home.kill()
    assert stoker.manual_mode
    assert stoker.blower.on
    (boost_end,) = boost_ends()

    await home.start()
    assert await shown("climate.pit") == "off"
    assert not stoker.manual_mode
    assert not stoker.blower.on
    notices = await api.ws("persistent_notification/get")
    assert any("manual_mode_interrupted" in n["notification_id"] for n in notices)
    await api.call("climate.turn_on", entity_id="climate.pit")
    assert stoker.pit.target == 130

    assert await shown("light.kitchen_strip") == "off"
    await api.call("light.turn_on", entity_id="light.kitchen_strip")
    assert scene.server.strips[0].color == (0, 51, 13)

    assert await shown("climate.bedroom") == "off"
    assert await shown("climate.bedroom", "preset_mode") == "eco"
    await api.call(
        "climate.set_preset_mode", entity_id="climate.bedroom", preset_mode="none"
    )
    assert await shown("climate.bedroom", "temperature") == 18.5
    assert await shown("switch.living_room_boost") == "on"

    # An orderly shutdown, for its part, ends manual mode before it goes.
    await api.call("switch.turn_on", entity_id=manual)
    await api.call("switch.turn_on", entity_id="switch.blower_run")
    await home.stop()
    assert not stoker.manual_mode
    assert boost_ends() == [boost_end]
