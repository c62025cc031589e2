"""Flashes, and animations by other clients."""

import asyncio
from itertools import cycle

import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from harness.user import act, fails, state, until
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
    colors,
    look,
    next_poll,
    turn_off,
    turn_on,
)


@pytest.mark.parametrize(("flash", "blinks"), [("short", 1), ("long", 5)])
@pytest.mark.parametrize("data", [{}, {"rgb_color": BLUE}])
@pytest.mark.parametrize("before", ["on", "off", "Rave"])
async def test_flash_leaves_all_as_it_was(hass, strip, before, data, flash, blinks):
    await turn_on(hass, rgb_color=RED, effect="Rave" if before == "Rave" else "off")
    if before == "off":
        await turn_off(hass)
    was = strip.color, strip.program
    strip.commands.clear()
    changes = async_capture_events(hass, "state_changed")
    await turn_on(hass, flash=flash, **data)
    await asyncio.sleep(15)
    frames = colors(strip)[: 2 * blinks]
    assert frames.count(BLACK) == frames.count(data.get("rgb_color", RED)) == blinks
    assert ((strip.color, strip.program), changes) == (was, [])


async def test_off_with_a_flash_ends_off(hass, strip):
    await turn_on(hass, rgb_color=RED)
    await turn_off(hass, flash="short")
    await next_poll()
    assert (colors(strip)[1:4], strip.color) == ([BLACK, RED, BLACK], BLACK)


async def test_transition_goes_on_after_a_flash(hass, strip):
    await turn_on(hass, rgb_color=RED, transition=100)
    await asyncio.sleep(40)
    strip.commands.clear()
    await turn_on(hass, flash="long")
    await asyncio.sleep(10)
    assert (colors(strip).count(BLACK), strip.color[0]) == (
        5,
        pytest.approx(128, abs=1),
    )
    await asyncio.sleep(51)
    assert strip.color == RED


@pytest.mark.parametrize(
    ("entity", "action", "data", "outcome"),
    [
        (LIGHT, "toggle", {}, (BLACK, Program.NONE)),
        (LIGHT, "turn_on", {"brightness_step": -55}, ((200, 0, 0), Program.NONE)),
        (RUN, "turn_on", {}, (BLACK, Program.RAINBOW)),
    ],
)
async def test_action_cuts_a_flash_short(hass, strip, entity, action, data, outcome):
    await turn_on(hass, rgb_color=RED)
    await turn_on(hass, flash="long")
    await asyncio.sleep(1.2)
    await act(hass, entity, action, **data)
    writes = strip.write_count
    await asyncio.sleep(10)
    assert ((strip.color, strip.program), strip.write_count) == (outcome, writes)


@pytest.mark.parametrize("fault", [Fault.LATE, Fault.REBOOT, Fault.SILENT])
async def test_flash_that_breaks_off_is_undone(hass, server, strip, fault):
    await turn_on(hass, rgb_color=ORANGE)
    await turn_on(hass, flash="long", rgb_color=BLUE)
    server.faults.once(fault)
    await asyncio.sleep(40)
    assert (strip.color, look(hass)) == (ORANGE, (ORANGE, 255, "off"))


async def test_flash_reports_a_silent_strip(hass, strip):
    strip.silent = True
    with fails("strip_offline"):
        await turn_on(hass, flash="short")


@pytest.mark.parametrize(("transition", "red"), [(0, 255), (1000, 51)])
async def test_unload_in_a_flash(hass, entry, strip, transition, red):
    await turn_on(hass, rgb_color=RED, transition=transition)
    await asyncio.sleep(200)
    await turn_on(hass, flash="long")
    await hass.config_entries.async_unload(entry.entry_id)
    await next_poll()
    assert strip.color == (red, 0, 0)


@pytest.mark.parametrize("mixed", [False, True])
async def test_flood_of_flashes(hass, strip, mixed):
    for count in range(100):
        await turn_on(hass, **({} if mixed and count % 2 else {"flash": "short"}))
        await asyncio.sleep(0.02)
    await next_poll()
    assert (strip.write_count <= 30, any(strip.color)) == (True, mixed)


@pytest.mark.parametrize("frame_s", [0.02, 0.05, 0.1, 0.25, 0.5, 1])
@pytest.mark.parametrize("frames", [(RED, GREEN, BLUE), (BLACK, RED), (RED, BLACK)])
async def test_animation_by_another_client_is_on(hass, strip, frames, frame_s):
    async def animate():
        for strip.color in cycle(frames):
            await asyncio.sleep(frame_s)

    animation = asyncio.create_task(animate())
    await until(lambda: state(hass, LIGHT) == "on", within=60)
    await asyncio.sleep(30)
    changes = async_capture_events(hass, "state_changed")
    await asyncio.sleep(40)
    assert {event.data["new_state"].state for event in changes} <= {"on"}
    assert state(hass, LIGHT) == "on"
    animation.cancel()
    strip.color = BLACK
    await until(lambda: state(hass, LIGHT) == "off", within=7)
    assert strip.write_count == 0
