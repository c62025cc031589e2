"""One strip is added once, whatever the way to its server."""

import asyncio
import ssl
from contextlib import suppress

import pytest

from harness.user import (
    add_server,
    created,
    error_of,
    repairs,
    server_address,
    start_reconfigure,
    start_subentry_flow,
    submit,
    until,
)
from simulators.homecontroller import Certificate
from tests.homecontroller.common import NEW_KEY, give_address
from tests.test_repairs import answer, start_fix


async def pipe(reader, writer):
    with suppress(ConnectionError, ssl.SSLError):
        while data := await reader.read(4096):
            writer.write(data)
    writer.transport.abort()


@pytest.fixture(params=["name", "port", "transport"])
async def alias(request, server):
    """Return what to change in the form to reach the same server another way."""

    async def forward(reader, writer):
        far_reader, far_writer = await asyncio.open_connection(server.host, server.port)
        await asyncio.gather(pipe(reader, far_writer), pipe(far_reader, writer))

    if request.param == "name":
        yield {"host": "localhost"}
        return
    tls = Certificate.self_signed().context if request.param == "transport" else None
    proxy = await asyncio.start_server(forward, server.host, ssl=tls)
    port = proxy.sockets[0].getsockname()[1]
    yield {"port": port, "transport": "tls" if tls else "tcp"}
    proxy.close()
    proxy.abort_clients()
    await asyncio.sleep(0.1)


async def trusted(hass, form):
    asked = form.get("step_id") == "homecontroller_certificate"
    return await submit(hass, form, {}) if asked else form


async def add_by_alias(hass, server, alias, strip):
    form = await trusted(hass, await give_address(hass, server, **alias))
    login = {"token": server.token, "device_id": strip.device_id, "name": "Shelf"}
    return await submit(hass, form, login)


async def test_first_flow(hass, server, strip, alias):
    result = await add_by_alias(hass, server, alias, strip)
    assert (result["reason"], strip.speed) == ("already_configured", 100)
    assert strip.write_count == (0 if "host" in alias else 2)


async def test_strip_flow_and_repair(hass, server, strip, alias):
    await (shelf := server.add_strip()).start()
    second = created(await add_by_alias(hass, server, alias, shelf))
    for subentry in (None, *second.subentries.values()):
        form = await start_subentry_flow(hass, second, "strip", subentry)
        result = await submit(hass, form, {"device_id": strip.device_id, "name": "X"})
        assert result["reason"] == "already_configured"
    await shelf.reboot(NEW_KEY)
    await until(lambda: repairs(hass), within=60)
    form = await answer(hass, await start_fix(hass), device_id=strip.device_id)
    assert error_of(form) == "device_id_taken"


async def test_reconfigure(hass, server, strip, serve, alias):
    second = await add_server(hass, await serve(), "Shelf")
    form = await start_reconfigure(hass, second)
    form = await trusted(
        hass, await submit(hass, form, server_address(server, **alias))
    )
    assert (await submit(hass, form, {}))["reason"] == "already_configured"


async def test_entry_can_move_to_another_name(hass, server, entry, alias):
    form = await start_reconfigure(hass, entry)
    form = await trusted(
        hass, await submit(hass, form, server_address(server, **alias))
    )
    assert (await submit(hass, form, {}))["reason"] == "reconfigure_successful"


@pytest.mark.parametrize("speeds", [(100, 100), (400, 400), (100, 200)])
async def test_other_server_with_the_same_id_is_accepted(hass, strip, serve, speeds):
    other = await serve()
    strip.speed, other.strips[0].speed = speeds
    assert other.strips[0].device_id == strip.device_id
    await add_server(hass, other, "Shelf")
    assert (strip.speed, other.strips[0].speed) == speeds


async def test_server_that_has_moved_is_not_added_again(hass, server, entry, serve):
    moved = await serve()
    await server.stop()
    result = await add_by_alias(hass, moved, {}, moved.strips[0])
    assert result["reason"] == "already_configured"
