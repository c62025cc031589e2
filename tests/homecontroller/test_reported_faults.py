"""Twelve ways in which other integrations have let their lights down."""

import asyncio

import pytest
from homeassistant.setup import async_setup_component
from pytest_homeassistant_custom_component.common import async_capture_events

from harness.user import act, reload, state, until
from simulators.homecontroller import Command, Program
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
    poll_begins,
    sent,
    turn_off,
    turn_on,
)


async def test_dimming_and_back_keeps_the_colour(hass, strip):
    await turn_on(hass, rgb_color=ORANGE)
    await turn_on(hass, brightness_pct=1)
    await next_poll()
    assert (strip.color, look(hass)) == ((3, 1, 0), (ORANGE, 3, "off"))
    await turn_on(hass, brightness_pct=100)
    assert strip.color == ORANGE


async def test_picking_a_colour_keeps_the_brightness(hass, strip):
    await turn_on(hass, rgb_color=RED, brightness=60)
    await turn_on(hass, rgb_color=BLUE)
    assert (strip.color, look(hass)) == ((0, 0, 60), (BLUE, 60, "off"))


@pytest.mark.parametrize("color", [ORANGE, (40, 3, 0)])
async def test_lowest_brightness_is_not_black(hass, strip, color):
    await turn_on(hass, rgb_color=color, brightness=1)
    await next_poll()
    assert (strip.color, look(hass)) == ((1, 0, 0), (color, 1, "off"))


@pytest.mark.parametrize("restart", [False, True])
async def test_off_then_on_brings_the_colour_back(hass, entry, strip, restart):
    await turn_on(hass, rgb_color=GREEN, brightness=90)
    await turn_off(hass)
    if restart:
        await strip.reboot()
        await reload(hass, entry)
    await next_poll()
    assert (strip.color, state(hass, LIGHT)) == (BLACK, "off")
    await turn_on(hass)
    assert (strip.color, look(hass)) == ((0, 90, 0), (GREEN, 90, "off"))


@pytest.mark.parametrize(
    ("request_", "written", "program"),
    [
        ({"rgb_color": BLUE}, [BLUE], Program.NONE),
        ({"effect": "Rave"}, [], Program.RAVE),
    ],
)
async def test_from_off_only_what_is_asked_shows(
    hass, strip, request_, written, program
):
    await turn_on(hass, rgb_color=RED)
    await turn_off(hass)
    strip.commands.clear()
    await turn_on(hass, **request_)
    assert (colors(strip), strip.program) == (written, program)


async def test_effect_off_restores_the_steady_colour(hass, strip):
    await turn_on(hass, rgb_color=GREEN, brightness=90)
    await turn_on(hass, effect="Rainbow fade")
    await next_poll()
    await turn_on(hass, effect="off")
    assert (strip.program, strip.color) == (Program.NONE, (0, 90, 0))
    assert look(hass) == (GREEN, 90, "off")


async def test_brightness_does_not_end_or_restart_the_effect(hass, strip):
    await turn_on(hass, rgb_color=RED, effect="Rave")
    await asyncio.gather(turn_on(hass, brightness=70), turn_on(hass, brightness=40))
    assert (strip.program, strip.write_count) == (Program.RAVE, 1)
    assert look(hass) == (RED, 40, "Rave")
    await turn_on(hass, effect="off")
    assert strip.color == (40, 0, 0)


@pytest.mark.parametrize("entities", [[LIGHT], [LIGHT, RUN, SPEED], [RUN, LIGHT]])
@pytest.mark.parametrize(
    ("effect", "meanwhile", "output"),
    [
        ("Rave", "off", (Program.RAVE, BLACK)),
        ("Rave", "Rainbow fade", (Program.RAVE, BLACK)),
        ("off", "Rave", (Program.NONE, (0, 90, 0))),
    ],
)
async def test_scene_keeps_its_effect_and_colour(
    hass, strip, entities, effect, meanwhile, output
):
    await async_setup_component(hass, "scene", {})
    await hass.async_block_till_done()
    await turn_on(hass, rgb_color=GREEN, brightness=90, effect=effect)
    scene = {"scene_id": "kept", "snapshot_entities": entities}
    await hass.services.async_call("scene", "create", scene, blocking=True)
    await turn_on(hass, rgb_color=RED, brightness=255, effect=meanwhile)
    await act(hass, "scene.kept", "turn_on")
    await next_poll()
    assert ((strip.program, strip.color), look(hass)) == (output, (GREEN, 90, effect))


async def test_quick_changes_do_not_pile_up_or_overtake_off(hass, strip):
    strip.reply_delay_s = 0.3
    changes = [turn_on(hass, rgb_color=(n, 0, 255)) for n in range(20)]
    await asyncio.gather(*changes, turn_off(hass))
    await next_poll()
    assert (colors(strip), state(hass, LIGHT)) == ([BLUE, BLACK], "off")


@pytest.mark.parametrize("away", ["strip", "server"])
async def test_control_returns_with_the_strip_or_server(hass, server, strip, away):
    device = strip if away == "strip" else server
    await device.stop()
    await until(lambda: state(hass, LIGHT) == "unavailable", within=30)
    await asyncio.sleep(600)
    await device.start()
    await until(lambda: state(hass, LIGHT) == "off", within=25)
    await turn_on(hass, rgb_color=RED)
    assert strip.color == RED


@pytest.mark.parametrize("into_the_poll_s", [0, 0.3, 0.5])
async def test_older_poll_does_not_flip_the_switch_back(hass, strip, into_the_poll_s):
    strip.reply_delay_s = 0.2
    changes = async_capture_events(hass, "state_changed")
    for action in ("turn_on", "turn_off"):
        await poll_begins(strip)
        await asyncio.sleep(into_the_poll_s)
        await act(hass, RUN, action)
        await next_poll()
    shown = [e.data["new_state"].state for e in changes if e.data["entity_id"] == RUN]
    assert shown == ["on", "off"]


@pytest.mark.parametrize("program", [Program.RAINBOW, Program.RAVE])
async def test_nothing_is_learnt_from_a_frame(hass, strip, program):
    await turn_on(hass, rgb_color=ORANGE, brightness=90)
    strip.program = program
    await next_poll()
    changes = async_capture_events(hass, "state_changed")
    await asyncio.sleep(120)
    assert (changes, state(hass, LIGHT), look(hass)[:2]) == ([], "on", (ORANGE, 90))


async def test_nothing_is_learnt_from_a_program_begun_in_mid_poll(hass, strip):
    await turn_on(hass, rgb_color=ORANGE, brightness=90)
    strip.reply_delay_s = 0.2
    await poll_begins(strip)
    strip.commands.clear()
    await until(lambda: sent(strip, Command.GET_PROGRAM), within=1)
    strip.program = Program.RAINBOW
    await next_poll()
    assert look(hass) == (ORANGE, 90, "Rainbow fade")
