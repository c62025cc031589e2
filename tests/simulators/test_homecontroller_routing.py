"""Outside devices and clients that share plain tokens, in any order."""

import asyncio
from itertools import permutations

import pytest

from simulators.homecontroller import Server
from tests.simulators.common import (
    BLACK,
    COLOR,
    DEVICE,
    GET_COLOR,
    GET_PROGRAM,
    RAVE,
    SET_COLOR,
    TOKEN,
    WELCOME,
    hello,
)

OTHER_TOKEN = "O" * 32
STATUS = bytes.fromhex("00000009 00000003 00")
ORDERS = pytest.mark.parametrize(
    "order", list(permutations(["device", "speaker", "idle"])), ids="-".join
)


@pytest.fixture
async def server():
    async with Server(tokens=[TOKEN, OTHER_TOKEN], devices={DEVICE: None}) as server:
        yield server


@pytest.fixture
def join(dial, server):
    async def connect(token=TOKEN):
        wire = await dial(server.port)
        assert await wire.ask(hello(token)) == WELCOME
        return wire

    return connect


@ORDERS
async def test_question_reaches_the_device(join, order):
    wires = {name: await join() for name in order}
    first_guess = order.index("device") < order.index("idle")
    await wires["speaker"].ask(GET_COLOR, 0.01 if first_guess else 1)
    assert await wires["device"].ask() == GET_COLOR
    await wires["device"].ask(BLACK)
    assert await wires["speaker"].ask() == BLACK
    assert await wires["idle"].ask(seconds=5) == (b"" if first_guess else GET_COLOR)

    await wires["idle"].ask(GET_PROGRAM)
    assert await wires["device"].ask(RAVE) == GET_PROGRAM
    assert (await wires["idle"].ask(), await wires["speaker"].ask()) == (RAVE, b"")


@ORDERS
async def test_device_with_another_token_is_tried_first(join, order):
    wires = {n: await join(OTHER_TOKEN if n == "device" else TOKEN) for n in order}
    await wires["speaker"].ask(GET_COLOR)
    assert await wires["device"].ask(BLACK) == GET_COLOR
    assert (await wires["speaker"].ask(), await wires["idle"].ask()) == (BLACK, b"")


async def test_unanswered_set_is_followed_by_the_servers_question(join):
    device, speaker, idle = [await join() for _ in range(3)]
    await speaker.ask(SET_COLOR, 1.1)
    assert await device.ask(COLOR) == SET_COLOR + GET_COLOR
    assert (await speaker.ask(seconds=5), await idle.ask()) == (b"", b"")


async def test_set_reaches_a_device_that_came_last(join):
    speaker, _idle, device = [await join() for _ in range(3)]
    await speaker.ask(SET_COLOR, 2.1)
    assert await device.ask() == SET_COLOR + GET_COLOR


async def test_wrong_guess_that_speaks_loses_no_command(join):
    first, second, device = [await join() for _ in range(3)]
    await first.ask(GET_COLOR)
    await second.ask(GET_PROGRAM)
    assert await device.ask(COLOR + RAVE) == GET_COLOR + GET_PROGRAM
    assert (await first.ask(), await second.ask()) == (COLOR, RAVE)


async def test_late_device_gets_no_stale_command(join):
    speaker, _idle = await join(), await join()
    await speaker.ask(SET_COLOR, 60)
    device = await join()
    assert await device.ask(seconds=3) == GET_COLOR


async def test_client_without_a_device_is_hung_up_on(join):
    client = await join()
    assert (await client.ask(GET_COLOR), client.ended) == (b"", True)


async def test_status_byte_is_not_taken_for_a_program(join):
    device, first = await join(), await join()
    await first.ask(SET_COLOR)
    await device.ask(STATUS)
    assert await first.ask() == STATUS
    second = await join()
    await first.ask(SET_COLOR)
    await second.ask(GET_PROGRAM)
    assert await device.ask() == SET_COLOR + GET_COLOR
    assert await device.ask(STATUS + COLOR) == GET_PROGRAM
    await device.ask(RAVE)
    assert (await first.ask(), await second.ask()) == (STATUS, RAVE)


@pytest.mark.parametrize(
    ("head", "hint"),
    [
        ("00000042 00000000 0003", "--length"),
        ("4A000000 00000000 0300", "--byte-order"),
        ("0000004A 00000000 0001", "--protocol-version"),
    ],
)
async def test_another_dialect_is_explained(server, dial, caplog, head, hint):
    await (await dial(server.port)).ask(hello(head=head))
    await asyncio.sleep(0.1)
    assert hint in caplog.text
    assert TOKEN not in caplog.text
