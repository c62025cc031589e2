"""The HomeController server and its strips."""

import asyncio
import hashlib
import ssl

import aiohttp
import pytest

from simulators.faults import Fault
from simulators.homecontroller import Ack, Length, Offline, Server
from tests.simulators.common import (
    BLACK,
    COLOR,
    DEVICE,
    GET_COLOR,
    GET_PROGRAM,
    RAVE,
    SET_COLOR,
    START_RAVE,
    STOP,
    TOKEN,
    WELCOME,
    hello,
    with_strip,
)


@pytest.fixture
def join(dial):
    async def connect(server, **options):
        wire = await dial(server.port, **options)
        assert await wire.ask(hello()) == WELCOME
        return wire

    return connect


@pytest.mark.parametrize(
    ("dialect", "head", "reply"),
    [
        ({"length": Length.BODY}, "00000042 00000000 0003", "00000001 00000001 00"),
        (
            {"length": Length.ID_AND_BODY},
            "00000046 00000000 0003",
            "00000005 00000001 00",
        ),
        ({"byte_order": "little"}, "4A000000 00000000 0300", "09000000 01000000 00"),
        ({"length": Length.BODY}, "0000004A 00000000 0003", ""),
    ],
)
async def test_lengths(dial, dialect, head, reply):
    async with with_strip(**dialect) as server:
        wire = await dial(server.port)
        assert await wire.ask(hello(head=head), 10) == bytes.fromhex(reply)
        assert not wire.ended


@pytest.mark.parametrize(
    ("sent", "reply"),
    [
        (hello(token="t" * 32), WELCOME[:-1] + b"\1"),
        (hello(device="d" * 32), WELCOME[:-1] + b"\2"),
        (hello(head="0000004A 00000000 0002"), b""),
        (b"GET ", b""),
    ],
)
async def test_refusals(dial, sent, reply):
    async with with_strip() as server:
        wire = await dial(server.port)
        assert (await wire.ask(sent), wire.ended) == (reply, True)


@pytest.mark.parametrize(
    ("dialect", "reply"),
    [
        ({}, BLACK.hex()),
        ({"ack": Ack.EMPTY}, "00000008 00000003" + BLACK.hex()),
        ({"ack": Ack.STATUS}, "00000009 00000003 00" + BLACK.hex()),
        ({"prefixed": True}, "00000011 00000003 00000001 0000 000000"),
    ],
)
async def test_set_then_get_sees_the_fade_begin(join, dialect, reply):
    async with with_strip(**dialect) as server:
        wire = await join(server)
        assert await wire.ask(SET_COLOR + GET_COLOR) == bytes.fromhex(reply)
        assert server.strips[0].output == (10, 20, 30)


async def test_program_gives_frames_and_is_slow_to_stop(join):
    async with with_strip() as server:
        wire = await join(server)
        assert await wire.ask(START_RAVE + GET_PROGRAM) == RAVE
        frames = {await wire.ask(GET_COLOR) for _ in range(10)}
        assert frames > {BLACK}
        assert await wire.ask(STOP + GET_COLOR, 1.1) == b""
        assert await wire.ask(seconds=0.2) == BLACK


@pytest.mark.parametrize(
    ("offline", "verdict", "reply", "ended"),
    [
        (Offline.REFUSE, 2, b"", True),
        (Offline.BYTE, 0, RAVE[:-1] + b"\xff", False),
        (Offline.CLOSE, 0, b"", True),
        (Offline.SILENCE, 0, b"", False),
    ],
)
async def test_offline_strip(join, dial, offline, verdict, reply, ended):
    async with with_strip(offline=offline) as server:
        wire = await join(server)
        await server.strips[0].stop()
        assert (await (await dial(server.port)).ask(hello()))[-1] == verdict
        assert (await wire.ask(GET_COLOR), wire.ended) == (reply, ended)
        await server.strips[0].start()
        assert await (await join(server)).ask(GET_COLOR) == BLACK


async def test_echo(dial):
    async with with_strip(echo=True) as server:
        assert await (await dial(server.port)).ask(hello()) == hello()


@pytest.mark.parametrize("hangs_up", [True, False])
async def test_outside_device_returns_among_clients(join, hangs_up):
    async with Server(tokens=[TOKEN], devices={DEVICE: None}) as server:
        old, idle, client = [await join(server) for _ in range(3)]
        await client.ask(GET_COLOR)
        assert await old.ask(BLACK) == GET_COLOR
        assert await client.ask() == BLACK
        if hangs_up:
            await old.close()
        else:
            await client.ask(GET_COLOR, 11)
        new = await join(server)
        await client.ask(GET_COLOR)
        assert await new.ask(COLOR) == GET_COLOR
        assert (await client.ask(), await idle.ask()) == (COLOR, b"")


@pytest.mark.parametrize("transport", ["tcp", "tls", "websocket"])
async def test_strip_returns_after_a_reboot(transport):
    async with with_strip(transport) as server:
        server.reboot()
        await asyncio.sleep(1)
        assert not server.strips[0].connected
        await asyncio.sleep(15)
        assert (server.strips[0].connected, server.connections) == (True, 0)


async def test_replaced_certificate(join):
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    tls.check_hostname, tls.verify_mode = False, ssl.CERT_NONE
    async with with_strip("tls", offline=Offline.SILENCE) as server:
        before = server.certificate.fingerprint
        await server.replace_certificate()
        wire = await join(server, ssl=tls)
        served = wire.writer.get_extra_info("ssl_object").getpeercert(True)
        assert before != hashlib.sha256(served).hexdigest()
        assert server.certificate.fingerprint == hashlib.sha256(served).hexdigest()


async def test_login_lasts_until_a_restart():
    async with with_strip("websocket") as server, aiohttp.ClientSession() as session:
        url = f"https://127.0.0.1:{server.port}"

        async def login(password):
            fields = {"username": "ann", "password": password}
            async with session.post(f"{url}/login", json=fields, ssl=False) as reply:
                return reply.status, await reply.json()

        assert await login("wrong") == (400, {"success": False})
        token = (await login("secret"))[1]["token"]
        async with session.ws_connect(f"{url}/any", ssl=False) as websocket:
            await websocket.send_bytes(hello(token))
            assert await websocket.receive_bytes() == WELCOME
            server.faults.once(Fault.DOUBLED)
            await websocket.send_bytes(GET_COLOR)
            assert [await websocket.receive_bytes() for _ in range(2)] == [BLACK] * 2
            server.faults.once(Fault.RESET)
            await websocket.send_bytes(GET_COLOR)
            assert (await websocket.receive()).type is not aiohttp.WSMsgType.BINARY
        await server.stop()
        await server.start()
        async with session.ws_connect(url, ssl=False) as websocket:
            await websocket.send_bytes(hello(token))
            assert await websocket.receive_bytes() == WELCOME[:-1] + b"\1"
            assert (await websocket.receive()).type is aiohttp.WSMsgType.CLOSE
