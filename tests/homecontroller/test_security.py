"""Certificates, logins, reauthentication, and keeping secrets."""

import asyncio
import json
import logging
import ssl
from datetime import UTC, datetime
from ipaddress import ip_address
from unittest.mock import patch

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

from custom_components.hearth.diagnostics import async_get_config_entry_diagnostics
from harness.user import (
    add_server,
    add_strip,
    created,
    error_of,
    reload,
    repairs,
    server_address,
    start_reconfigure,
    start_subentry_flow,
    state,
    submit,
    until,
)
from simulators.homecontroller import Certificate, Offline
from tests.homecontroller.common import (
    LIGHT,
    LOGIN,
    NEW_KEY,
    RED,
    give_address,
    next_poll,
    reauth_flows,
    turn_on,
)

WAYS_IN = pytest.mark.parametrize(
    ("transport", "login"),
    [("tls", {}), ("websocket", {}), ("websocket", LOGIN)],
    ids=["tls", "websocket-token", "websocket-login"],
)


def secrets_received(server):
    return server.handshake_count, server.accounts.logins


def fingerprint_in(form):
    shown = form["description_placeholders"]["fingerprint"]
    return shown.replace(":", "").replace("\n", "").lower()


@pytest.fixture
def vouched(tmp_path):
    """Return a function that has a trusted authority certify an address."""
    key, own_key = (ec.generate_private_key(ec.SECP256R1()) for _ in range(2))
    pem = serialization.Encoding.PEM

    def sign(subject, public_key, extension):
        builder = x509.CertificateBuilder(
            issuer_name=x509.Name.from_rfc4514_string("CN=Authority"),
            subject_name=x509.Name.from_rfc4514_string(f"CN={subject}"),
            public_key=public_key,
            serial_number=x509.random_serial_number(),
            not_valid_before=datetime(2020, 1, 1, tzinfo=UTC),
            not_valid_after=datetime(2100, 1, 1, tzinfo=UTC),
        ).add_extension(extension, critical=True)
        return builder.sign(key, hashes.SHA256()).public_bytes(pem)

    def certify(host):
        names = x509.SubjectAlternativeName([x509.IPAddress(ip_address(host))])
        private = own_key.private_bytes(
            pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
        )
        path = tmp_path / "server.pem"
        path.write_bytes(sign("Server", own_key.public_key(), names) + private)
        return Certificate.load(path)

    root = sign("Authority", key.public_key(), x509.BasicConstraints(True, None))
    trust = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    trust.load_verify_locations(cadata=root.decode())
    store = "custom_components.hearth.homecontroller.clients.client_context"
    with patch(store, return_value=trust):
        yield certify


@pytest.mark.parametrize("transport", ["tls", "websocket"])
async def test_certificate_swapped_while_it_is_shown(hass, serve, transport):
    server = await serve(transport)
    form = await give_address(hass, server)
    assert fingerprint_in(form) == server.certificate.fingerprint
    await server.replace_certificate()
    form = await submit(hass, form, {})
    assert (error_of(form), secrets_received(server)) == ("certificate_refused", (0, 0))


@WAYS_IN
async def test_changed_certificate_gets_no_secret(hass, serve, transport, login):
    server = await serve(transport)
    entry = await add_server(hass, server, **login)
    assert entry.data["fingerprint"] == server.certificate.fingerprint
    before = secrets_received(server)
    await server.replace_certificate()
    await next_poll()
    assert (state(hass, LIGHT), repairs(hass)) == (
        "unavailable",
        ["certificate_changed"],
    )
    await reload(hass, entry)  # Forgets a login's token.
    await asyncio.sleep(30)
    assert repairs(hass) == ["certificate_changed"]

    form = await submit(
        hass, await start_reconfigure(hass, entry), server_address(server)
    )
    assert fingerprint_in(form) == server.certificate.fingerprint
    assert secrets_received(server) == before
    await submit(hass, await submit(hass, form, {}), {})
    await turn_on(hass, rgb_color=RED)
    assert (server.strips[0].color, repairs(hass)) == (RED, [])


async def test_pinned_certificate_is_not_asked_about_again(hass, serve):
    server = await serve("tls")
    entry = await add_server(hass, server)
    form = await submit(
        hass, await start_reconfigure(hass, entry), server_address(server)
    )
    assert form["step_id"] == "homecontroller_credentials"
    await submit(hass, form, {})
    assert entry.data["fingerprint"] == server.certificate.fingerprint


@WAYS_IN
async def test_authority_needs_no_pin(hass, serve, vouched, transport, login):
    server = await serve(transport, certificate=vouched("127.0.0.1"))
    form = await give_address(hass, server)
    strip = {"device_id": server.strips[0].device_id, "name": "Desk"}
    entry = created(
        await submit(hass, form, (login or {"token": server.token}) | strip)
    )
    assert (state(hass, LIGHT), "fingerprint" in entry.data) == ("off", False)

    before = secrets_received(server)
    await server.replace_certificate()
    await asyncio.sleep(30)
    assert (repairs(hass), secrets_received(server)) == (
        ["certificate_changed"],
        before,
    )
    server.certificate = vouched("127.0.0.1")
    await until(lambda: state(hass, LIGHT) == "off", within=30)
    assert repairs(hass) == []


@pytest.mark.parametrize("transport", ["tls", "websocket"])
async def test_authority_for_another_host_is_no_proof(hass, serve, vouched, transport):
    server = await serve(transport, certificate=vouched("127.0.0.2"))
    form = await give_address(hass, server)
    assert form["step_id"] == "homecontroller_certificate"


async def test_one_login_for_all_strips_after_a_restart(hass, serve):
    server = await serve("websocket", strips=2)
    entry = await add_server(hass, server, **LOGIN)
    await add_strip(hass, entry, server.strips[1], "Shelf")
    logins = server.accounts.logins
    server.reboot()
    await asyncio.sleep(40)
    await turn_on(hass, rgb_color=RED)
    assert (server.strips[0].color, state(hass, "light.shelf")) == (RED, "off")
    assert (server.accounts.logins, reauth_flows(hass)) == (logins + 1, [])


async def test_refused_password_is_tried_once(hass, serve):
    server = await serve("websocket", strips=2)
    entry = await add_server(hass, server, **LOGIN)
    await add_strip(hass, entry, server.strips[1], "Shelf")
    logins = server.accounts.logins
    server.accounts.users["annabel"] = "changed"
    server.reboot()
    await asyncio.sleep(300)
    assert (server.accounts.logins, state(hass, LIGHT)) == (logins + 1, "unavailable")
    (flow,) = reauth_flows(hass)
    result = await submit(hass, flow, LOGIN | {"password": "changed"})
    assert (result["reason"], state(hass, LIGHT)) == ("reauth_successful", "off")


async def test_refused_token_starts_reauthentication(hass, server, entry):
    server.accounts.tokens[:] = [NEW_KEY]
    server.drop_connections()
    handshakes = server.handshake_count
    await asyncio.sleep(300)
    assert (state(hass, LIGHT), server.handshake_count) == (
        "unavailable",
        handshakes + 1,
    )
    (flow,) = reauth_flows(hass)
    form = await submit(hass, flow, {})
    assert error_of(form) == "bad_token"
    result = await submit(hass, form, {"token": NEW_KEY})
    assert (result["reason"], entry.data["token"]) == ("reauth_successful", NEW_KEY)
    assert (state(hass, LIGHT), reauth_flows(hass)) == ("off", [])


@pytest.mark.parametrize("offline", [Offline.REFUSE, Offline.SILENCE])
async def test_reauthentication_needs_no_strip(hass, serve, offline):
    server = await serve(offline=offline)
    await add_server(hass, server)
    server.accounts.tokens[:] = [NEW_KEY]
    await server.strips[0].stop()
    server.drop_connections()
    await next_poll()
    result = await submit(hass, *reauth_flows(hass), {"token": NEW_KEY})
    assert result["reason"] == "reauth_successful"


async def test_token_refused_for_a_new_strip(hass, server, entry, strip):
    hass.config_entries.async_remove_subentry(entry, next(iter(entry.subentries)))
    server.accounts.tokens[:] = [NEW_KEY]
    form = await start_subentry_flow(hass, entry, "strip")
    form = await submit(hass, form, {"device_id": strip.device_id, "name": "Desk"})
    assert error_of(form) == "bad_token"
    result = await submit(hass, *reauth_flows(hass), {"token": NEW_KEY})
    assert result["reason"] == "reauth_successful"


@WAYS_IN
async def test_no_secret_in_logs_or_diagnostics(hass, serve, caplog, transport, login):
    caplog.set_level(logging.DEBUG)
    caplog.set_level(logging.DEBUG, "custom_components.hearth.protocols")
    # The test plugin's stand-in for storage logs all that is stored.
    caplog.set_level(logging.INFO, "pytest_homeassistant_custom_component")
    caplog.handler.setLevel(logging.DEBUG)
    server = await serve(transport)
    entry = await add_server(hass, server, **login)
    await turn_on(hass, rgb_color=RED)
    secrets = [server.token, *server.accounts.issued, *LOGIN.values()]
    server.accounts.tokens[:], server.accounts.users = [NEW_KEY], {}
    server.reboot()
    await asyncio.sleep(60)

    report = await async_get_config_entry_diagnostics(hass, entry)
    (part,) = report["parts"].values()
    assert part["last_error"] == ("bad_login" if login else "bad_token")
    assert part["state"]["color"] == RED
    assert "Finished fetching HomeController" in caplog.text
    for secret in (*secrets, server.strips[0].device_id):
        assert secret not in caplog.text + json.dumps(report)
    assert server.host not in json.dumps(report)
