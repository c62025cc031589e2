"""A relay's button and its LED."""

import asyncio

import pytest
from homeassistant.core import callback
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers.event import async_track_state_change_event

from harness.clock import HOUR, MINUTE
from harness.user import act, add_relay, state, until
from simulators.base import now
from simulators.faults import Fault
from tests.coheat.common import BOOST, CLIMATE, LED, do, next_reply, restart

RED, GREEN, BOTH = 1, 2, 3
SINGLE, DOUBLE, STEADY = 1, 2, 3


@pytest.fixture
def presses(hass):
    """Collect the times at which the button's event has fired."""
    times = set()

    @callback
    def changed(event):
        new = event.data["new_state"]
        if new and new.attributes.get("event_type") == "press":
            times.add(new.state)

    async_track_state_change_event(hass, "event.lounge_button", changed)
    return times


async def test_press_boosts_for_30_minutes_and_shows_green(hass, lounge, presses):
    await do(hass, CLIMATE, "turn_off")
    lounge.press()
    await asyncio.sleep(4.2)
    assert (lounge.led[:2], lounge.valve, len(presses)) == ((GREEN, STEADY), 100, 1)
    took_s = await until(lambda: lounge.valve == 0, within=HOUR)
    assert took_s == pytest.approx(30 * MINUTE, abs=5)
    assert (state(hass, CLIMATE), lounge.led, len(presses)) == ("off", None, 1)


async def test_button_for_automations_only(hass, entry, relay, presses):
    await add_relay(hass, entry, button_boost=False)
    relay.press()
    await asyncio.sleep(5)
    assert (len(presses), state(hass, BOOST)) == (1, "off")
    assert (relay.alerting, relay.led) == (False, None)


async def test_repeated_and_doubled_alerts_are_one_press(hub, lounge, presses):
    hub.double_frames, hub.radio.poll_loss = True, 1
    lounge.press()
    await asyncio.sleep(10 * MINUTE)
    hub.radio.poll_loss = 0
    await until(lambda: not lounge.alerting, within=2 * MINUTE)
    await asyncio.sleep(HOUR)
    assert len(presses) == 1


async def test_press_brings_a_lost_relay_back(hass, lounge, presses):
    lounge.dead = True
    await until(lambda: state(hass, CLIMATE) == "unavailable", within=HOUR)
    lounge.dead = False
    lounge.press()
    await asyncio.sleep(8)
    assert (state(hass, BOOST), lounge.valve, len(presses)) == ("on", 100, 1)


async def test_each_press_counts_though_the_toggle_flips_once(lounge, presses):
    for _ in range(3):
        lounge.press()
        await asyncio.sleep(10)
    await asyncio.sleep(HOUR)
    assert len(presses) == 3


async def test_press_that_only_the_toggle_shows(hass, lounge, presses):
    for count in (1, 2):
        lounge.press(alert=False)
        await next_reply(lounge)
        assert (len(presses), state(hass, BOOST)) == (count, "on")
        assert lounge.led.color == GREEN
        await asyncio.sleep(HOUR)


@pytest.mark.parametrize(("away_s", "count"), [(MINUTE, 1), (HOUR, 0)])
async def test_press_while_the_hub_is_away(hub, lounge, presses, away_s, count):
    hub.faults.hold(Fault.REFUSED)
    lounge.press(alert=False)
    await asyncio.sleep(away_s)
    hub.faults.clear()
    await asyncio.sleep(MINUTE)
    assert len(presses) == count


@pytest.mark.parametrize("sign", ["syncing", "too early", "was lost"])
async def test_restart_of_the_relay_is_no_press(hass, hub, lounge, presses, sign):
    hub.radio.syncing_loss = 0
    lounge.press()
    await asyncio.sleep(10 if sign == "too early" else HOUR)
    if sign == "was lost":
        lounge.dead = True
        await until(lambda: state(hass, CLIMATE) == "unavailable", within=HOUR)
        lounge.dead = False
    lounge.restart()
    if sign == "syncing":
        await do(hass, LED, "turn_on")
    await asyncio.sleep(HOUR)
    assert len(presses) == 1


async def test_colours_and_patterns(hass, lounge):
    for data, lit in (
        ({"color_name": "red"}, (RED, STEADY)),
        ({"color_name": "lime", "effect": "Single flash"}, (GREEN, SINGLE)),
        ({"color_name": "yellow"}, (BOTH, SINGLE)),
        ({"color_name": "pink", "effect": "double_flash"}, (BOTH, DOUBLE)),
        ({"color_name": "magenta", "effect": "off"}, (RED, STEADY)),
    ):
        await do(hass, LED, "turn_on", **data)
        assert lounge.led[:2] == lit
    assert state(hass, LED, "rgb_color") == (255, 0, 0)
    await do(hass, LED, "turn_off")
    assert (lounge.led, state(hass, LED), lounge.valve) == (None, "off", 100)
    polls = lounge.poll_count
    await do(hass, LED, "turn_off")
    assert lounge.poll_count == polls


async def test_led_runs_out(hass, lounge):
    await do(hass, "number.lounge_led_duration", "set_value", value=60)
    await act(hass, LED, "turn_on")
    await asyncio.sleep(59)
    assert (state(hass, LED), lounge.led.color) == ("on", GREEN)
    await asyncio.sleep(4)
    assert (state(hass, LED), lounge.led) == ("off", None)


async def test_other_polls_neither_restart_nor_clear_it(hass, entry, relay):
    relay.window_wired = True
    await add_relay(hass, entry, window_contact=True)
    end, polls = now() + 420, relay.poll_count
    await do(
        hass,
        LED,
        "hearth.light_led",
        color="both",
        pattern="double_flash",
        duration=420,
    )
    await restart(hass, entry)
    while now() < end - 5:
        assert (relay.led[:2], state(hass, LED)) == ((BOTH, DOUBLE), "on")
        assert end <= relay.led.until <= end + 31
        await asyncio.sleep(5)
    assert relay.poll_count >= polls + 4
    await asyncio.sleep(40)
    assert (relay.led, state(hass, LED)) == (None, "off")


@pytest.mark.parametrize("duration", [0, 451, "nan"])
async def test_duration_out_of_range(hass, lounge, duration):
    with pytest.raises(ServiceValidationError):
        await act(hass, LED, "hearth.light_led", color="red", duration=duration)
    assert state(hass, LED) == "off"
