"""Home Assistant and a strip, through the server as it is installed."""

import asyncio
import logging
from contextlib import AsyncExitStack

import pytest

from harness.user import act, add_server, log_lines, repairs, state, until
from hearth_server.accounts import Accounts
from hearth_server.certificate import Certificate
from hearth_server.limits import Limits
from hearth_server.listener import listening
from hearth_server.server import Server
from hearth_server.wire import Framing
from simulators import homecontroller as simulated

LIGHT = "light.desk"


@pytest.mark.parametrize("transport", simulated.Transport)
async def test_light_outlasts_restarts(hass, tmp_path, caplog, transport):
    # The simulator is never started. It tells its strip and the user where to go.
    plan = simulated.Server(transport=transport)
    strip = plan.add_strip()
    devices, users = {strip.device_id: strip.token}, {"ann": "secret"}
    login = (
        {"username": "ann", "password": "secret"} if transport == "websocket" else {}
    )

    async def start(stack):
        accounts = Accounts([plan.token], devices, users)
        certificate = await asyncio.to_thread(Certificate.kept, tmp_path / "server.pem")
        log = logging.getLogger("hearth_server")
        server = Server(transport, Framing(), accounts, certificate, Limits(), log)
        port = listening(plan.host, plan.port, server.serve)
        plan._listener.port = await stack.enter_async_context(port)
        plan.certificate = certificate

    async with AsyncExitStack() as stack:
        await start(stack)
        async with strip:
            await add_server(hass, plan, **login)
            await act(hass, LIGHT, "turn_on", rgb_color=(255, 0, 0))
            assert (strip.color, log_lines(caplog)) == ((255, 0, 0), [])

            await stack.aclose()
            await until(lambda: state(hass, LIGHT) == "unavailable", within=60)
            await start(stack)
            await until(lambda: state(hass, LIGHT) == "on", within=60)

            await strip.stop()
            await asyncio.sleep(900)
            assert (state(hass, LIGHT), repairs(hass)) == ("unavailable", [])
            await strip.reboot("N" * 32)
            await until(lambda: state(hass, LIGHT) == "off", within=60)
            await act(hass, LIGHT, "turn_on", rgb_color=(0, 0, 255))
            assert (strip.color, repairs(hass)) == ((0, 0, 255), [])
