"""Adding and reconfiguring a Stoker."""

import asyncio

import pytest
from homeassistant.config_entries import ConfigEntryState

from harness.user import (
    act,
    add_stoker,
    created,
    error_of,
    start_flow,
    start_reconfigure,
    state,
    states_of,
    stoker_address,
    submit,
)
from simulators.faults import Fault
from simulators.stoker import PortMode, Stoker, WebMode
from tests.stoker.common import MANUAL, PIT, endings, run_blower


async def enter(hass, stoker, **changes):
    form = await start_flow(hass, "stoker")
    return await submit(hass, form, stoker_address(stoker) | changes)


async def reconfigure(hass, entry, stoker):
    return await submit(
        hass, await start_reconfigure(hass, entry), stoker_address(stoker)
    )


@pytest.mark.parametrize(("wire", "unit"), [("C", "celsius"), ("F", "fahrenheit")])
async def test_unit_is_settled_against_the_web_page(hass, stoker, wire, unit):
    stoker.wire_unit = wire
    stoker.web.stray_text = 1
    stoker.faults.once(Fault.RESET)
    entry = created(await enter(hass, stoker))
    assert (entry.data["unit"], entry.data["http_only"]) == (unit, False)
    assert state(hass, PIT, "current_temperature") == pytest.approx(107, abs=1)


@pytest.mark.parametrize(
    ("answer", "shown"), [({}, 212), ({"unit": "fahrenheit"}, 100)]
)
async def test_unit_is_asked_without_a_web_page(hass, stoker, answer, shown):
    stoker.wire_unit, stoker.http_enabled, stoker.pit.pinned = "F", False, 100
    form = await enter(hass, stoker)
    assert form["step_id"] == "stoker_unit"
    rows = form["description_placeholders"]["readings"].splitlines()
    assert rows[0] == "| Pit| 212 °C (414 °F)| 100 °C (212 °F)| "
    created(await submit(hass, form, answer))
    assert state(hass, PIT, "current_temperature") == shown


@pytest.mark.parametrize(
    ("wire", "pit_c", "right", "label"),
    [
        ("C", 106, "celsius", "Pit 106 °C (223 °F), Brisket 55 °C (131 °F)"),
        ("F", 106, "fahrenheit", "Pit 106 °C (223 °F), Brisket 55 °C (131 °F)"),
        ("F", 400, "fahrenheit", "Pit 400 °C (752 °F), Brisket 55 °C (131 °F)"),
    ],
)
async def test_choices_are_labelled_with_readings(
    hass, stoker, wire, pit_c, right, label
):
    stoker.wire_unit, stoker.http_enabled, stoker.pit.pinned = wire, False, pit_c
    (field,) = (await enter(hass, stoker))["data_schema"].schema.values()
    assert "translation_key" not in field.config  # It would replace the labels.
    assert [o["value"] for o in field.config["options"] if o["label"] == label] == [
        right
    ]


@pytest.mark.parametrize(("wire", "unit"), [("C", "celsius"), ("F", "fahrenheit")])
async def test_unit_is_settled_by_a_flare_up_beside_a_faulty_probe(
    hass, stoker, wire, unit
):
    stoker.wire_unit, stoker.pit.pinned, stoker.food.pinned = wire, 400, 1400
    assert created(await enter(hass, stoker)).data["unit"] == unit
    assert state(hass, PIT, "current_temperature") == 400
    assert state(hass, "sensor.brisket_temperature") == "unknown"


@pytest.mark.parametrize(
    ("mode", "page"),
    [(PortMode.CLOSED, None), (PortMode.TEXT, None), (PortMode.TEXT, b"<html>")],
)
async def test_old_firmware_is_told_to_update(hass, stoker, mode, page):
    stoker.port_mode, stoker.web.mode, stoker.web.body = mode, WebMode.HTML, page
    assert error_of(await enter(hass, stoker)) == "old_firmware"


async def test_stoker_with_only_the_form_handler(hass, stoker):
    stoker.port_mode, stoker.web.mode = PortMode.CLOSED, WebMode.FORM
    await add_stoker(hass, stoker)
    await act(hass, PIT, "set_temperature", temperature=120)
    assert stoker.pit.target == pytest.approx(120)


async def test_unit_is_asked_without_probes(hass, stoker):
    stoker.pit.plugged = stoker.food.plugged = False
    form = await enter(hass, stoker)
    assert form["step_id"] == "stoker_unit"
    assert created(await submit(hass, form, {})).data["unit"] == "celsius"


@pytest.mark.parametrize("low", [0, 90])
async def test_web_page_in_celsius_is_not_taken_for_fahrenheit(hass, stoker, low):
    stoker.web.body = (
        f'{{"stoker": {{"sensors": [{{"id": "{stoker.pit.id}", '
        f'"ta": 107, "th": 130, "tl": {low}, "tc": 107}}]}}}}'
    ).encode()
    assert (await enter(hass, stoker))["step_id"] == "stoker_unit"


@pytest.mark.parametrize("mode", [PortMode.TEXT, PortMode.SILENT, PortMode.CLOSED])
async def test_http_only(hass, stoker, mode, all_entities):
    stoker.port_mode, stoker.web.stray_text = mode, 1
    form = await enter(hass, stoker)
    assert form["step_id"] == "stoker_http"
    states = states_of(hass, created(await submit(hass, form, {})))
    assert "unavailable" not in states.values()
    assert {e for e in states if ".pit" not in e and ".brisket" not in e} == {
        "button.stoker_acknowledge",
        "event.stoker_alert",
        "binary_sensor.blower_running",
        "text.blower_name",
        "sensor.stoker_firmware",
    }


@pytest.mark.parametrize(
    ("mode", "body", "error"),
    [
        (PortMode.CLOSED, None, "cannot_connect"),
        (PortMode.SILENT, None, "no_answer"),
        (PortMode.TEXT, None, "bad_reply"),
        (PortMode.CLOSED, b"<html>A router</html>", "bad_reply"),
    ],
)
async def test_errors_can_be_put_right(hass, stoker, mode, body, error):
    stoker.port_mode, stoker.web.body, stoker.http_enabled = mode, body, bool(body)
    form = await enter(hass, stoker)
    assert error_of(form) == error
    stoker.port_mode, stoker.web.body, stoker.http_enabled = PortMode.BINARY, None, True
    created(await submit(hass, form, stoker_address(stoker)))


async def test_port_typed_with_the_host(hass, stoker):
    host = f"http://{stoker.host}:{stoker.http_port}/"
    entry = created(await enter(hass, stoker, host=host, http_port=stoker.port))
    assert stoker_address(stoker).items() <= entry.data.items()


async def test_same_address_twice(hass, stoker, entry):
    assert (await enter(hass, stoker))["reason"] == "already_configured"


async def test_same_stoker_under_another_name(hass, stoker, entry):
    result = await enter(hass, stoker, host="localhost")
    assert result["reason"] == "already_configured"


async def test_two_binary_ports_that_both_answer_are_two_stokers(hass, stoker, entry):
    async with Stoker() as twin:
        created(await enter(hass, twin))
        await act(hass, "climate.pit_2", "set_temperature", temperature=150)
        assert (twin.pit.target, round(stoker.pit.target)) == (150, 107)


async def test_reconfigure_keeps_the_entities(hass, stoker, entry):
    before = states_of(hass, entry).keys()
    await run_blower(hass)
    async with Stoker(wire_unit="F") as moved:
        result = await reconfigure(hass, entry, moved)
        assert result["reason"] == "reconfigure_successful"
        assert not stoker.manual_mode
        assert endings(hass) == ["manual_mode_stopped"]
        await act(hass, PIT, "set_temperature", temperature=120)
        assert (moved.pit.target, stoker.connections) == (120, 0)
        assert states_of(hass, entry).keys() == before


async def test_failed_reconfigure_leaves_the_entry_working(hass, stoker, entry):
    async with Stoker(port_mode=PortMode.CLOSED) as dead:
        dead.http_enabled = False
        result = await reconfigure(hass, entry, dead)
    assert error_of(result) == "cannot_connect"
    assert (entry.state, state(hass, PIT)) == (ConfigEntryState.LOADED, "heat")


async def test_reconfigure_finds_the_binary_port(hass, stoker, all_entities):
    stoker.port_mode = PortMode.CLOSED
    entry = await add_stoker(hass, stoker)
    stoker.port_mode = PortMode.BINARY
    await reconfigure(hass, entry, stoker)
    await asyncio.sleep(1)
    assert state(hass, MANUAL) == "off"


async def test_target_read_in_the_wrong_unit_is_forgotten(hass, stoker):
    stoker.wire_unit, stoker.http_enabled = "F", False
    entry = await add_stoker(hass, stoker)
    assert state(hass, PIT, "temperature") == 225
    await act(hass, PIT, "turn_off")
    await submit(hass, await reconfigure(hass, entry, stoker), {"unit": "fahrenheit"})
    await act(hass, PIT, "turn_on")
    assert stoker.pit.target == pytest.approx(107.2, abs=0.1)

    form = await reconfigure(hass, entry, stoker)
    (field,) = form["data_schema"].schema
    assert field.description == {"suggested_value": "fahrenheit"}
