"""A client for the Stoker's binary port."""

import asyncio
import logging
import math
from collections.abc import Iterable, Sequence
from contextlib import suppress

from ..errors import ConnectionLostError, DeviceError, NoAnswerError
from ..network import connecting, exchanging, read_some
from . import commands
from .commands import MAX_SHORT, Command
from .errors import CommandFailedError
from .models import Changes, Snapshot, Unit, Version
from .responses import (
    Response,
    ResponseReader,
    decode_dump,
    decode_error,
    decode_version,
)

_LOGGER = logging.getLogger(__name__)
DEFAULT_PORT = 44444
TIMEOUT_S = 4
RECOVERY_S = 3  # A Stoker that has dropped a connection takes a moment to listen again.


class StokerClient:
    """One connection, made when it is needed, with one exchange on it at a time."""

    def __init__(
        self, host: str, port: int = DEFAULT_PORT, unit: Unit = Unit.CELSIUS
    ) -> None:
        self._address = host, port
        self._unit = unit
        self._lock = asyncio.Lock()
        self._streams: tuple[asyncio.StreamReader, asyncio.StreamWriter] | None = None
        self._responses = ResponseReader()
        self._connections = 0
        self._serial = 1
        self._dropped_at = -math.inf

    @property
    def connection(self) -> int | None:
        """A number that changes with each new connection; None between them."""
        return self._connections if self._streams else None

    def close(self) -> None:
        """Drop the connection. The next command makes a new one."""
        if self._streams:
            self._streams[1].transport.abort()
            self._streams = None
            self._dropped_at = asyncio.get_running_loop().time()

    async def execute(self, *stream: Command) -> list[bytes]:
        """Send a stream, and return the bodies of its responses if all succeeded."""
        async with self._lock:
            responses = await self._exchange(stream)
            if not all(response.success for response in responses):
                raise await self._failure()
        return [response.body for response in responses]

    async def read(self) -> Snapshot:
        """Return every probe and blower, in one round trip."""
        (body,) = await self.execute(commands.DUMP_ALL)
        return decode_dump(body, self._unit)

    async def versions(self) -> tuple[Version, Version]:
        """Return the versions of the socket protocol and of the firmware."""
        (body,) = await self.execute(commands.VERSION)
        return decode_version(body)

    async def change(self, device_id: str, changes: Changes) -> None:
        """Change a probe or a blower. It lasts past a restart only after DB_SAVE."""
        await self.execute(*commands.for_changes(device_id, changes, self._unit))

    async def end_manual_mode(self, blower_ids: Iterable[str]) -> None:
        """Switch the blowers off, then hand them back to the Stoker."""
        stream = [commands.switch_enable(blower, False) for blower in blower_ids]
        async with self._lock:
            responses = await self._exchange([*stream, commands.set_manual_mode(False)])
            # A blower refuses if it was just unplugged, or the mode had already ended.
            if not responses[-1].success:
                raise await self._failure()

    async def reboot(self) -> None:
        """Restart the Stoker, which may go down before it answers."""
        # Silence will count as success, so first make sure that the Stoker is there.
        await self.execute(commands.PING)
        with suppress(ConnectionLostError, NoAnswerError):
            await self.execute(commands.REBOOT)
        self.close()

    async def _failure(self) -> CommandFailedError:
        try:
            (response,) = await self._exchange([commands.GET_ERROR_CODE])
            code, text = decode_error(response.body)
        except DeviceError:
            return CommandFailedError(code="?", text="?")
        return CommandFailedError(code=code, text=text)

    async def _exchange(self, stream: Sequence[Command]) -> list[Response]:
        first = self._serial
        data = commands.encode_stream(stream, first)
        self._serial = (first + len(stream)) & MAX_SHORT
        reader, writer = await self._connect()
        responses: list[Response] = []
        try:
            async with exchanging(TIMEOUT_S):
                writer.write(data)
                _LOGGER.debug("Sent %s", data.hex(" "))
                while len(responses) < len(stream):
                    if (response := self._responses.pop()) is None:
                        self._responses.feed(received := await read_some(reader))
                        _LOGGER.debug("Received %s", received.hex(" "))
                    # Any other serial number is a doubled or unasked-for response.
                    elif response.serial == (first + len(responses)) & MAX_SHORT:
                        responses.append(response)
        except BaseException:
            self.close()
            raise
        return responses

    async def _connect(self) -> tuple[asyncio.StreamReader, asyncio.StreamWriter]:
        if self._streams and (
            self._streams[0].at_eof() or self._streams[0].exception()
        ):
            self.close()
        if self._streams is None:
            wait = self._dropped_at + RECOVERY_S - asyncio.get_running_loop().time()
            await asyncio.sleep(max(0, wait))
            async with connecting(TIMEOUT_S):
                self._streams = await asyncio.open_connection(*self._address)
            self._responses = ResponseReader()
            self._connections += 1
            _LOGGER.debug("Connected")
        return self._streams
