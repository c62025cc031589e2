"""The Stoker's web server, written out by hand to have the real one's flaws."""

import asyncio
import json
from collections import deque
from collections.abc import Callable
from enum import StrEnum, auto
from functools import partial
from http import HTTPStatus
from typing import Any, NamedTuple
from urllib.parse import parse_qsl

from simulators.base import new_log, now
from simulators.faults import Faults
from simulators.link import StreamLink

from .controller import Controller, RefusedError
from .parts import AlarmMode, Blower, Probe, to_celsius, to_fahrenheit

MAX_BODY = 65536
MAX_TEMPERATURE_F = 10000
REQUEST_TIMEOUT_S = 10
TEMPERATURES = {"ta": "target", "th": "high", "tl": "low"}
TELNET_TEXT = (
    b"440000112A621E30: 2 22.0 71.6 0.0 0.0 0.0 0.0 107.1 224.8 PID: NORM"
    b" tgt:107.2 error:0.1 drive:1 istate:0 on:1 off:9 blwr:off\r\n"
)
PAGE = b'<html><title>Stoker</title><form action="stoker.Post_Handler"></form></html>'


class WebMode(StrEnum):
    """What the web server has."""

    JSON = auto()  # stoker.json, and both handlers
    FORM = auto()  # stoker.json, and the form handler alone
    HTML = auto()  # before July 2009: a page, and the form handler


class Request(NamedTuple):
    """A request as it arrived."""

    time: float
    method: str
    path: str
    body: bytes


class Web:
    """Serve `stoker.json` and the two POST handlers, one request at a time."""

    def __init__(self, controller: Controller, faults: Faults) -> None:
        self.mode = WebMode.JSON
        self.post_enabled = True
        self.stray_text = 0  # this many replies get a telnet line in the middle
        self.body: bytes | None = None  # served instead of the real stoker.json
        self.requests: deque[Request] = new_log()
        self.request_count = 0
        self.overlaps = 0  # requests dropped because another was being served
        self._controller = controller
        self._faults = faults
        self._serving: StreamLink | None = None

    async def serve(self, link: StreamLink) -> None:
        """Answer one request and hang up."""
        try:
            async with asyncio.timeout(REQUEST_TIMEOUT_S):
                request = await _read_request(link.reader)
        except ValueError, asyncio.LimitOverrunError:
            link.send(_response(HTTPStatus.BAD_REQUEST))
            return
        self.requests.append(request)
        self.request_count += 1
        if self._serving:
            self.overlaps += 1
            return
        self._serving = link
        try:
            if not self._controller.locked and not self._faults.swallows(link):
                self._faults.reply(link, self._answer(request), TELNET_TEXT)
                link.close()
            await link.wait_for_hangup()
        finally:
            self._serving = None

    def _answer(self, request: Request) -> bytes:
        path, _, query = request.path.partition("?")
        match request.method, path:
            case "GET", "/" | "/index.html":
                return _response(
                    HTTPStatus.OK, PAGE if self.body is None else self.body
                )
            case "GET", "/stoker.json" if self.mode != WebMode.HTML:
                return _response(HTTPStatus.OK, self._json("version=true" in query))
            case "POST", "/stoker.Json_Handler" if self.mode == WebMode.JSON:
                return self._post(lambda: json.loads(request.body)["stoker"])
            case "POST", "/stoker.Post_Handler":
                return self._post(lambda: _read_form(self._controller, request.body))
        return _response(HTTPStatus.NOT_FOUND)

    def _post(self, read: Callable[[], dict[str, Any]]) -> bytes:
        if not self.post_enabled:
            return _response(HTTPStatus.BAD_REQUEST)
        try:
            changes = _changes(self._controller, read())
        except RefusedError, ValueError, LookupError, TypeError, AttributeError:
            return _response(HTTPStatus.BAD_REQUEST)
        for change in changes:
            change()
        self._controller.store()  # HTTP has no save command, so changes must last.
        return _response(HTTPStatus.OK)

    def _json(self, with_version: bool) -> bytes:
        body = self.body
        if body is None:
            state = _describe(self._controller)
            if with_version:
                state["version"] = ".".join(map(str, self._controller.firmware))
            text = json.dumps({"stoker": state}, ensure_ascii=False)
            body = text.encode("latin-1", "replace")
        if self.stray_text:
            self.stray_text -= 1
            return body[: len(body) // 2] + TELNET_TEXT + body[len(body) // 2 :]
        return body


async def _read_request(reader: asyncio.StreamReader) -> Request:
    first, *headers = (await reader.readuntil(b"\r\n\r\n")).decode().split("\r\n")
    method, path, _ = first.split(" ")
    length = 0
    for header in headers:
        name, _, value = header.partition(":")
        if name.lower() == "content-length":
            length = int(value)
    if length > MAX_BODY:
        raise ValueError(length)
    return Request(now(), method, path, await reader.readexactly(length))


def _response(status: HTTPStatus, body: bytes = b"") -> bytes:
    return (
        f"HTTP/1.0 {status.value} {status.phrase}\r\nContent-Type: text/plain\r\n"
        f"Content-Length: {len(body)}\r\nConnection: close\r\n\r\n"
    ).encode() + body


def _number(celsius: float) -> float:
    fahrenheit = round(to_fahrenheit(celsius), 1)
    return int(fahrenheit) if fahrenheit.is_integer() else fahrenheit


def _describe(stoker: Controller) -> dict[str, Any]:
    sensors = [
        {"id": probe.id, "name": probe.name, "al": probe.alarm_mode}
        | {key: _number(getattr(probe, name)) for key, name in TEMPERATURES.items()}
        | {"tc": _number(probe.temperature)}
        | {"blower": blower.id if (blower := stoker.blower_of(probe)) else None}
        for probe in stoker.probes
        if probe.plugged
    ]
    blowers = [
        {"id": blower.id, "name": blower.name, "on": int(blower.on)}
        for blower in stoker.blowers
        if blower.plugged
    ]
    return {"sensors": sensors or None, "blowers": blowers or None}


def _read_form(stoker: Controller, body: bytes) -> dict[str, Any]:
    """Put a form, whose keys are two letters and an ID, in the document's shape."""
    posted: dict[str, list[dict[str, Any]]] = {"sensors": [], "blowers": []}
    for name, text in parse_qsl(body.decode(), strict_parsing=True):
        key, part_id = name[:2], name[2:]
        fields: dict[str, Any] = {"id": part_id}
        if key == "na":
            fields["name"] = text
        elif key == "sw":
            fields["blower"] = None if text == "None" else text
        elif key == "al":
            fields[key] = int(text)
        elif key in TEMPERATURES:
            fields[key] = float(text)
        else:
            raise ValueError(key)
        is_blower = any(blower.id == part_id for blower in stoker.blowers)
        posted["blowers" if is_blower else "sensors"].append(fields)
    return posted


def _changes(stoker: Controller, posted: dict[str, Any]) -> list[Callable[[], None]]:
    """Check a whole POST before any of it takes effect."""
    changes: list[Callable[[], None]] = []
    for fields in posted.get("sensors") or ():
        probe = stoker.find(stoker.probes, fields["id"])
        changes += _rename(probe, fields)
        if "al" in fields:
            mode = AlarmMode(fields["al"])
            changes.append(partial(setattr, probe, "alarm_mode", mode))
        for key in TEMPERATURES.keys() & fields.keys():
            if not abs(fields[key]) < MAX_TEMPERATURE_F:
                raise ValueError(key)
            celsius = to_celsius(fields[key])
            changes.append(partial(setattr, probe, TEMPERATURES[key], celsius))
        if "blower" in fields:
            wanted = fields["blower"]
            blower = None if wanted is None else stoker.find(stoker.blowers, wanted)
            changes.append(partial(stoker.assign, probe, blower))
    for fields in posted.get("blowers") or ():
        changes += _rename(stoker.find(stoker.blowers, fields["id"]), fields)
    return changes


def _rename(part: Probe | Blower, fields: dict[str, Any]) -> list[Callable[[], None]]:
    if "name" not in fields:
        return []
    return [partial(setattr, part, "name", str(fields["name"]))]
