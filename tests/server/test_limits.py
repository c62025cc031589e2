"""The stated limits, and what the log says."""

import asyncio
import logging
import ssl

import aiohttp
import pytest

from tests.server.common import (
    COLOR,
    DEVICE,
    OWN,
    OWN_TOKEN,
    TOKEN,
    USER,
    Device,
    hello,
)

WEB = f'transport = "websocket"\n{OWN}{USER}'


async def log_in(port, **request):
    url = f"https://127.0.0.1:{port}/login"
    async with (
        aiohttp.ClientSession() as session,
        session.post(url, ssl=False, **request) as reply,
    ):
        return reply.status


def ann(password="correct horse"):
    return {"username": "ann", "password": password}


async def test_connections(serve, join, caplog):
    port = await serve(f"{OWN}[limits]\nconnections = 3")
    await join(port, OWN_TOKEN, Device)
    first, second, extra = [await join(port) for _ in range(3)]
    assert (extra.verdict, extra.ended) == (None, True)
    assert "limits.connections" in caplog.text
    assert await first.ask(COLOR)
    await second.close()
    assert await (await join(port)).ask(COLOR)


@pytest.mark.parametrize("limit", ["waiting_handshakes", "connections"])
async def test_idle_connections_keep_no_strip_out(serve, join, limit):
    port = await serve(f"{OWN}[limits]\n{limit} = 4")
    idle = [await join(port, None) for _ in range(10)]
    assert [peer.ended for peer in idle] == [True] * 6 + [False] * 4
    await join(port, OWN_TOKEN, Device)
    assert await (await join(port)).ask(COLOR)


@pytest.mark.parametrize("transport", ["tcp", "tls", "websocket"])
async def test_handshake_has_a_minute(serve, join, transport):
    idle = await join(await serve(f'transport = "{transport}"\n{OWN}'), None)
    await asyncio.sleep(59)
    assert not idle.ended
    await asyncio.sleep(2)
    assert idle.ended


async def test_failed_logins(serve):
    port = await serve(f"{WEB}[limits]\nfailed_logins = 3")
    statuses = [await log_in(port, json=ann("guess")) for _ in range(4)]
    assert [*statuses, await log_in(port, json=ann())] == [400] * 3 + [429] * 2
    await asyncio.sleep(300)
    assert await log_in(port, json=ann()) == 200


async def test_stale_tokens_lock_nobody_out(serve, join, caplog):
    port = await serve(OWN)
    assert {(await join(port, "S" * 32)).verdict for _ in range(30)} == {1}
    assert (await join(port)).verdict == 0
    assert caplog.text.count("unknown token") == 1


@pytest.mark.parametrize(
    ("body", "status"),
    [
        (b"", 400),
        (b"\xff", 400),
        (b"[" * 4000, 400),
        (b'{"username": [], "password": {}}', 400),
        (b'{"username": "ann", "password": "\\ud800"}', 400),
        (b" " * 5000, 413),
    ],
    ids=range(6),
)
async def test_bad_login_requests(serve, body, status):
    assert await log_in(await serve(WEB), data=body) == status


async def test_log_says_who_and_keeps_secrets(serve, join, caplog):
    caplog.set_level(logging.DEBUG)
    port, web_port = await serve(OWN), await serve(WEB)
    await (await join(port, OWN_TOKEN, Device)).close()
    await join(port)
    for token, device in (
        (DEVICE, TOKEN),
        (TOKEN, OWN_TOKEN),
        (TOKEN, "N" * 32),
        (TOKEN, "forged\n".ljust(32)),
    ):
        await join(port, token, device=device)
    await log_in(web_port, json=ann())
    await log_in(web_port, json={"username": "correct horse", "password": "ann"})
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    tls.check_hostname, tls.verify_mode = False, ssl.CERT_NONE
    await join(web_port)
    (await join(web_port, None, ssl=tls)).writer.write(hello() + b"\r\n\r\n")
    await asyncio.sleep(1)
    for line in (
        f"Device {DEVICE} connected from 127.0.0.1",
        f"Device {DEVICE} at 127.0.0.1 has left",
        f"127.0.0.1 connected for device {DEVICE}",
        f"no device has the ID {'N' * 32}",
        "127.0.0.1 logged in as ann",
        "wrong user name or password",
        "another transport",
    ):
        assert line in caplog.text
    for secret in (TOKEN, OWN_TOKEN, "correct horse", "forged"):
        assert secret not in caplog.text


async def test_hundred_strips_and_their_clients_may_come_at_once(serve, join):
    port = await serve(OWN)
    peers = await asyncio.gather(*(join(port, None) for _ in range(200)))
    for peer in peers:
        peer.writer.write(hello())
    await asyncio.sleep(1)
    assert {peer.verdict for peer in peers} == {0}
