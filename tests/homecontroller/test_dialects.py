"""Every reading of the specification, from set-up to the strip."""

import asyncio
from itertools import product

import pytest
from homeassistant.exceptions import HomeAssistantError

from harness.user import act, add_server, add_strip, log_lines, repairs, state, until
from simulators.homecontroller import Ack, Command, Length, Offline, Transport
from tests.homecontroller.common import (
    BLUE,
    LIGHT,
    ORANGE,
    PROGRAM,
    RED,
    RUN,
    SPEED,
    look,
    next_poll,
    reauth_flows,
    sent,
    turn_on,
)

ORDERS = ("big", "little")
# Framing and answering are independent, so each has its own full product.
FRAMINGS = [
    {"transport": transport, "length": length, "byte_order": order}
    for transport, length, order in product(Transport, Length, ORDERS)
]
ANSWERS = [
    {"transport": transport, "ack": ack, "prefixed": prefixed, "byte_order": order}
    for (transport, order), ack, prefixed in product(
        [("tcp", "big"), ("websocket", "little")], Ack, (False, True)
    )
]


@pytest.mark.parametrize(
    "dialect",
    [*FRAMINGS, *ANSWERS, {"version": 300}],
    ids=lambda dialect: "-".join(map(str, dialect.values())),
)
async def test_all_eight_commands(hass, serve, caplog, dialect):
    server = await serve(**dialect)
    strip = server.strips[0]
    await add_server(hass, server)
    handshakes = server.handshake_count

    await turn_on(hass, rgb_color=ORANGE)
    assert strip.color == ORANGE
    await act(hass, SPEED, "set_value", value=300)
    await turn_on(hass, effect="Rave")
    await act(hass, LIGHT, "hearth.interrupt_program", data="0102")
    await next_poll()
    assert (strip.speed, strip.program) == (300, 2)
    assert (state(hass, SPEED), state(hass, PROGRAM)) == ("300", "rave")
    assert sent(strip, Command.INTERRUPT_PROGRAM) == [b"\1\2"]
    await act(hass, RUN, "turn_off")
    assert strip.program == 0
    strip.color, strip.speed = BLUE, 258
    await next_poll()
    assert (look(hass), state(hass, SPEED)) == ((BLUE, 255, "off"), "258")
    assert (server.handshake_count, server.bad_packets) == (handshakes, 0)
    assert log_lines(caplog) == []


@pytest.mark.parametrize("transport", Transport)
@pytest.mark.parametrize("offline", Offline)
async def test_dead_strip_leaves_the_other_alone(
    hass, serve, caplog, transport, offline
):
    server = await serve(transport, strips=2, offline=offline)
    desk, shelf = server.strips
    await add_strip(hass, await add_server(hass, server), shelf, "Shelf")
    await desk.stop()
    failing = asyncio.create_task(turn_on(hass, rgb_color=RED))
    for level in range(1, 8):
        began = hass.loop.time()
        await act(hass, "light.shelf", "turn_on", brightness=level)
        assert hass.loop.time() - began < 0.06  # The fade, and no more.
        shelf.speed = 100 + level
        await next_poll()
        assert state(hass, "number.shelf_speed") == str(shelf.speed)
    with pytest.raises(HomeAssistantError):
        await failing
    assert (state(hass, LIGHT), reauth_flows(hass)) == ("unavailable", [])

    await desk.start()
    await until(lambda: state(hass, LIGHT) == "off", within=30)
    await turn_on(hass, rgb_color=BLUE)
    assert (desk.color, repairs(hass)) == (BLUE, [])
    lines = [line.partition(":")[0] for line in log_lines(caplog)]
    assert lines == ["Desk is unavailable", "Desk is back"]
