"""Adding and reconfiguring a server."""

import asyncio
from itertools import permutations

import pytest
from homeassistant.data_entry_flow import section

from harness.user import (
    add_server,
    created,
    error_of,
    server_address,
    start_flow,
    start_reconfigure,
    state,
    states_of,
    submit,
)
from simulators.faults import Fault
from simulators.homecontroller import Length, Transport
from tests.homecontroller.common import (
    LIGHT,
    LOGIN,
    NEW_KEY,
    RED,
    give_address,
    turn_on,
)


def first_strip(server):
    return {"device_id": server.strips[0].device_id, "name": "Desk"}


async def test_dialect_is_in_a_collapsed_section(hass):
    form = await start_flow(hass, "homecontroller")
    fields = form["data_schema"].schema
    assert list(fields) == ["host", "port", "transport", "dialect"]
    assert isinstance(fields["dialect"], section)
    assert fields["dialect"].options["collapsed"]
    assert list(fields["dialect"].schema.schema) == ["byte_order", "protocol_version"]


@pytest.mark.parametrize(
    ("length", "stored", "seconds"),
    [
        (Length.TOTAL, "packet", 0),
        (Length.ID_AND_BODY, "id_and_body", 2),
        (Length.BODY, "body", 4),
    ],
)
async def test_length_is_found_once_and_without_a_secret(
    hass, serve, length, stored, seconds
):
    server = await serve(length=length)
    began = hass.loop.time()
    form = await give_address(hass, server)
    assert hass.loop.time() - began == pytest.approx(seconds, abs=0.1)
    assert ([h.token for h in server.handshakes], server.bad_packets) == (["0" * 32], 0)
    answer = {"token": f" {server.token}\n", **first_strip(server)}
    entry = created(await submit(hass, form, answer))
    assert entry.data["length"] == stored

    server.handshakes.clear()
    await hass.config_entries.async_reload(entry.entry_id)
    assert [handshake.token for handshake in server.handshakes] == [server.token]


@pytest.mark.parametrize(
    ("fault", "error"),
    [
        (Fault.REFUSED, "cannot_connect"),
        (Fault.SILENT, "no_answer"),
        (Fault.UNASKED, "bad_reply"),
    ],
)
async def test_server_in_trouble_then_well(hass, server, fault, error):
    server.faults.hold(fault)
    form = await give_address(hass, server)
    assert error_of(form) == error
    server.faults.clear()
    form = await submit(hass, form, server_address(server))
    assert form["step_id"] == "homecontroller_login"


@pytest.mark.parametrize("transport", Transport)
async def test_unfinished_server_is_named(hass, serve, transport):
    form = await give_address(hass, await serve(transport, strips=0, echo=True))
    if transport != Transport.TCP:
        form = await submit(hass, form, {})
    assert (form["step_id"], error_of(form)) == ("homecontroller", "echo_server")


@pytest.mark.parametrize(
    ("changes", "error"),
    [
        ({"host": "not a host"}, "invalid_host"),
        ({"host": "wss://127.0.0.1"}, "secure_url_plain_transport"),
        ({"dialect": {"byte_order": "little"}}, "no_answer"),
        ({"dialect": {"protocol_version": 2}}, "no_answer"),
    ],
)
async def test_wrong_settings_are_not_guessed_at(hass, server, changes, error):
    assert error_of(await give_address(hass, server, **changes)) == error
    assert server.handshake_count == 0


@pytest.mark.parametrize(
    ("changes", "error"),
    [
        ({"token": NEW_KEY}, "bad_token"),
        ({"token": "short"}, "malformed_token"),
        ({"token": ""}, "credentials_missing"),
        ({"token": "", "username": "annabel"}, "credentials_missing"),
        (LOGIN | {"password": "wrong"}, "bad_login"),
        (LOGIN | {"password": "x" * 257}, "credentials_too_long"),
        ({"device_id": NEW_KEY}, "bad_device_id"),
        ({"device_id": "é" * 32}, "malformed_device_id"),
        ({"name": " "}, "invalid_title"),
    ],
)
async def test_bad_way_in_then_good(hass, serve, changes, error):
    server = await serve("websocket")
    form = await submit(hass, await give_address(hass, server), {})
    good = {"token": server.token, **first_strip(server)}
    form = await submit(hass, form, good | changes)
    assert error_of(form) == error
    created(await submit(hass, form, good))
    assert state(hass, LIGHT) == "off"


@pytest.mark.parametrize("length", [Length.TOTAL, Length.BODY])
@pytest.mark.parametrize(("spoken", "chosen"), list(permutations(Transport, 2)))
async def test_wrong_transport_names_the_right_one(hass, serve, spoken, chosen, length):
    server = await serve(spoken, length=length)
    form = await give_address(hass, server, transport=chosen.value)
    if form["step_id"] == "homecontroller_certificate":
        form = await submit(hass, form, {})
    assert error_of(form) == f"server_speaks_{spoken}"
    assert {handshake.token for handshake in server.handshakes} == {"0" * 32}
    form = await submit(hass, form, server_address(server))
    assert not form["errors"]


@pytest.mark.parametrize("transport", Transport)
async def test_no_transport_is_named_for_a_closed_port(hass, server, transport):
    server.faults.hold(Fault.REFUSED)
    form = await give_address(hass, server, transport=transport.value)
    assert error_of(form) == "cannot_connect"


async def test_silent_strip_is_told_from_a_silent_server(hass, server):
    server.strips[0].silent = True
    form = await give_address(hass, server)
    assert list(form["data_schema"].schema) == ["token", "device_id", "name"]
    form = await submit(hass, form, {"token": server.token, **first_strip(server)})
    assert error_of(form) == "strip_offline"


async def test_server_is_added_once(hass, server):
    slower = await give_address(hass, server)
    await add_server(hass, server)
    assert (await give_address(hass, server))["reason"] == "already_configured"
    result = await submit(hass, slower, {"token": server.token, **first_strip(server)})
    assert result["reason"] == "already_configured"


async def test_move_to_another_server_keeps_entities_and_token(hass, entry, serve):
    before = states_of(hass, entry)
    other = await serve("tls", length=Length.BODY)
    form = await submit(
        hass, await start_reconfigure(hass, entry), server_address(other)
    )
    form = await submit(hass, form, {})
    assert form["step_id"] == "homecontroller_credentials"
    assert (await submit(hass, form, {}))["reason"] == "reconfigure_successful"
    await asyncio.sleep(1)
    assert states_of(hass, entry) == before
    await turn_on(hass, rgb_color=RED)
    assert other.strips[0].color == RED


async def test_move_off_websocket_needs_a_token(hass, server, serve):
    entry = await add_server(hass, await serve("websocket"), **LOGIN)
    form = await submit(
        hass, await start_reconfigure(hass, entry), server_address(server)
    )
    form = await submit(hass, form, {})
    assert error_of(form) == "credentials_missing"
    await submit(hass, form, {"token": server.token})
    assert entry.data["token"] == server.token
    assert not entry.data.keys() & {"username", "password", "fingerprint"}
