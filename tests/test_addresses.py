"""Addresses as people type and paste them."""

import socket

import pytest
import pytest_socket

from harness.user import add_server, created, error_of, start_flow, state, submit
from simulators.homecontroller import Server
from simulators.stoker import Stoker

FORMS = {"stoker": {}, "homecontroller": {"transport": "tcp"}}


@pytest.mark.parametrize(
    ("typed", "binary", "web", "host"),
    [
        ("  127.0.0.1\n", True, True, "127.0.0.1"),
        ("\u200b127.0.0.1\xa0", True, True, "127.0.0.1"),
        ("LocalHost.", True, True, "localhost"),
        ("127.0.0.1/", True, True, "127.0.0.1"),
        ("127.0.0.1:{port}", False, True, "127.0.0.1"),
        ("tcp://127.0.0.1:{port}/", False, True, "127.0.0.1"),
        (
            "HTTP://127.0.0.1:{http_port}/stoker.json?version=true",
            True,
            False,
            "127.0.0.1",
        ),
    ],
)
async def test_stoker_address(hass, stoker, typed, binary, web, host):
    ports = {"port": stoker.port, "http_port": stoker.http_port}
    form = {"host": typed.format(**ports)}
    form |= {
        key: ports[key]
        for key, given in zip(ports, (binary, web), strict=True)
        if given
    }
    entry = created(await submit(hass, await start_flow(hass, "stoker"), form))
    assert entry.data.items() >= {"host": host, **ports}.items()
    assert state(hass, "climate.pit") == "heat"


async def test_server_address_and_secrets_with_line_ends(hass, server):
    form = {"host": f" tcp://127.0.0.1:{server.port}/ ", "transport": "tcp"}
    result = await submit(hass, await start_flow(hass, "homecontroller"), form)
    device_id = server.strips[0].device_id
    login = {
        "token": f"{server.token}\r\n",
        "device_id": f" {device_id}\t",
        "name": " My  desk ",
    }
    entry = created(await submit(hass, result, login))
    assert (entry.data["port"], entry.data["token"]) == (server.port, server.token)
    assert state(hass, "light.my_desk") == "off"


@pytest.mark.parametrize("family", FORMS)
@pytest.mark.parametrize(
    "typed",
    [
        " ",
        "my stoker",
        "127.0.0.1:port",
        "127.0.0.1:99999",
        "127.0.0.1:0",
        "127.0.0.999",
        "127.0.0",
        "http://",
        "me:secret@127.0.0.1",
        "[::1",
        "[@::1]:8@",
        "::1%a b",
        "a..b",
        "x" * 64,
        "a." * 600,
    ],
    ids=lambda typed: typed[:24],
)
async def test_bad_host_is_named_and_kept(hass, family, typed):
    result = await submit(
        hass, await start_flow(hass, family), {"host": typed, **FORMS[family]}
    )
    assert error_of(result) == "invalid_host"
    field = next(key for key in result["data_schema"].schema if key == "host")
    assert field.description["suggested_value"] == typed


@pytest.fixture
def ipv6():
    pytest_socket.socket_allow_hosts(["127.0.0.1", "::1"])
    try:
        socket.create_server(("::1", 0), family=socket.AF_INET6).close()
    except OSError:
        pytest.skip("this machine has no IPv6 loopback")


@pytest.mark.usefixtures("ipv6")
@pytest.mark.parametrize(
    "typed", ["::1", "[::1]", "0:0:0:0:0:0:0:1", "http://[::1]:{}/"]
)
async def test_stoker_on_ipv6(hass, typed):
    async with Stoker("::1") as stoker:
        form = {
            "host": typed.format(stoker.http_port),
            "port": stoker.port,
            "http_port": stoker.http_port,
        }
        entry = created(await submit(hass, await start_flow(hass, "stoker"), form))
        assert entry.data["host"] == "::1"
        assert state(hass, "climate.pit") == "heat"


@pytest.mark.usefixtures("ipv6")
@pytest.mark.parametrize("transport", ["tcp", "tls", "websocket"])
async def test_server_on_ipv6(hass, transport):
    server = Server("::1", transport=transport)
    server.add_strip()
    async with server:
        await add_server(hass, server)
        assert state(hass, "light.desk") == "off"
