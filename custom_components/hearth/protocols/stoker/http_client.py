"""A client for `stoker.json`, which every Stoker since July 2009 serves."""

import asyncio
import logging
import re
from collections.abc import Callable, Container
from http import HTTPStatus
from typing import Any, NamedTuple

import aiohttp
from yarl import URL

from ..errors import BadReplyError, ConnectionLostError, DeviceError
from ..web import request
from .document import decode_document, encode_changes, encode_form
from .errors import CommandFailedError, OldFirmwareError
from .models import Changes, Snapshot, decode_text, tidy_text

_LOGGER = logging.getLogger(__name__)
DEFAULT_HTTP_PORT = 80
TIMEOUT_S = 5

# Any server's page may repeat the path that was asked for.
_STOKER_PAGE = re.compile(rb"stoker(?!\.json)", re.IGNORECASE)


class _Handler(NamedTuple):
    path: str
    content_type: str
    encode: Callable[..., bytes]
    success: Container[int]


_HANDLERS: tuple[_Handler, ...] = (
    _Handler("stoker.Json_Handler", "application/json", encode_changes, {200}),
    # This one serves a browser, which it may send back to the front page.
    _Handler(
        "stoker.Post_Handler",
        "application/x-www-form-urlencoded",
        encode_form,
        {200, 301, 302, 303},
    ),
)


class StokerHttpClient:
    """Reads and changes what the Stoker's web interface can, a request at a time."""

    def __init__(
        self, session: aiohttp.ClientSession, host: str, port: int = DEFAULT_HTTP_PORT
    ) -> None:
        self.firmware: str | None = None  # Known after a read.
        self._session = session
        self._url = URL.build(scheme="http", host=host, port=port)
        self._lock = asyncio.Lock()
        self._last: Snapshot | None = None
        self._handlers = _HANDLERS  # One that is absent goes last.

    async def read(self) -> Snapshot:
        """Return every probe and blower."""
        status, body = await self._request("GET", "stoker.json", params="version=true")
        missing = status == HTTPStatus.NOT_FOUND or _is_html(body)
        if missing and (_is_stoker_page(status, body) or await self._has_stoker_page()):
            raise OldFirmwareError
        if status != HTTPStatus.OK:
            raise BadReplyError
        self._last, self.firmware = decode_document(body)
        return self._last

    async def change(self, device_id: str, changes: Changes) -> None:
        """Change a probe, or the name of a blower, by whichever handler takes it."""
        blower = device_id in (self._last or await self.read()).blowers
        errors: list[DeviceError] = []
        for handler in self._handlers:
            try:
                await self._post(
                    handler, handler.encode(device_id, changes, blower=blower)
                )
            # A small server may also refuse by hanging up. To set twice does no harm.
            except (CommandFailedError, ConnectionLostError, BadReplyError) as err:
                errors.append(err)
            else:
                if errors and _is_absent(errors[0]):
                    self._handlers = self._handlers[::-1]
                return
        raise next((error for error in errors if not _is_absent(error)), errors[0])

    async def _post(self, handler: _Handler, data: bytes) -> None:
        payload = aiohttp.BytesPayload(data, content_type=handler.content_type)
        status, body = await self._request("POST", handler.path, data=payload)
        if status not in handler.success:
            text = tidy_text(decode_text(body), 200)
            raise CommandFailedError(code=status, text=text or "?")

    async def _has_stoker_page(self) -> bool:
        try:
            return _is_stoker_page(*await self._request("GET", ""))
        except DeviceError:
            return False

    async def _request(self, verb: str, path: str, **kwargs: Any) -> tuple[int, bytes]:
        async with self._lock:
            url = self._url / path
            status, body = await request(self._session, verb, url, TIMEOUT_S, **kwargs)
        _LOGGER.debug("%s %s %s: %s %r", verb, path, kwargs, status, body)
        return status, body


def _is_absent(error: DeviceError) -> bool:
    """Return whether a handler is not there, rather than having refused one change."""
    return error.details.get("code") in ("404", "405", "501")


def _is_html(body: bytes) -> bool:
    return body.lstrip().startswith(b"<")


def _is_stoker_page(status: int, body: bytes) -> bool:
    return status == HTTPStatus.OK and bool(_STOKER_PAGE.search(body))
