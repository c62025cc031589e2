"""The simulated COHEAT hub and its relays."""

import asyncio
from pathlib import Path

import pytest
import serial

from harness.clock import PTY_GRACE
from simulators.base import now
from simulators.coheat import Hub, Personality
from simulators.faults import Fault
from tests.simulators.common import POLL

PROMPT = b"\r\n>"


@pytest.fixture
async def hub():
    async with Hub() as hub:
        yield hub


@pytest.fixture
async def relay(hub):
    return hub.add_relay(12, 34, room_c=16)


@pytest.fixture
async def wire(hub, dial):
    return await dial(int(hub.url.rpartition(":")[2]))


async def command(wire, line, seconds=1):
    await wire.reader.readuntil(PROMPT)
    return await wire.ask(line, seconds)


async def poll(wire, valve):
    await wire.ask(b"\n", 0.001)
    await wire.ask(seconds=8)
    return await command(wire, POLL.replace(b"50", b"%d" % valve))


async def test_boot_and_prompt_cycle(wire):
    boot = await wire.ask(seconds=4)
    assert boot.startswith(b"\r\nOpenTRV: board V0.2 REV2 2015/")
    assert b" > " in boot
    assert await wire.ask(seconds=2.5) == PROMPT
    assert await wire.ask(seconds=2) == b"\r\n" + PROMPT


async def test_poll(hub, relay, wire):
    relay.humidity, relay.pinned_pipe, relay.pinned_room = 64, 21.4, 19.7
    relay.light, relay.window_wired = 14, True
    assert await command(wire, POLL) == (
        b"+CC1 ? 12 34 50 2 1 3\r\nOK\r\n=F@23C8\r\n+CC1 * 12 34 32 42 78 14 0 0 0\r\n"
    )
    assert (relay.led[:2], relay.valve) == ((2, 3), 0)
    await asyncio.sleep(120)
    assert (relay.led, relay.valve) == (None, 50)
    await asyncio.sleep(7200)
    assert 18 < relay.room.temperature < relay.room.pipe


@pytest.mark.parametrize(("typed", "valve"), [(b"256", 0), (b"-1", 100)])
async def test_nothing_is_validated(hub, wire, typed, valve):
    assert b"\nOK\r" in await command(wire, POLL.replace(b"50", typed))
    assert hub.radio.polls[-1].valve == valve


@pytest.mark.parametrize(
    ("personality", "answer"),
    [
        (Personality.HUB, b"+\r\nFAILED\r\n"),
        (Personality.NO_CC1, b"+\r\n?"),
        (Personality.RELAY, b"REV9"),
        (Personality.RELAY, b"+\r\nFAILED\r\n=F1%@23C8\r\n"),
        (Personality.STATS_HUB, b"\n{"),
    ],
)
async def test_personalities(dial, personality, answer):
    async with Hub(personality=personality) as hub:
        wire = await dial(int(hub.url.rpartition(":")[2]))
        assert answer in await wire.ask(seconds=5.5) + await wire.ask(b"+\n", 20)


async def test_only_what_lands_in_the_window_is_run(hub, wire):
    await wire.reader.readuntil(PROMPT)
    await asyncio.sleep(1.975)
    await wire.ask(POLL, 1)
    (tail,) = (logged.line for logged in hub.commands)
    assert POLL.decode().endswith(f"{tail}\n")
    assert not hub.radio.polls


async def test_sleep_and_wake(hub, wire):
    await command(wire, b"E\n")
    assert await wire.ask(seconds=60) == b""
    assert PROMPT in await wire.ask(b"\n", 2.01)
    await command(wire, b"E\r\n")
    assert hub.awake
    await asyncio.sleep(125)
    assert not hub.awake


async def test_short_window_drops_a_poll(hub, wire):
    await command(wire, b"E\n")
    slept = now()
    assert await wire.reader.readuntil(PROMPT) == b"=F@23C8\r\n" + PROMPT
    assert now() - slept == pytest.approx(240, abs=2)
    assert await wire.ask(POLL, 1) == POLL[:16] + b"\r\n"
    assert (hub.dropped_commands, hub.radio.airtime_s) == (1, 0)


async def test_2016_build_stays_quiet_asleep(dial):
    async with Hub(build=2016) as hub:
        wire = await dial(int(hub.url.rpartition(":")[2]))
        assert await command(wire, b"E\n", 600) == b"E\r\n=\r\n"


async def test_one_frame_waits_for_the_prompt(hub, wire):
    await wire.reader.readuntil(PROMPT)
    hub.radio.stranger((1, 2), alert=True)
    hub.radio.stranger((3, 4), alert=True)
    assert await wire.ask(seconds=1.5) == b""
    assert await wire.ask(seconds=0.3) == b"\r\n!RX DROP 1\r\n+CC1 ! 1 2\r\n"


async def test_button(relay, wire):
    await wire.ask(seconds=6)
    relay.press()
    assert (await wire.ask(seconds=700)).count(b"+CC1 ! 12 34") >= 3
    relay.press()
    await wire.ask(b"\n", 0.001)
    assert (await command(wire, POLL)).endswith(b" 1 1 0\r\n")
    assert b"+CC1 !" not in await wire.ask(seconds=1800)
    relay.press()
    assert not relay.toggle


async def test_restart_syncs_through_closed(relay, wire):
    relay.valve_lag_s = 0
    await command(wire, POLL)
    relay.restart()
    await asyncio.sleep(119)
    assert (relay.syncing, relay.valve) == (True, 0)
    await asyncio.sleep(62)
    assert (relay.syncing, relay.valve) == (False, 1)
    await poll(wire, 50)
    relay.sync()
    await asyncio.sleep(181)
    assert relay.valve == 50


@pytest.mark.parametrize(
    ("build", "valves"), [(2015, [0, 0, 34]), (2016, [33, 33, 34])]
)
async def test_33_after_a_time_out(dial, build, valves):
    async with Hub(build=build) as hub:
        relay = hub.add_relay(12, 34)
        relay.valve_lag_s = 0
        wire = await dial(int(hub.url.rpartition(":")[2]))
        await poll(wire, 0)
        await asyncio.sleep(1801)
        for asked, valve in zip((33, 33, 34), valves, strict=True):
            assert b"+CC1 *" in await poll(wire, asked)
            assert relay.valve == valve


async def test_dead_sensor(relay, wire):
    relay.sensor_dead = True
    assert b"+CC1 *" not in await command(wire, POLL, 9)
    assert b"+CC1 * 12 34 50 32 0 " in await wire.ask(seconds=2)


@pytest.mark.parametrize(("seconds", "noticed"), [(0.3, 6), (1, 20), (2.1, 40)])
async def test_button_is_sampled(relay, seconds, noticed):
    count = 0
    for _ in range(40):
        relay.press(seconds=seconds)
        await asyncio.sleep(2.05)
        count += relay.led is not None
        await asyncio.sleep(510)
        assert relay.led is None
    assert count == noticed


async def test_relay_without_a_code(relay, wire):
    relay.has_code = False
    assert b"+CC1 *" not in await command(wire, POLL)
    relay.press()
    assert b"+CC1 !" not in await wire.ask(seconds=400)
    assert relay.led.color == 1


async def test_valve_without_its_relay(relay):
    relay.unplug()
    await asyncio.sleep(3600)
    assert relay.valve == 30
    relay.plug_in()
    await asyncio.sleep(181)
    assert (relay.dead, relay.valve) == (False, 1)


async def test_stuck_valve_boiler_and_window(hub, relay, wire):
    room, moves = relay.room, []
    room.on_move = lambda _, percent: moves.append(percent)
    room.valve_stuck = True
    await poll(wire, 100)
    await asyncio.sleep(3600)
    assert (relay.valve, room.temperature < 16) == (0, True)
    room.valve_stuck = hub.boiler_on = False
    await asyncio.sleep(3600)
    assert (moves, room.pipe < 16) == ([100], True)
    airy = hub.add_relay(1, 2, room.temperature).room
    airy.window_open = True
    await asyncio.sleep(600)
    assert (airy.temperature < room.temperature - 0.5, airy.boiler_on) == (True, False)
    hub.boiler_on = True
    await asyncio.sleep(3600)
    assert room.temperature > 16


@pytest.mark.parametrize(
    ("line", "answer"),
    [
        (b"+CC1 ? 255 34 50 2 1 3", b"FAILED\r\n=F@23C8"),
        (b"+CC1 ? 12  34 50 2 1 3", b"FAILED\r\n=F@23C8"),
        (b"1 3+CC1 ? 1 2 50 2 1 3", b"OK\r\n=F@23C8"),
        (b"s", b"Overruns: 0\r\n=F@23C8"),
        (b"x", b"status\r\nOK"),
    ],
)
async def test_command_line(wire, line, answer):
    assert (await command(wire, line + b"\n")).endswith(answer + b"\r\n")


async def test_hub_without_its_key(hub, wire):
    hub.has_key = False
    assert b"\n!TX key\r\nFAILED" in await command(wire, POLL)
    assert not hub.radio.polls


async def test_radio_loss(hub, relay, wire):
    hub.radio.poll_loss = hub.radio.reply_loss = 0.2
    replies = sum([b"+CC1 *" in await command(wire, POLL) for _ in range(200)])
    assert 110 < replies < 145 < relay.poll_count < 175


@pytest.mark.parametrize(
    ("fault", "start"),
    [
        (Fault.REBOOT, b"+CC1 ? 12 \r\nOpenTRV"),
        (Fault.HALF_SENT, POLL[:18]),
        (Fault.UNASKED, b"\r\nOK\r\n"),
    ],
)
async def test_faults(hub, wire, fault, start):
    hub.faults.once(fault)
    assert (await command(wire, POLL)).startswith(start)
    assert b"\nOK\r" in await command(wire, POLL)


async def test_silent_gateway(hub, wire):
    hub.faults.hold(Fault.SILENT)
    assert (await wire.ask(b"\n", 300), wire.ended) == (b"", False)
    hub.faults.clear()
    assert PROMPT in await wire.ask(b"\n", 3)


async def test_pty_resets_on_open_and_can_vanish(clock):
    clock.grace = PTY_GRACE
    async with Hub("pty") as hub:
        for _ in range(2):
            with serial.Serial(hub.url, 4800, timeout=0) as port:
                await asyncio.sleep(5.5)
                text = port.read(999)
                assert (text[:9], text[-3:]) == (b"\r\nOpenTRV", PROMPT)
                port.write(POLL)
                await asyncio.sleep(0.5)
                assert b"\nOK\r" in port.read(999)
                assert hub.connections == 1
            await asyncio.sleep(1)
            assert hub.connections == 0
        hub.faults.hold(Fault.REFUSED)
        assert not await asyncio.to_thread(Path(hub.url).is_symlink)
        hub.faults.clear()
        assert await asyncio.to_thread(Path(hub.url).is_char_device)
