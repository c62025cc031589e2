"""A client for `stoker.json`, which every generation of Stoker serves."""

import asyncio
from http import HTTPStatus
from typing import Any

import aiohttp
from yarl import URL

from ..errors import BadReplyError
from ..web import request
from .document import decode_document, encode_changes
from .errors import CommandFailedError
from .models import Changes, Snapshot, decode_text, tidy_text

DEFAULT_HTTP_PORT = 80
TIMEOUT_S = 5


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

    async def read(self) -> Snapshot:
        """Return every probe and blower."""
        status, body = await self._request("GET", "stoker.json", params="version=true")
        if status != HTTPStatus.OK:
            raise BadReplyError
        self._last, self.firmware = decode_document(body)
        return self._last

    async def change(self, device_id: str, changes: Changes) -> None:
        """Change a probe, or the name of a blower."""
        blowers = (self._last or await self.read()).blowers
        data = encode_changes(device_id, changes, blower=device_id in blowers)
        status, body = await self._request(
            "POST",
            "stoker.Json_Handler",
            data=aiohttp.BytesPayload(data, content_type="application/json"),
        )
        if status != HTTPStatus.OK:
            text = tidy_text(decode_text(body), 200)
            raise CommandFailedError(code=status, text=text or "?")

    async def _request(self, verb: str, path: str, **kwargs: Any) -> tuple[int, bytes]:
        async with self._lock:
            url = self._url / path
            return await request(self._session, verb, url, TIMEOUT_S, **kwargs)
