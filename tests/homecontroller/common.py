"""Names and steps that the HomeController tests share."""

import asyncio

from harness.user import act, server_address, start_flow, state, submit
from simulators.homecontroller import Command

LIGHT = "light.desk"
SPEED = "number.desk_speed"
PROGRAM = "sensor.desk_program"
RUN = "switch.desk_run_program"

BLACK, RED, GREEN, BLUE = (0, 0, 0), (255, 0, 0), (0, 255, 0), (0, 0, 255)
ORANGE = (255, 100, 20)
LOGIN = {"username": "annabel", "password": "correct horse"}
NEW_KEY = "N" * 32
NEXT_POLL_S = 5.5


async def turn_on(hass, **data):
    await act(hass, LIGHT, "turn_on", **data)


async def turn_off(hass, **data):
    await act(hass, LIGHT, "turn_off", **data)


async def next_poll():
    await asyncio.sleep(NEXT_POLL_S)


def look(hass):
    """Return the light's colour, brightness and effect."""
    keys = ("rgb_color", "brightness", "effect")
    return tuple(state(hass, LIGHT, key) for key in keys)


def sent(strip, command):
    """Return the data of each such command that the strip has had."""
    return [logged.data for logged in strip.commands if logged.command is command]


def colors(strip):
    return [tuple(data) for data in sent(strip, Command.SET_COLOR)]


async def poll_begins(strip):
    """Return a few milliseconds after the strip has had a poll's first question."""
    before = len(sent(strip, Command.GET_SPEED))
    while len(sent(strip, Command.GET_SPEED)) == before:  # noqa: ASYNC110
        await asyncio.sleep(0.01)


async def give_address(hass, server, **changes):
    form = await start_flow(hass, "homecontroller")
    return await submit(hass, form, server_address(server, **changes))


def reauth_flows(hass):
    flows = hass.config_entries.flow.async_progress()
    return [flow for flow in flows if flow["context"]["source"] == "reauth"]
