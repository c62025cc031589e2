"""Adding, changing and removing a relay."""

import asyncio

import pytest
from homeassistant.data_entry_flow import InvalidData

from harness.clock import HOUR
from harness.user import (
    add_relay,
    created,
    device_of,
    error_of,
    start_subentry_flow,
    state,
    subentry_named,
    submit,
)
from tests.coheat.common import (
    CLIMATE,
    DEMAND,
    VALVE,
    WINDOW,
    add_rooms,
    do,
    reconfigure,
)


async def try_relay(hass, entry, **form):
    shown = await start_subentry_flow(hass, entry, "relay")
    return await submit(hass, shown, {"name": "Lounge"} | form)


def code_field(form):
    """Return the house code that a form suggests, and those that it offers."""
    schema = form["data_schema"].schema
    key = next(key for key in schema if key == "house_code")
    suggested = (key.description or {}).get("suggested_value")
    return suggested, schema[key].config.get("options")


@pytest.mark.parametrize("code", ["12 34", "12-34", "12,34", "1234"])
async def test_typed_code(hass, entry, code):
    created(await try_relay(hass, entry, house_code=code))
    await asyncio.sleep(10)
    assert state(hass, VALVE) == "100"
    assert device_of(hass, VALVE).serial_number == "12 34"
    assert device_of(hass, VALVE).via_device_id == device_of(hass, DEMAND).id


async def test_mistakes(hass, entry):
    form = await try_relay(hass, entry, house_code="123")
    assert error_of(form) == "invalid_house_code"
    form = await submit(hass, form, {"name": " ", "house_code": "1234"})
    assert error_of(form) == "invalid_title"
    created(await submit(hass, form, {"name": "Lounge", "house_code": "1234"}))
    again = await try_relay(hass, entry, house_code="12-34")
    assert again["reason"] == "already_configured"


async def test_code_is_picked_from_the_new_ones_heard(hass, hub, entry, lounge):
    for code in ((5, 6), (7, 8), (12, 34)):
        hub.radio.stranger(code, alert=True)
        await asyncio.sleep(5)
    hub.radio.stranger((9, 9))  # A neighbour's reply is no press.
    await asyncio.sleep(5)
    form = await start_subentry_flow(hass, entry, "relay")
    assert code_field(form) == (None, ["7 8", "5 6"])
    await asyncio.sleep(HOUR)
    assert code_field(await start_subentry_flow(hass, entry, "relay")) == (None, None)
    assert set(hub.radio.poll_counts) == {(12, 34)}


async def test_only_the_latest_strangers_are_kept(hass, hub, entry):
    for number in range(50):
        hub.radio.stranger((1, number), alert=True)
        await asyncio.sleep(1)
    _, offered = code_field(await start_subentry_flow(hass, entry, "relay"))
    assert offered == [f"1 {number}" for number in range(49, 29, -1)]


async def test_listening_for_a_press(hass, hub, entry, relay):
    listening = await try_relay(hass, entry)
    assert listening["progress_action"] == "listen"
    await asyncio.sleep(100)
    form = await submit(hass, listening)
    assert error_of(form) == "nothing_heard"

    listening = await submit(hass, form, {"name": "Lounge"})
    await hass.config_entries.async_unload(entry.entry_id)
    await asyncio.sleep(3)
    await hass.config_entries.async_setup(entry.entry_id)
    await asyncio.sleep(10)
    relay.press()
    await asyncio.sleep(3)
    form = await submit(hass, listening)
    assert code_field(form)[0] == form["description_placeholders"]["code"] == "12 34"
    assert form["step_id"] == "found"
    assert not hub.radio.polls
    created(await submit(hass, form, {"name": "Lounge", "house_code": "12 34"}))


async def test_hub_must_be_enabled(hass, entry):
    await hass.config_entries.async_unload(entry.entry_id)
    form = await start_subentry_flow(hass, entry, "relay")
    assert form["reason"] == "entry_not_loaded"


async def test_new_house_code_keeps_the_room(hass, hub, entry, lounge):
    await do(hass, CLIMATE, "set_temperature", temperature=23)
    new = hub.add_relay(56, 78, 17)
    new.toggle = True
    subentry = subentry_named(entry, "Lounge")
    done = await reconfigure(hass, entry, subentry, house_code="5678")
    assert done["reason"] == "reconfigure_successful"
    polls = lounge.poll_count
    await asyncio.sleep(60)
    assert (new.wanted_valve, state(hass, CLIMATE, "temperature")) == (100, 23)
    await asyncio.sleep(HOUR)
    assert lounge.poll_count == polls
    assert state(hass, "event.lounge_button") == "unknown"


async def test_other_rooms_are_not_disturbed(hass, hub, entry, lounge):
    opens, polls = hub.opens, lounge.poll_count
    before = hass.states.get(CLIMATE)
    (other,) = await add_rooms(hass, entry, hub, 1, wait=10)
    subentry = subentry_named(entry, "Room 0")
    await reconfigure(hass, entry, subentry, name="Hall", options={})
    await asyncio.sleep(10)
    assert device_of(hass, "climate.room_0").name == "Hall"
    hass.config_entries.async_remove_subentry(entry, subentry.subentry_id)
    await asyncio.sleep(10)
    assert hass.states.get("climate.room_0") is None
    assert (hub.opens, lounge.poll_count) == (opens, polls)
    assert hass.states.get(CLIMATE) is before

    polls = other.poll_count
    await do(hass, CLIMATE, "turn_off")
    await asyncio.sleep(HOUR)
    assert (other.poll_count, state(hass, DEMAND)) == (polls, "off")


async def test_window_cannot_follow_itself(hass, entry):
    subentry = await add_relay(hass, entry, window_contact=True)
    with pytest.raises(InvalidData):
        await reconfigure(hass, entry, subentry, options={"window_entity": WINDOW})
