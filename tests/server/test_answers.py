"""Whatever a strip loses, ignores or delays, no client gets another's answer."""

import asyncio
import random

import pytest

from tests.server.common import (
    COLOR,
    INTERRUPT,
    OWN,
    OWN_TOKEN,
    PROGRAM,
    SET_RED,
    SHARED,
    SIZES,
    SPEED,
    TOKEN,
    Device,
    command,
    packet,
)

QUESTIONS = pytest.mark.parametrize("question", SIZES, ids=lambda it: it.hex())
ACKS = pytest.mark.parametrize("ack", [None, b"", b"\xaa"])
IGNORED = [command(99), command(0, device_type=2), command(0, b"x"), command(3, b"x")]


@pytest.fixture(params=[OWN, SHARED], ids=["own", "shared"])
async def house(request, serve, join):
    """Return a strip that has answered once, and two clients."""
    port = await serve(request.param)
    strip = await join(port, OWN_TOKEN if request.param == OWN else TOKEN, Device)
    first, second = await join(port), await join(port)
    assert await first.ask(SPEED) == [b"\1\1"]
    return strip, first, second


def latest(strip, question):
    """Return what the strip answered when it was last asked a question."""
    number = len(strip.commands) - strip.commands[::-1].index(question)
    return bytes([number % 256]) * SIZES[question]


@QUESTIONS
@pytest.mark.parametrize("lost", [1, 2, 4])
async def test_lost_answers_cost_one_poll(house, question, lost):
    strip, first, second = house
    strip.delays.extend([None] * lost)
    assert await first.ask(question) == []
    answers = await second.ask(question, seconds=1.75 * lost - 0.9)
    assert (answers, first.responses) == ([latest(strip, question)], [])
    for client in (first, second) * 10:
        assert await client.ask(question, seconds=2) == [latest(strip, question)]
    assert (strip.ended, first.commands, second.commands) == (False, [], [])


@QUESTIONS
@pytest.mark.parametrize("pause", [1, 5, 60])
async def test_lone_client_loses_one_poll(house, question, pause):
    strip, client, _ = house
    strip.delays.append(None)
    assert await client.ask(question, seconds=pause) == []
    for _ in range(20):
        assert await client.ask(question) == [latest(strip, question)]
        await asyncio.sleep(pause)
        assert len(client.responses) == 1
    assert not strip.ended


@QUESTIONS
@pytest.mark.parametrize("late", [0.3, 1.2, 4.5, 9])
@pytest.mark.parametrize("leaves", [False, True])
async def test_late_answer_goes_to_its_asker_or_nobody(house, question, late, leaves):
    strip, first, second = house
    strip.delays.append(late)
    await first.ask(question)
    if leaves:
        await first.close()
    assert await second.ask(question, seconds=late + 0.5) == [latest(strip, question)]
    assert first.responses == ([] if leaves else [b"\2" * SIZES[question]])
    assert second.responses != [b"\2" * SIZES[question]]


@QUESTIONS
@ACKS
@pytest.mark.parametrize("ignored", IGNORED, ids=bytes.hex)
async def test_ignored_commands_take_no_answer(house, question, ack, ignored):
    strip, first, second = house
    await first.ask(*[ignored] * 5)
    strip.ack = ack
    answers = await second.ask(SET_RED, question)
    assert answers == [ack] * (ack is not None) + [latest(strip, question)]
    await asyncio.sleep(30)
    assert (first.responses, strip.ended) == ([], False)


@pytest.mark.parametrize("size", [0, 1, 2, 3, 9])
async def test_answer_to_an_unknown_command_reaches_its_sender(house, size):
    strip, first, second = house
    strip.other = b"\xee" * size
    strip.delays.append(0.8)
    await first.ask(command(99))
    assert await second.ask(COLOR, seconds=2) == [latest(strip, COLOR)]
    assert first.responses == [strip.other]


async def test_status_is_not_taken_for_a_program_that_is_lost(house):
    strip, first, second = house
    strip.ack = b"\xaa"
    strip.delays.extend([0.2, 0, None])
    await first.ask(SET_RED)
    assert await second.ask(PROGRAM, seconds=3) == []
    assert first.responses == [b"\xaa"]


async def test_unasked_answer_goes_nowhere(house):
    strip, first, second = house
    strip.writer.write(packet(3, b"odd"))
    await asyncio.sleep(0.1)
    assert await second.ask(COLOR) == [b"\2\2\2"]
    assert first.responses == [b"\1\1"]


@ACKS
async def test_flood_arrives_whole_and_lets_others_in(house, ack):
    strip, first, second = house
    strip.ack = ack
    strip.delays.extend([0.001] * 3000)
    flood = [command(3, number.to_bytes(3)) for number in range(2000)]
    await first.ask(*flood, seconds=0.005)
    assert len(await second.ask(PROGRAM, seconds=0.2)) == 1
    await asyncio.sleep(5)
    assert [body for body in strip.commands if body not in SIZES] == flood


async def test_set_that_was_given_up_is_not_sent_later(house):
    strip, first, second = house
    strip.dead = True
    await first.ask(INTERRUPT)
    await second.ask(SET_RED, COLOR, seconds=4)
    await second.close()
    strip.dead = False
    assert await first.ask(PROGRAM, seconds=3) == [latest(strip, PROGRAM)]
    assert SET_RED not in strip.commands


async def test_dead_strip_is_hung_up_on(house):
    strip, first, _ = house
    strip.dead = True
    await first.ask(COLOR, seconds=9.5)
    assert not strip.ended
    await asyncio.sleep(1)
    assert strip.ended


class Witness(Device):
    """Answers with the name of the client that owns a command, where it can tell."""

    def answer(self, body):
        if body in SIZES:
            return bytes([self.askers[body]]) * SIZES[body]
        return body[6:7] * body[7] if body[7] < 9 else None


@pytest.mark.parametrize("seed", range(12))
async def test_random_trouble(serve, join, seed):
    """Each question has one asker, and other commands carry their sender's number."""
    chance = random.Random(seed)
    port = await serve(OWN)
    strip = await join(port, OWN_TOKEN, Witness)
    strip.askers = {question: n for n, question in enumerate(SIZES)}
    strip.delays.extend(chance.choices([0, 0.04, 1.3, None], [60, 30, 2, 8], k=2000))
    asked, heard = [0] * 3, [[] for _ in SIZES]

    async def use(client, number, question):
        for _ in range(80):
            ack = command(3, bytes([number, chance.choice([0, 1, 9])]))
            odd = command(99, bytes([number, chance.choice([0, 1, 2, 3, 7, 9])]))
            bodies = chance.choices([question, ack, odd], [5, 2, 1], k=2)
            asked[number] += sum(it == question or it[7] < 9 for it in bodies)
            heard[number] += await client.ask(*bodies, seconds=chance.random() * 2)
        heard[number] += await client.ask(seconds=20)

    await asyncio.gather(*[use(await join(port), n, it) for n, it in enumerate(SIZES)])
    for number, answers in enumerate(heard):
        assert set(b"".join(answers)) == {number}
        assert 0.8 * asked[number] < len(answers) <= asked[number]
    assert not strip.ended
