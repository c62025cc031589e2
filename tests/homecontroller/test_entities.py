"""A strip's four entities, its action, and changes made by others."""

import asyncio

import pytest
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError

from harness.user import act, refused, reload, state, states_of
from simulators.faults import Fault
from simulators.homecontroller import Command, Program
from tests.homecontroller.common import (
    BLACK,
    BLUE,
    LIGHT,
    ORANGE,
    PROGRAM,
    RED,
    RUN,
    SPEED,
    look,
    next_poll,
    poll_begins,
    sent,
    turn_off,
    turn_on,
)

INTERRUPT = "hearth.interrupt_program"


async def test_set_up_only_reads(hass, entry, strip):
    assert states_of(hass, entry) == {
        LIGHT: "off",
        SPEED: "100",
        PROGRAM: "none",
        RUN: "off",
    }
    assert state(hass, LIGHT, "effect_list") == ["off", "Rainbow fade", "Rave"]
    assert strip.write_count == 0


async def test_black_switches_off_and_keeps_the_colour(hass, strip):
    await turn_on(hass, rgb_color=ORANGE)
    await turn_on(hass, rgb_color=BLACK)
    assert (strip.color, state(hass, LIGHT)) == (BLACK, "off")
    await turn_on(hass)
    assert strip.color == ORANGE


@pytest.mark.parametrize(
    ("effect", "program", "name"),
    [("Rainbow fade", 1, "rainbow_fade"), ("Rave", 2, "rave"), ("RAVE", 2, "rave")],
)
async def test_effect_runs_until_off(hass, strip, effect, program, name):
    await turn_on(hass, effect=effect)
    assert strip.program == program
    assert (state(hass, PROGRAM), state(hass, RUN)) == (name, "on")
    await turn_off(hass)
    assert (strip.program, strip.color, state(hass, PROGRAM)) == (0, BLACK, "none")


async def test_colour_ends_an_effect(hass, strip):
    await turn_on(hass, effect="Rave")
    await turn_on(hass, rgb_color=RED)
    assert (strip.program, strip.color, look(hass)) == (0, RED, (RED, 255, "off"))


async def test_effect_is_started_again_if_it_has_ended_unseen(hass, strip):
    await turn_on(hass, effect="Rave")
    strip.program = Program.NONE
    await turn_on(hass)
    assert strip.program == Program.RAVE


async def test_unknown_effect_is_refused(hass, strip):
    with pytest.raises(ServiceValidationError, match="Rainbow fade, Rave"):
        await turn_on(hass, effect="Disco")
    assert strip.write_count == 0


async def test_unknown_program(hass, strip):
    strip.program = 77
    await next_poll()
    await turn_on(hass, brightness=9)
    assert (state(hass, PROGRAM), state(hass, RUN)) == ("other", "on")
    assert (look(hass)[1:], strip.write_count) == ((9, None), 0)
    await act(hass, RUN, "turn_off")
    await act(hass, RUN, "turn_on")
    assert strip.program == Program.RAINBOW


async def test_switch_starts_the_last_program_after_a_restart(hass, entry, strip):
    strip.program = Program.RAVE
    await next_poll()
    await act(hass, RUN, "turn_off")
    assert (len(sent(strip, Command.STOP_PROGRAM)), strip.output) == (1, BLACK)
    assert (state(hass, RUN), state(hass, LIGHT)) == ("off", "off")
    await reload(hass, entry)
    await act(hass, RUN, "turn_on")
    assert (strip.program, state(hass, LIGHT, "effect")) == (Program.RAVE, "Rave")


async def test_switch_off_leaves_a_steady_colour_alone(hass, strip):
    await turn_on(hass, rgb_color=RED)
    await act(hass, RUN, "turn_off")
    assert (strip.color, state(hass, LIGHT)) == (RED, "on")


@pytest.mark.parametrize("speed", [25, 400])
async def test_speed(hass, strip, speed):
    await act(hass, SPEED, "set_value", value=speed)
    assert (strip.speed, state(hass, SPEED)) == (speed, str(speed))


@pytest.mark.parametrize("speed", [24, 401, "nan"])
async def test_speed_out_of_range(hass, strip, speed):
    with pytest.raises(ServiceValidationError):
        await act(hass, SPEED, "set_value", value=speed)
    assert strip.write_count == 0


async def test_interrupt_takes_hex_in_the_usual_forms(hass, strip):
    await turn_on(hass, effect="Rave")
    forms = ["01a0ff", "01 A0 FF", "0x01, 0xA0, 0xFF", "01:a0:ff\n"]
    for data in forms:
        await act(hass, LIGHT, INTERRUPT, data=data)
    assert sent(strip, Command.INTERRUPT_PROGRAM) == [b"\x01\xa0\xff"] * len(forms)
    assert strip.program == Program.RAVE


@pytest.mark.parametrize(
    ("data", "key"),
    [("1", "invalid_hex"), ("zz", "invalid_hex"), ("00" * 1025, "interrupt_too_long")],
    ids=["odd", "letters", "long"],
)
async def test_bad_interrupt_data_does_not_count_against_the_strip(
    hass, strip, data, key
):
    for _ in range(4):
        with refused(key):
            await act(hass, LIGHT, INTERRUPT, data=data)
    assert (strip.write_count, state(hass, LIGHT)) == (0, "off")


async def test_interrupt_is_never_repeated(hass, server, strip):
    server.faults.after_command = True
    server.faults.once(Fault.UNASKED)  # Lets the question before the data through.
    server.faults.once(Fault.RESET)
    with pytest.raises(HomeAssistantError, match="closed the connection"):
        await act(hass, LIGHT, INTERRUPT, data="01")
    await next_poll()
    assert sent(strip, Command.INTERRUPT_PROGRAM) == [b"\x01"]


async def test_changes_by_others_show_at_the_next_poll(hass, strip):
    strip.color, strip.speed = (0, 50, 100), 300
    await next_poll()
    assert (look(hass), state(hass, SPEED)) == (((0, 128, 255), 100, "off"), "300")
    strip.program = Program.RAVE
    await next_poll()
    assert state(hass, PROGRAM) == "rave"
    strip.program, strip.color = Program.NONE, BLACK
    await next_poll()
    assert (state(hass, LIGHT), strip.write_count) == ("off", 0)
    await turn_on(hass)
    assert strip.color == (0, 50, 100)


async def test_poll_just_after_a_write_is_not_skipped(hass, strip):
    await poll_begins(strip)
    await asyncio.sleep(5)
    await poll_begins(strip)
    await asyncio.sleep(4.9)
    await turn_on(hass, rgb_color=RED)
    strip.color = BLUE
    await asyncio.sleep(1)
    assert look(hass)[0] == BLUE
