"""Steps and toggles, on a slow strip and part-way through a transition."""

import asyncio
from copy import deepcopy

import pytest
from homeassistant.exceptions import HomeAssistantError

from harness.user import act, reload, state, store_key
from simulators.homecontroller import Program
from tests.homecontroller.common import (
    BLACK,
    BLUE,
    GREEN,
    LIGHT,
    ORANGE,
    RED,
    SPEED,
    colors,
    look,
    next_poll,
    poll_begins,
    turn_off,
    turn_on,
)


@pytest.fixture
async def sunrise(hass, strip):
    """Be five minutes into half an hour's rise to red."""
    await turn_on(hass, rgb_color=RED, brightness=255, transition=1800)
    await asyncio.sleep(300)
    assert strip.color == (43, 0, 0)


@pytest.fixture
async def sunset(hass, strip):
    """Be halfway through ten minutes' fade from red to off."""
    await turn_on(hass, rgb_color=RED, brightness=200)
    await turn_off(hass, transition=600)
    await asyncio.sleep(300)
    assert strip.color == (100, 0, 0)


@pytest.mark.parametrize("reply_s", [0, 0.04, 1])
@pytest.mark.parametrize("gap_s", [None, 0, 0.1])
@pytest.mark.parametrize(
    ("step", "end"),
    [
        ({"brightness_step": -10}, 55),
        ({"brightness_step_pct": -4, "transition": 1}, 51),
    ],
)
async def test_every_step_counts(hass, strip, reply_s, gap_s, step, end):
    await turn_on(hass, rgb_color=RED)
    strip.reply_delay_s = reply_s
    async with asyncio.TaskGroup() as group:
        for _ in range(20):
            action = group.create_task(turn_on(hass, **step))
            await (action if gap_s is None else asyncio.sleep(gap_s))
    await next_poll()
    assert (strip.color, look(hass)[1]) == ((end, 0, 0), end)


@pytest.mark.parametrize("steps", [1, 20])
async def test_state_goes_back_if_the_write_fails(hass, strip, steps):
    await turn_on(hass, rgb_color=RED)
    await poll_begins(strip)  # So that no poll comes between the two writes.
    await asyncio.sleep(0.5)
    strip.silent = True
    actions = asyncio.gather(
        *(turn_on(hass, brightness_step=-10) for _ in range(steps))
    )
    await asyncio.sleep(0.1)
    assert look(hass)[1] == 255 - 10 * steps
    with pytest.raises(HomeAssistantError):
        await actions
    await asyncio.sleep(4.1 if steps > 1 else 0)
    assert look(hass)[1] == 255


@pytest.mark.parametrize(("toggles", "end"), [(2, "off"), (3, "on"), (40, "off")])
async def test_every_toggle_counts(hass, strip, toggles, end):
    strip.reply_delay_s = 0.04
    async with asyncio.TaskGroup() as group:
        for _ in range(toggles):
            group.create_task(act(hass, LIGHT, "toggle"))
            await asyncio.sleep(0.1)
    await next_poll()
    assert (state(hass, LIGHT), any(strip.color)) == (end, end == "on")


@pytest.mark.parametrize(
    ("action", "data", "color"),
    [
        ("turn_on", {"brightness_step_pct": -10}, (18, 0, 0)),
        ("turn_on", {"brightness_step": 10}, (52, 0, 0)),
        ("turn_on", {"brightness_step": 10, "transition": 5}, (52, 0, 0)),
        ("turn_on", {"brightness_step": -50}, BLACK),
        ("turn_on", {"rgb_color": BLUE}, (0, 0, 42)),
        ("toggle", {}, BLACK),
    ],
)
async def test_change_in_a_sunrise(hass, strip, sunrise, action, data, color):
    await act(hass, LIGHT, action, **data)
    await asyncio.sleep(60)
    assert strip.color == pytest.approx(color, abs=1)


async def test_effect_in_a_sunrise_keeps_the_brightness(hass, strip, sunrise):
    await turn_on(hass, effect="Rave")
    assert strip.program == Program.RAVE
    await turn_on(hass, effect="off")
    assert strip.color == pytest.approx((43, 0, 0), abs=1)


async def test_speed_and_plain_on_leave_a_sunrise_running(hass, strip, sunrise):
    await act(hass, SPEED, "set_value", value=200)
    await turn_on(hass)
    assert (strip.color, look(hass)[1]) == ((43, 0, 0), 255)
    await asyncio.sleep(60)
    assert strip.color == (51, 0, 0)


async def test_brightness_alone_keeps_the_colour_that_shows(hass, strip):
    await turn_on(hass, rgb_color=RED)
    await turn_on(hass, rgb_color=BLUE, transition=100)
    await asyncio.sleep(25)
    await turn_on(hass, brightness_step=-127)
    assert strip.color == pytest.approx((96, 0, 32), abs=1)


async def test_step_early_in_a_sunrise_keeps_the_hue(hass, strip):
    await turn_on(hass, rgb_color=ORANGE, transition=1800)
    await asyncio.sleep(10)
    await turn_on(hass, brightness=255)
    assert strip.color == ORANGE


async def test_step_before_the_first_answer(hass, strip):
    strip.reply_delay_s = 1
    await asyncio.gather(
        turn_on(hass, rgb_color=RED, transition=1800), turn_on(hass, brightness_step=10)
    )
    assert strip.color == (11, 0, 0)


@pytest.mark.parametrize(
    ("action", "data", "red", "afterwards"),
    [
        ("toggle", {}, 0, 200),
        ("turn_on", {"brightness_step": -10}, 90, 90),
        ("turn_on", {}, 200, 200),
    ],
)
async def test_change_in_a_fade_out(hass, strip, sunset, action, data, red, afterwards):
    await act(hass, LIGHT, action, **data)
    await next_poll()
    assert (strip.color[0], state(hass, LIGHT)) == (red, "on" if red else "off")
    await turn_on(hass)
    assert strip.color[0] == afterwards


async def test_sunrise_goes_on_after_a_restart(hass, entry, strip, sunrise):
    await hass.config_entries.async_unload(entry.entry_id)
    await asyncio.sleep(60)
    await reload(hass, entry)
    await next_poll()
    assert (max(colors(strip)) < (50, 0, 0), look(hass)) == (True, (RED, 255, "off"))
    await asyncio.sleep(1440)
    assert strip.color == RED


@pytest.mark.parametrize(("color", "away_s"), [(GREEN, 60), (BLACK, 3600)])
async def test_sunrise_that_was_overtaken_in_a_restart_is_dropped(
    hass, entry, strip, sunrise, color, away_s
):
    await hass.config_entries.async_unload(entry.entry_id)
    strip.color = color
    await asyncio.sleep(away_s)
    await reload(hass, entry)
    await asyncio.sleep(60)
    assert strip.color == color


async def test_fade_out_ends_at_a_stop_and_outlives_a_crash(
    hass, hass_storage, entry, strip, sunset
):
    before_the_crash = deepcopy(hass_storage[store_key(entry)])
    await hass.config_entries.async_unload(entry.entry_id)
    assert strip.color == BLACK
    hass_storage[store_key(entry)], strip.color = before_the_crash, (100, 0, 0)
    await reload(hass, entry)
    await asyncio.sleep(150)
    assert strip.color == pytest.approx((50, 0, 0), abs=2)
    await asyncio.sleep(151)
    assert strip.color == BLACK
    await turn_on(hass)
    assert strip.color == (200, 0, 0)
