"""The web interface's two handlers, and the firmware that has no `stoker.json`."""

import aiohttp
import pytest

from custom_components.hearth.protocols.errors import BadReplyError
from custom_components.hearth.protocols.stoker import (
    AlarmMode,
    CommandFailedError,
    OldFirmwareError,
    StokerHttpClient,
)
from simulators.faults import Fault
from simulators.stoker import WebMode

JSON, FORM = "/stoker.Json_Handler", "/stoker.Post_Handler"


@pytest.fixture
async def client(stoker):
    async with aiohttp.ClientSession() as session:
        yield StokerHttpClient(session, stoker.host, stoker.http_port)


def posts(stoker):
    return [request.path for request in stoker.web.requests if request.method == "POST"]


async def test_the_form_handler_takes_every_change(stoker, client):
    stoker.web.mode = WebMode.FORM
    food, blower = stoker.food, stoker.blower
    await client.change(food.id, {"name": "A&B =100%+", "alarm_mode": AlarmMode.FIRE})
    await client.change(food.id, {"target": 107, "low": 0, "high": 150})
    await client.change(stoker.pit.id, {"blower_id": None})
    assert stoker.pit.blower is None
    await client.change(food.id, {"blower_id": blower.id})
    await client.change(blower.id, {"name": "Fan"})
    assert (food.name, food.alarm_mode, food.blower) == ("A&B =100%+", 2, blower)
    assert (food.target, food.low, food.high) == pytest.approx((107, 0, 150))
    assert (blower.name, posts(stoker)) == ("Fan", [JSON] + [FORM] * 5)
    sent = [request.body for request in stoker.web.requests if request.path == FORM]
    assert sent[2] == b"sw440000112A621E30=None"


async def test_one_hang_up_does_not_change_the_handler(stoker, client):
    await client.read()
    stoker.faults.once(Fault.RESET)
    for celsius in (120, 130):
        await client.change(stoker.pit.id, {"target": celsius})
        assert stoker.pit.target == pytest.approx(celsius)
    assert posts(stoker) == [JSON, FORM, JSON]


@pytest.mark.parametrize("mode", [WebMode.JSON, WebMode.FORM])
async def test_both_refuse(stoker, client, mode):
    stoker.web.mode, stoker.web.post_enabled = mode, False
    with pytest.raises(CommandFailedError) as caught:
        await client.change(stoker.pit.id, {"target": 120})
    assert (caught.value.details["code"], posts(stoker)) == ("400", [JSON, FORM])


@pytest.mark.parametrize(
    ("mode", "body", "error"),
    [
        (WebMode.HTML, None, OldFirmwareError),
        (WebMode.JSON, b"\r\n<HTML><TITLE>STOKER</TITLE>", OldFirmwareError),
        (WebMode.HTML, b"<html>A router</html>", BadReplyError),
        (WebMode.JSON, b"<html>There is no /stoker.json</html>", BadReplyError),
        (WebMode.JSON, b'{"stoker": {"sens', BadReplyError),
    ],
)
async def test_old_firmware_is_told_from_other_servers(
    stoker, client, mode, body, error
):
    stoker.web.mode, stoker.web.body = mode, body
    with pytest.raises(BadReplyError) as caught:
        await client.read()
    assert caught.type is error
