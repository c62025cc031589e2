"""Alerts reach the phone, the event entity and the notifications, each exactly once."""

import asyncio

import pytest
from homeassistant.components import persistent_notification
from homeassistant.const import EVENT_HOMEASSISTANT_STARTED
from homeassistant.core import CoreState
from homeassistant.helpers import entity_registry as er
from homeassistant.util.unit_system import US_CUSTOMARY_SYSTEM

from harness.alerts import AlertLog, add_phone, notifications
from harness.clock import HOUR, MINUTE
from harness.user import (
    act,
    add_hub,
    add_stoker,
    log_lines,
    reload,
    repairs,
    set_options,
    state,
    store_key,
    until,
)
from simulators.faults import Fault
from tests.stoker.common import crash, run_blower

ALERT = "event.stoker_alert"


@pytest.fixture
async def phone(hass):
    return await add_phone(hass)


@pytest.fixture
async def entry(hass, stoker, phone, all_entities):
    stoker.pit.pinned = 107
    entry = await add_stoker(hass, stoker)
    await set_options(hass, entry, notify=["notify.phone"], manual_minutes=1)
    return entry


@pytest.fixture
async def log(hass, entry):
    return AlertLog(hass)


async def forget_manual_mode(hass):
    await run_blower(hass)
    await asyncio.sleep(62)


async def lose_the_stoker_in_manual_mode(hass, stoker):
    await act(hass, "climate.pit", "turn_off")  # Or its going would be trouble too.
    await act(hass, "switch.stoker_manual_mode", "turn_on")
    stoker.faults.hold(Fault.REFUSED)
    await asyncio.sleep(10)


async def test_told_in_three_ways_and_withdrawn(hass, phone, log):
    await forget_manual_mode(hass)
    assert log.kinds == ["manual_mode_ended"]
    assert phone.messages == log.messages == list(notifications(hass).values())
    assert log.messages[0].startswith("Manual mode on Stoker reached its time limit.")
    await run_blower(hass)
    assert notifications(hass) == {}
    await asyncio.sleep(62)
    assert len(phone.messages) == len(log.kinds) == 2


async def test_figures_are_in_the_users_unit(hass, stoker, phone, entry):
    hass.config.units = US_CUSTOMARY_SYSTEM
    await run_blower(hass)
    stoker.pit.pinned = 135
    await until(lambda: phone.messages, within=30)
    assert "by 45 °F" in phone.messages[0]


async def test_names_stay_text(hass, phone, entry):
    name = "[{x}](y) {{ 1 + 1 }} <b>"
    hass.config_entries.async_update_entry(entry, title=name)
    await forget_manual_mode(hass)
    assert name in phone.messages[0]
    (shown,) = notifications(hass).values()
    assert r"\[{x}\]\(y\) {{ 1 + 1 }} \<b\>" in shown


async def test_power_cut_repeats_nothing(hass, stoker, phone, entry, log, hass_storage):
    await forget_manual_mode(hass)
    await crash(hass, hass_storage, entry, stoker)
    persistent_notification.async_dismiss_all(hass)  # A restart loses them.
    await reload(hass, entry)
    await asyncio.sleep(20 * MINUTE)
    assert len(phone.messages) == len(log.kinds) == len(notifications(hass)) == 1


async def test_dismissed_notification_stays_away(hass, entry):
    await forget_manual_mode(hass)
    persistent_notification.async_dismiss_all(hass)
    await reload(hass, entry)
    assert notifications(hass) == {}


@pytest.mark.parametrize("trouble", ["failing", "hanging", "unavailable"])
async def test_failed_send_is_tried_again(hass, phone, entry, caplog, trouble):
    other = await add_phone(hass, "other")
    await set_options(
        hass, entry, notify=["notify.phone", "notify.other"], manual_minutes=1
    )
    phone.failing, phone.delay_s = trouble == "failing", HOUR * (trouble == "hanging")
    phone.set_available(trouble != "unavailable")
    await forget_manual_mode(hass)
    assert (len(phone.messages), len(other.messages)) == (0, 1)
    await asyncio.sleep(5 * MINUTE)
    assert sum("notify.phone" in line for line in log_lines(caplog)) <= 1
    await reload(hass, entry)
    phone.failing, phone.delay_s = False, 0
    phone.set_available(True)
    await asyncio.sleep(2 * MINUTE)
    assert (len(phone.messages), len(other.messages)) == (1, 1)


async def test_phone_chosen_in_place_of_a_dead_one_is_told(hass, phone, entry):
    phone.failing = True
    await forget_manual_mode(hass)
    other = await add_phone(hass, "other")
    await set_options(hass, entry, notify=["notify.other"])
    await until(lambda: other.messages, within=1)


async def test_event_of_a_shutdown_waits_for_the_automations(hass, phone, entry, log):
    await run_blower(hass)
    await hass.config_entries.async_unload(entry.entry_id)
    assert (len(phone.messages), log.kinds) == (1, [])
    hass.set_state(CoreState.starting)
    await reload(hass, entry)
    await asyncio.sleep(MINUTE)
    assert log.kinds == []
    hass.set_state(CoreState.running)
    hass.bus.async_fire(EVENT_HOMEASSISTANT_STARTED)
    await asyncio.sleep(5)
    assert (len(phone.messages), log.kinds) == (1, ["manual_mode_ended"])


async def test_trouble_is_repeated_for_an_hour(hass, stoker, phone, entry, log):
    await lose_the_stoker_in_manual_mode(hass, stoker)
    await asyncio.sleep(25 * MINUTE)
    assert len(phone.messages) == 3
    await reload(hass, entry)
    await asyncio.sleep(HOUR)
    assert (len(phone.messages), len(log.kinds)) == (7, 1)
    assert state(hass, ALERT, "message").startswith("Check the fire.")


async def test_acknowledge_works_while_the_stoker_is_away(hass, stoker, phone, entry):
    await lose_the_stoker_in_manual_mode(hass, stoker)
    await asyncio.sleep(MINUTE)
    await act(hass, "button.stoker_acknowledge", "press")
    await reload(hass, entry)
    await asyncio.sleep(30 * MINUTE)
    assert len(phone.messages) == len(notifications(hass)) == 1


async def test_removal_withdraws_notifications(hass, entry):
    await forget_manual_mode(hass)
    await hass.config_entries.async_remove(entry.entry_id)
    assert notifications(hass) == {}


async def test_removal_leaves_the_warning_about_the_fire(hass, stoker, entry):
    await lose_the_stoker_in_manual_mode(hass, stoker)
    await hass.config_entries.async_remove(entry.entry_id)
    (shown,) = notifications(hass).values()
    assert shown.startswith("Check the fire.")


async def test_phone_is_followed_when_renamed_and_missed_when_gone(hass, phone, entry):
    registry = er.async_get(hass)
    registry.async_update_entity("notify.phone", new_entity_id="notify.mine")
    await asyncio.sleep(5)
    await forget_manual_mode(hass)
    assert (len(phone.messages), repairs(hass)) == (1, [])
    registry.async_remove("notify.mine")
    await asyncio.sleep(1)
    assert repairs(hass) == ["notify_missing"]
    await set_options(hass, entry)
    assert repairs(hass) == []


async def test_damaged_alert_spares_the_rest(hass, entry, hass_storage):
    await forget_manual_mode(hass)
    await hass.config_entries.async_unload(entry.entry_id)
    hass_storage[store_key(entry)]["data"]["alerts"]["active"][0]["key"] = "x"
    await reload(hass, entry)
    assert (repairs(hass), state(hass, "climate.pit")) == (["storage_damaged"], "heat")


async def test_hub_has_the_option_and_the_entity(hass, hub, phone):
    entry = await add_hub(hass, hub)
    await set_options(hass, entry, notify=["notify.phone"])
    assert entry.options["notify"] == ["notify.phone"]
    assert "hub_lost" in state(hass, "event.coheat_hub_alert", "event_types")
