"""The three simulators together."""

import asyncio
import os
import ssl
from contextlib import suppress
from itertools import product

import aiohttp
import pytest

from simulators.coheat import Hub
from simulators.faults import Fault
from simulators.scene import default_scene
from simulators.stoker import Stoker
from tests.simulators.common import OK, PING, POLL, WELCOME, hello, with_strip


def open_files():
    return len(os.listdir("/dev/fd"))  # noqa: PTH208


@pytest.mark.parametrize("hub_transport", ["tcp", "pty"])
async def test_stop_leaves_nothing_and_start_returns(dial, hub_transport):
    files, tasks = open_files(), asyncio.all_tasks()
    async with default_scene(hub_transport) as scene:
        stoker, server, hub = scene
        addresses = (stoker.port, stoker.http_port, server.port, hub.url)
        hub.relays[12, 34].press()
        for _ in range(2):
            wires = [await dial(port) for port in addresses[:3]]
            await asyncio.sleep(1)
            assert (stoker.connections, server.connections) == (2, 1)
            for simulator in scene:
                await simulator.stop()
            assert asyncio.all_tasks() == tasks
            timers = asyncio.get_running_loop()._scheduled
            assert all(timer.cancelled() for timer in timers)
            for wire in wires:
                await wire.close()
            assert open_files() == files
            for simulator in scene:
                await simulator.start()
        assert (stoker.port, stoker.http_port, server.port, hub.url) == addresses
        assert all(strip.connected for strip in server.strips)


async def test_an_idle_week_takes_few_timers(clock):
    loop, wakes = asyncio.get_running_loop(), []
    async with default_scene() as scene:
        for number in range(98):
            scene.hub.add_relay(0, number)
        loop._selector.select = lambda wait: wakes.append(wait) or clock.select(wait)
        await asyncio.sleep(7 * 86400)
        assert sum(map(bool, wakes)) < 7 * 86400 / 30
        assert scene.stoker.pit.temperature == pytest.approx(107.2, abs=2)
        assert all(r.room.temperature < 9 for r in scene.hub.relays.values())


@pytest.mark.parametrize("transport", ["tcp", "tls", "websocket"])
async def test_every_fault_passes_without_a_trace(dial, caplog, transport):
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    tls.check_hostname, tls.verify_mode = False, ssl.CERT_NONE

    async def ask(port, data, **options):
        wire = await dial(port, **options)
        reply = await wire.ask(data, 1)
        await wire.close()
        return reply

    async def ask_stoker():
        return await ask(stoker.port, PING) == OK

    async def ask_server():
        if transport != "websocket":
            secure = tls if transport == "tls" else None
            return await ask(server.port, hello(), ssl=secure) == WELCOME
        url = f"wss://127.0.0.1:{server.port}"
        async with session.ws_connect(url, ssl=False) as websocket:
            await websocket.send_bytes(hello())
            return (await websocket.receive(1)).data == WELCOME

    async def ask_hub():
        wire = await dial(int(hub.url.rpartition(":")[2]))
        await wire.ask(seconds=5.5)
        reply = await wire.ask(POLL, 1)
        await wire.close()
        return b"\nOK\r" in reply

    async with (
        Stoker() as stoker,
        with_strip(transport) as server,
        Hub() as hub,
        aiohttp.ClientSession() as session,
    ):
        pairs = ((stoker, ask_stoker), (server, ask_server), (hub, ask_hub))
        for (simulator, works), fault, how in product(pairs, Fault, ("once", "hold")):
            getattr(simulator.faults, how)(fault)
            with suppress(OSError, aiohttp.ClientError):
                await works()
            simulator.faults.clear()
            await asyncio.sleep(60)
            assert simulator.connections == 0, (simulator, fault, how)
            assert await works(), (simulator, fault, how)
    assert not [record for record in caplog.records if record.levelname == "ERROR"]
