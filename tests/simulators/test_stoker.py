"""The simulated Stoker."""

import asyncio
import json

import pytest
from aiohttp.test_utils import unused_port

from simulators.faults import Fault
from simulators.stoker import Command, PortMode, Stoker
from tests.simulators.common import OK, PING

FAILED = bytes.fromhex("44 44 01 00 01 00 00 01")
PIT = "30 1E 62 2A 11 00 00 44"
BLOWER = "05 2A 4D 1C 00 00 00 71"
TARGET_100 = f"08 {PIT} 00 20 03 00 00"
GET = b"GET /stoker.json?version=true HTTP/1.1\r\n\r\n"


def stream(*payloads):
    body = b"".join(
        bytes([0x33, 0x33, serial, 0, len(payload), 0, 0]) + payload
        for serial, payload in enumerate(map(bytes.fromhex, payloads), 1)
    )
    return bytes([0x22, 0x22, len(payloads), 0, len(body), 0, 0]) + body


def post(**fields):
    body = json.dumps({"stoker": {"sensors": [{"id": "440000112A621E30", **fields}]}})
    head = f"POST /stoker.Json_Handler HTTP/1.1\r\nContent-Length: {len(body)}\r\n\r\n"
    return (head + body).encode()


@pytest.fixture
async def wire(stoker, dial):
    return await dial(stoker.port)


@pytest.fixture
def http(stoker, dial):
    async def request(data=GET):
        return await (await dial(stoker.http_port)).ask(data)

    return request


async def test_dump(stoker, wire):
    stoker.food.plugged = False
    stoker.pit.pinned = -1.5
    commands = (
        TARGET_100,
        f"08 {PIT} 01 08 00 00 00",
        f"08 {PIT} 02 10 00 00 00",
        f"07 {PIT} 02",
        f"06 {BLOWER} 02 00 42 00",
        f"0F {BLOWER} 0E 56",
        f"10 {BLOWER} 1E 00",
        "04 01",
        f"0D {BLOWER} 01",
    )
    await wire.ask(stream(*commands))
    assert await wire.ask(stream("05")) == bytes.fromhex(
        f"44 44 01 00 4C 00 00 {PIT} 00 04 00 50 69 74 00 {BLOWER} 02"
        "10 00 00 00  08 00 00 00  20 03 00 00  F4 FF FF FF  01"
        f"{BLOWER} 01 02 00 42 00 {PIT} E4 1E 00 0A 5A"
        "00 00 00 00 00 00 00 00  00"
    )
    assert stoker.buzzing


async def test_dump_beside_a_change_is_stale(stoker, wire):
    stoker.wire_unit = "F"
    assert bytes.fromhex("08 07 00 00") in await wire.ask(stream(TARGET_100, "05"))
    assert stoker.pit.target == pytest.approx(37.78, abs=0.01)


@pytest.mark.parametrize("replies", [True, False])
async def test_reboot_keeps_only_what_was_saved(stoker, wire, dial, replies):
    stoker.reboot_replies = replies
    await wire.ask(stream(TARGET_100, "01", f"09 {PIT} {'00' * 8}", "04 01"))
    assert stoker.pit.blower is None
    assert await wire.ask(stream("00")) == OK * replies
    with pytest.raises(ConnectionRefusedError):
        await dial(stoker.port)
    await asyncio.sleep(stoker.reboot_s)
    assert await (await dial(stoker.port)).ask(PING) == OK
    assert (stoker.pit.target, stoker.pit.blower) == (100, stoker.blower)
    assert (stoker.saves, stoker.manual_mode) == (1, False)


async def test_bad_stream_closes_the_port_for_a_moment(stoker, wire, dial):
    assert await wire.ask(b"GET / HTTP/1.1\r\n") == b""
    assert wire.ended
    with pytest.raises(ConnectionRefusedError):
        await dial(stoker.port)
    await asyncio.sleep(stoker.recovery_s)
    assert await (await dial(stoker.port)).ask(PING) == OK


async def test_one_client_at_a_time(stoker, wire, dial):
    second = await dial(stoker.port)
    assert await second.ask(PING, 5) == b""
    assert second.ended
    assert await wire.ask(PING) == OK


async def test_lock_ends_with_the_connection_but_manual_mode_does_not(
    stoker, wire, http
):
    assert await wire.ask(stream(f"0D {BLOWER} 01")) == FAILED
    await wire.ask(stream("03 00", "04 01", f"0D {BLOWER} 01"))
    assert await http() == b""
    await wire.close()
    await asyncio.sleep(1800)
    assert not stoker.locked
    assert stoker.blower.on
    assert stoker.pit.temperature > 250


async def test_failed_commands(stoker, wire):
    assert (await wire.ask(stream("0A")))[11:] == bytes.fromhex("E2 00 06 02 00")
    stoker.failing, stoker.error_text = {Command.VERSION}, "no"
    assert (await wire.ask(stream("0A")))[7:] == bytes(8) + b"\1"
    stoker.failed_body = False
    assert await wire.ask(stream("0A")) == FAILED
    assert (await wire.ask(stream("0B")))[7:] == b"\7\0\3\0no\0\0"


async def test_ports_move_and_open(stoker, wire, dial, http):
    port = unused_port()
    assert await wire.ask(stream("0E" + port.to_bytes(2, "little").hex())) == OK
    assert stoker.http_port == port
    assert b"200 OK" in await http()
    port = unused_port()
    assert await wire.ask(stream("02" + port.to_bytes(2, "little").hex())) == OK
    assert (await (await dial(port)).ask()).startswith(b"440000112A621E30: ")


async def test_port_modes(stoker, dial):
    stoker.port_mode = PortMode.TEXT
    assert await (await dial(stoker.port)).ask() == b"ok:"
    stoker.port_mode = PortMode.SILENT
    assert await (await dial(stoker.port)).ask(PING, 5) == b""
    stoker.port_mode = PortMode.CLOSED
    with pytest.raises(ConnectionRefusedError):
        await dial(stoker.port)


async def test_json(stoker, http):
    stoker.food.plugged = stoker.blower.plugged = False
    stoker.pit.pinned = 23
    assert b" 200 " in await http(post(ta=250))
    for bad in (post(ta=1, al=9), post(ta="hot"), post(blower="nobody")):
        assert b" 400 " in await http(bad)
    pit = {"id": "440000112A621E30", "name": "Pit", "al": 0, "blower": None}
    assert json.loads((await http()).partition(b"\r\n\r\n")[2])["stoker"] == {
        "sensors": [pit | {"ta": 250, "th": 32, "tl": 32, "tc": 73.4}],
        "blowers": None,
        "version": "2.6.0.226",
    }
    stoker.web.stray_text = 1
    assert b"PID" in await http()


async def test_one_request_at_a_time(stoker, http):
    stoker.faults.once(Fault.LATE)
    assert (await http(), await http(), stoker.web.overlaps) == (b"", b"", 1)


@pytest.mark.parametrize(
    ("fault", "reply", "ended"),
    [
        (Fault.RESET, b"", True),
        (Fault.REBOOT, b"", True),
        (Fault.SILENT, b"", False),
        (Fault.HALF_SENT, OK[:4], False),
        (Fault.DOUBLED, OK + OK, False),
        (Fault.UNASKED, bytes.fromhex("44 44 FE FF 01 00 00 00") + OK, False),
    ],
)
async def test_faults(stoker, wire, fault, reply, ended):
    stoker.faults.once(fault)
    assert (await wire.ask(PING), wire.ended) == (reply, ended)


async def test_late_reply_keeps_its_place(stoker, wire):
    stoker.faults.once(Fault.LATE)
    assert await wire.ask(PING, 29) == b""
    assert await wire.ask(stream(f"0D {BLOWER} 01"), 2) == OK + FAILED


@pytest.mark.parametrize("after", [True, False])
async def test_lost_reply_with_or_without_effect(stoker, wire, after):
    stoker.faults.after_command = after
    stoker.faults.hold(Fault.SILENT)
    assert await wire.ask(stream("04 01")) == b""
    assert stoker.manual_mode == after


async def test_refused_until_cleared(stoker, dial):
    stoker.faults.hold(Fault.REFUSED)
    with pytest.raises(ConnectionRefusedError):
        await dial(stoker.port)
    stoker.faults.clear()
    assert await (await dial(stoker.port)).ask(PING) == OK


async def test_cook_holds_the_pit_and_stalls():
    async with Stoker(pit_c=20, meat_c=5) as stoker:
        meat = []
        for _ in range(14):
            await asyncio.sleep(3600)
            assert stoker.pit.temperature == pytest.approx(107.2, abs=2)
            meat.append(stoker.food.temperature)
        assert sum(65 < celsius < 75 for celsius in meat) >= 3
        assert meat[-1] > 95

        stoker.fire.lid_open = True
        await asyncio.sleep(60)
        assert stoker.pit.temperature < 90
        stoker.fire.lid_open = stoker.fire.has_fuel = False
        await asyncio.sleep(1800)
        assert (stoker.pit.temperature < 50, stoker.blower.duty) == (True, 100)


async def test_temperature_output_has_the_real_lines(stoker):
    stoker.pit.pinned, stoker.food.pinned = 100, -5
    stoker.open_temperature_output(port := unused_port())
    reader, writer = await asyncio.open_connection(stoker.host, port)
    pit, food = [(await reader.readline()).decode().split() for _ in range(2)]
    writer.close()
    assert (food[0], food[8:]) == (f"{stoker.food.id}:", ["-5.0", "23.0"])
    assert pit[8:14] == ["100.0", "212.0", "PID:", "NORM", "tgt:107.2", "error:7.2"]
    keys = [word.partition(":")[0] for word in pit[14:]]
    assert keys == ["drive", "istate", "on", "off", "blwr"]


@pytest.mark.parametrize("field", ["ta{}=hot", "al{}=7", "xx{}=1", "ta{}0=250"])
async def test_a_bad_form_changes_nothing(stoker, http, field):
    body = f"na{stoker.pit.id}=New&{field.format(stoker.pit.id)}"
    head = f"POST /stoker.Post_Handler HTTP/1.1\r\nContent-Length: {len(body)}\r\n\r\n"
    assert b" 400 " in await http((head + body).encode())
    assert stoker.pit.name == "Pit"
