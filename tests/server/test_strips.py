"""A strip is reachable however it comes back."""

import asyncio

import pytest

from tests.server.common import (
    COLOR,
    INTERRUPT,
    OWN,
    OWN_TOKEN,
    SET_RED,
    SHARED,
    SPEED,
    TOKEN,
    Device,
)


@pytest.mark.parametrize("old_end", ["stays", "closes", "closes in mid-question"])
@pytest.mark.parametrize("answered", ["never", "before", "after"])
@pytest.mark.parametrize("first", [(COLOR,), (SET_RED, COLOR)], ids=len)
async def test_reconnection_with_a_shared_token(serve, join, old_end, answered, first):
    port = await serve(SHARED)
    old, client = await join(port, kind=Device), await join(port)
    if answered != "never":
        assert await client.ask(SPEED)
    new = await join(port, kind=Device)
    if answered == "after":
        assert await client.ask(SPEED)
    old.dead = True
    if old_end == "closes":
        await old.close()
    await client.ask(*first)
    if old_end == "closes in mid-question":
        await old.close()
    await asyncio.sleep(3.2 if (answered, old_end) == ("after", "stays") else 1.2)
    assert (len(client.responses), new.commands[: len(first)]) == (1, list(first))
    assert len(await client.ask(SPEED)) == 1


async def test_strip_that_reconnects_again_and_again(serve, join):
    port = await serve(SHARED)
    strips, client = [await join(port, kind=Device)], await join(port)
    for _ in range(5):
        assert len(await client.ask(COLOR, seconds=1.5)) == 1
        for _ in range(2):
            strips[-1].dead = True
            strips.append(await join(port, kind=Device))
    assert strips[0].ended


@pytest.mark.parametrize(("text", "token"), [(OWN, OWN_TOKEN), (SHARED, TOKEN)])
async def test_new_connection_gets_open_commands_but_no_interrupt(
    serve, join, text, token
):
    port = await serve(text)
    old, client = await join(port, token, Device), await join(port)
    assert await client.ask(COLOR)
    old.dead = True
    await client.ask(INTERRUPT, SET_RED)
    new = await join(port, token, Device)
    await asyncio.sleep(2)
    assert (new.commands[0], old.ended) == (SET_RED, True)
    assert INTERRUPT not in new.commands


async def test_idle_client_does_not_displace_a_slow_strip(serve, join):
    port = await serve(SHARED)
    strip, client = await join(port, kind=Device), await join(port)
    assert await client.ask(COLOR)
    idle = await join(port)
    strip.delays.append(3)
    assert await client.ask(COLOR, seconds=4) == [b"\2\2\2"]
    assert (idle.responses, strip.ended) == ([], False)
    assert len(await idle.ask(COLOR)) == 1


async def test_strip_with_its_own_token_may_change_its_id(serve, join):
    port = await serve(OWN)
    strip = await join(port, OWN_TOKEN, Device, device="N" * 32)
    assert strip.verdict == 0
    assert await (await join(port)).ask(COLOR) == [b"\1\1\1"]


async def test_token_of_one_strip_opens_no_other(serve, join):
    port = await serve(f'{OWN}[[devices]]\nid = "{"E" * 32}"')
    assert (await join(port, OWN_TOKEN, device="E" * 32)).verdict == 1


async def test_command_for_an_absent_strip_ends_the_connection(serve, join):
    client = await join(await serve(OWN))
    assert (client.verdict, await client.ask(COLOR), client.ended) == (0, [], True)


async def test_client_with_the_strips_token_is_explained(serve, join, caplog):
    client = await join(await serve(OWN), OWN_TOKEN)
    assert (await client.ask(COLOR), client.ended) == ([], True)
    assert "has a client got its token?" in caplog.text
