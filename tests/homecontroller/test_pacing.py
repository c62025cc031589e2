"""Floods, transitions, and writes that are cancelled, fail or meet an unload."""

import asyncio
from itertools import pairwise

import pytest
from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from homeassistant.exceptions import HomeAssistantError

from harness.user import act, log_lines, state, until
from simulators.faults import Fault
from simulators.homecontroller import Program
from tests.homecontroller.common import (
    BLACK,
    BLUE,
    GREEN,
    LIGHT,
    ORANGE,
    RED,
    RUN,
    SPEED,
    colors,
    look,
    next_poll,
    turn_off,
    turn_on,
)

FLOOD = [(n, 0, 255) for n in range(1, 101)]


async def begin(action):
    """Start an action, and let it get as far as it can at once."""
    task = asyncio.create_task(action)
    await asyncio.sleep(0.01)
    return task


async def test_action_returns_when_the_strip_has_answered(hass, strip):
    strip.reply_delay_s = 0.3
    action = await begin(turn_on(hass, rgb_color=RED))
    assert (strip.color, action.done(), state(hass, LIGHT)) == (RED, False, "on")
    await action
    assert state(hass, LIGHT) == "on"


async def test_burst_is_written_without_delay(hass, strip):
    began = hass.loop.time()
    for color in FLOOD[:10]:
        await turn_on(hass, rgb_color=color)
        assert strip.color == color
    assert hass.loop.time() - began < 10 * 0.06  # Each only waits for its fade.


@pytest.mark.parametrize("transition", [0, 1])
@pytest.mark.parametrize("reply_s", [0, 0.02, 0.2])
@pytest.mark.parametrize("manner", ["blocking", "concurrent", "paced"])
async def test_flood(hass, strip, manner, reply_s, transition):
    strip.reply_delay_s = reply_s
    async with asyncio.TaskGroup() as group:
        for color in FLOOD:
            action = turn_on(hass, rgb_color=color, transition=transition)
            if manner == "blocking":
                await action
            else:
                group.create_task(action)
            if manner == "paced":
                await asyncio.sleep(0.02)
    await next_poll()
    assert strip.color == look(hass)[0] == FLOOD[-1]
    assert strip.write_count <= 30 + 8 * transition


async def test_changes_that_wait_build_on_each_other(hass, strip):
    strip.reply_delay_s = 0.3
    changes = [{"rgb_color": RED}, {"rgb_color": BLUE}, {"brightness": 50}]
    await asyncio.gather(*(turn_on(hass, **change) for change in changes))
    assert colors(strip) == [RED, (0, 0, 50)]


async def test_program_stopped_before_it_was_sent_leaves_black(hass, strip):
    strip.reply_delay_s = 0.3
    await asyncio.gather(
        turn_on(hass, rgb_color=RED),
        act(hass, RUN, "turn_on"),
        act(hass, RUN, "turn_off"),
    )
    assert (colors(strip), state(hass, LIGHT)) == ([RED, BLACK], "off")


@pytest.mark.parametrize("cancelled", [0, 1, 2])
async def test_cancelled_caller_loses_no_change(hass, server, strip, cancelled):
    strip.reply_delay_s = 0.3
    handshakes = server.handshake_count
    changes = [{"rgb_color": RED}, {"rgb_color": BLUE}, {"brightness": 50}]
    actions = [await begin(turn_on(hass, **change)) for change in changes]
    actions.pop(cancelled).cancel()
    await asyncio.gather(*actions)
    assert (strip.color, look(hass)) == ((0, 0, 50), (BLUE, 50, "off"))
    assert server.handshake_count == handshakes


async def test_every_caller_hears_of_a_failed_write(hass, strip):
    strip.silent = True
    actions = [turn_on(hass, rgb_color=color) for color in (RED, GREEN, BLUE)]
    errors = await asyncio.gather(*actions, return_exceptions=True)
    assert [error.translation_key for error in errors] == ["strip_offline"] * 3
    strip.silent = False
    await asyncio.sleep(30)
    assert (strip.write_count, state(hass, LIGHT)) == (0, "off")


async def test_transition_takes_even_steps_at_a_bounded_rate(hass, strip):
    await turn_on(hass, rgb_color=RED, transition=10)
    assert look(hass)[0] == RED
    await asyncio.sleep(5)
    assert strip.color[0] == pytest.approx(128, abs=5)
    await asyncio.sleep(5)
    reds = [red for red, _, _ in colors(strip)]
    assert (reds[-1], len(reds)) == (255, 80)
    assert all(0 < later - earlier <= 4 for earlier, later in pairwise(reds))


async def test_transition_to_off_keeps_the_colour(hass, strip):
    await turn_on(hass, rgb_color=ORANGE, brightness=10)
    await turn_off(hass, transition=60)
    await asyncio.sleep(30)
    assert (strip.color[0], state(hass, LIGHT)) == (5, "off")
    await asyncio.sleep(31)
    assert (strip.color, strip.write_count < 20) == (BLACK, True)
    await turn_on(hass)
    assert look(hass) == (ORANGE, 10, "off")


@pytest.mark.parametrize(
    ("entity", "action", "data", "outcome"),
    [
        (LIGHT, "turn_off", {}, (BLACK, Program.NONE)),
        (
            LIGHT,
            "turn_on",
            {"rgb_color": BLUE, "brightness": 255},
            (BLUE, Program.NONE),
        ),
        (LIGHT, "turn_on", {"brightness": 9}, ((9, 0, 0), Program.NONE)),
        (LIGHT, "turn_on", {"effect": "Rave"}, (BLACK, Program.RAVE)),
        (RUN, "turn_on", {}, (BLACK, Program.RAINBOW)),
    ],
)
async def test_later_command_cancels_a_transition(
    hass, strip, entity, action, data, outcome
):
    strip.reply_delay_s = 0.1
    await turn_on(hass, rgb_color=RED, transition=10)
    await asyncio.sleep(2)
    await act(hass, entity, action, **data)
    writes = strip.write_count
    await asyncio.sleep(15)
    assert ((strip.color, strip.program), strip.write_count) == (outcome, writes)


async def test_new_transition_starts_where_the_last_one_was(hass, strip):
    await turn_on(hass, rgb_color=RED, transition=10)
    await asyncio.sleep(5)
    await turn_on(hass, rgb_color=BLUE, brightness=255, transition=10)
    assert strip.color == pytest.approx((128, 0, 3), abs=5)
    await asyncio.sleep(10)
    assert strip.color == BLUE


async def test_slow_transition_gives_way_to_another_client(hass, strip):
    await turn_on(hass, rgb_color=RED, transition=6000)
    await asyncio.sleep(15)
    strip.color = GREEN
    await asyncio.sleep(60)
    assert strip.color == look(hass)[0] == GREEN


async def test_polls_go_on_during_a_transition(hass, strip):
    await turn_on(hass, rgb_color=RED, transition=20)
    strip.speed = 200
    await next_poll()
    assert (state(hass, SPEED), look(hass)) == ("200", (RED, 255, "off"))


@pytest.mark.parametrize("fault", [Fault.LATE, Fault.REBOOT, Fault.SILENT])
async def test_transition_outlives_a_failed_step(hass, server, strip, fault):
    await turn_on(hass, rgb_color=ORANGE, transition=3)
    await asyncio.sleep(0.3)
    server.faults.once(fault)
    await asyncio.sleep(40)
    assert (strip.color, look(hass)) == (ORANGE, (ORANGE, 255, "off"))


@pytest.mark.parametrize("ending", ["unload", "stop"])
@pytest.mark.parametrize("work", ["write", "flood", "transition", "first step"])
async def test_ending_in_mid_write_leaves_what_was_asked_for(
    hass, server, entry, strip, caplog, work, ending
):
    strip.reply_delay_s = 0.1
    for color in FLOOD if work == "flood" else ():
        await turn_on(hass, rgb_color=color)
    seconds = 0 if work in ("write", "flood") else 60
    action = await begin(turn_on(hass, rgb_color=RED, transition=seconds))
    if work == "transition":
        await asyncio.sleep(1)
    if ending == "unload":
        assert await hass.config_entries.async_unload(entry.entry_id)
    else:
        await hass.async_stop()
    await action
    writes = strip.write_count
    await asyncio.sleep(10)
    assert (strip.color, strip.write_count, server.connections) == (RED, writes, 0)
    assert log_lines(caplog) == []


async def test_silent_strip_holds_up_a_shutdown_for_one_timeout(hass, entry, strip):
    strip.silent = True
    actions = [await begin(turn_on(hass, rgb_color=color)) for color in (RED, BLUE)]
    hass.bus.async_fire(EVENT_HOMEASSISTANT_STOP)
    stop = await begin(hass.async_block_till_done())
    with pytest.raises(HomeAssistantError, match="closed the connection"):
        await turn_off(hass)
    await until(stop.done, within=4.5)
    errors = await asyncio.gather(*actions, return_exceptions=True)
    assert [e.translation_key for e in errors] == ["strip_offline", "connection_lost"]
