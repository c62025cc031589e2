"""One connection to the hub's command line."""

import asyncio
import errno
import logging
import math
from collections.abc import Awaitable, Callable
from contextlib import suppress

from ..errors import CannotConnectError, ConnectionLostError, DeviceError
from ..network import read_some
from .codec import (
    Boot,
    Echo,
    ErrorLine,
    Event,
    LineReader,
    Prompt,
    Result,
    Statistics,
    Status,
    WarningLine,
)
from .errors import (
    HubKeyError,
    HubSilentError,
    NotAHubError,
    PortBusyError,
    PortDeniedError,
    PortInvalidError,
    PortMissingError,
    WrongFirmwareError,
)
from .models import Poll

type Opener = Callable[[], Awaitable[tuple[asyncio.StreamReader, asyncio.StreamWriter]]]

_LOGGER = logging.getLogger(__name__)
BAUD_RATE = 4800
_OPEN_S = 10
_WRITE_WITHIN_S = 1.0  # Of a window of 1.5 s, leaving time for the bytes to get there.
_PROMPT_EVERY_S = 2.5  # Two seconds, and some slack.
_RESULT_S = 3
_STATUS_S = 1
_SILENT_S = 12  # A hub that was just reset takes up to 7 s to prompt.
_IDENTIFY_TRIES = 4
_RELAY_REVISION = 9
_PORT_ERRORS: dict[int | None, type[DeviceError]] = {
    errno.ENOENT: PortMissingError,
    errno.ENODEV: PortMissingError,
    errno.ENXIO: PortMissingError,
    errno.EBUSY: PortBusyError,
    errno.EAGAIN: PortBusyError,
    errno.EACCES: PortDeniedError,
    errno.EPERM: PortDeniedError,
    errno.ENOTTY: PortInvalidError,
    errno.EISDIR: PortInvalidError,
}


async def _receive(reader: asyncio.StreamReader) -> bytes:
    try:
        return await read_some(reader)
    except Exception:  # noqa: BLE001
        raise ConnectionLostError from None


class HubClient:
    """Wakes the command line, writes only into open prompts, and checks the echo.

    One task uses it at a time. The callbacks get all that the hub prints.
    """

    def __init__(
        self,
        opener: Opener,
        on_event: Callable[[Event], None] = lambda _: None,
        on_line: Callable[[str], None] = lambda _: None,
    ) -> None:
        self.heard_at = -math.inf
        self._opener = opener
        self._on_event = on_event
        self._lines = LineReader(on_line)
        self._time = asyncio.get_running_loop().time
        self._writer: asyncio.StreamWriter | None = None
        self._reading: asyncio.Task[None] | None = None
        self._activity = asyncio.Event()
        self._error: Exception | None = None
        self._statistics_lines = 0
        self._has_cc1 = self._status_due = False
        self._prompt_at = self._woken_at = -math.inf
        self._window_open = False
        self._command: str | None = None  # Written, and its outcome still open.
        self._echoed = self._trouble = False
        self._outcome: Event | None = None

    async def connect(self) -> None:
        """Open the port, and make sure that a COHEAT hub is on it."""
        # No cause is chained: it could quote the port's URL, which may hold a secret.
        try:
            async with asyncio.timeout(_OPEN_S):
                reader, self._writer = await self._opener()
        except OSError as err:
            raise _PORT_ERRORS.get(err.errno, CannotConnectError) from None
        except ValueError:
            raise PortInvalidError from None
        # Each serial library and proxy has its own kinds of error.
        except Exception:  # noqa: BLE001
            raise CannotConnectError from None
        self._reading = asyncio.create_task(self._read(reader))
        for _ in range(_IDENTIFY_TRIES):
            await self.prompt()
            # A bare + sends nothing, and fails only where the CC1 commands exist.
            outcome = await self._run("+")
            # The first line may be the tail of another, so it takes two to be sure.
            if self._statistics_lines > 1 or outcome not in (None, Result(ok=False)):
                raise WrongFirmwareError
            if outcome:
                await self._await_status()
                return
        raise HubSilentError  # It prompts, but does not hear us.

    async def _await_status(self) -> None:
        """Wait for the line that tells a running relay from a hub."""
        deadline = self._time() + _STATUS_S
        while self._status_due and (left := deadline - self._time()) > 0:
            await self.wait(left)
        if self._error:
            raise self._error

    async def close(self) -> None:
        """Close the port."""
        if self._reading:
            self._reading.cancel()
        if self._writer:
            # A port that has vanished raises again here.
            with suppress(Exception):
                # An orderly close would wait for a gateway that may be dead.
                if not self._writer.is_closing():
                    self._writer.transport.abort()
                async with asyncio.timeout(_RESULT_S):
                    await self._writer.wait_closed()
        if self._reading:
            await asyncio.wait([self._reading])

    @property
    def prompting(self) -> bool:
        """Whether a command written now would arrive whole."""
        return self._window_open and self._time() - self._prompt_at < _WRITE_WITHIN_S

    async def prompt(self) -> None:
        """Return as soon as `prompting` is true, waking the hub if it sleeps."""
        deadline = self._time() + _SILENT_S
        while not self.prompting:
            now = self._time()
            if now >= deadline:
                raise (
                    WrongFirmwareError if self._statistics_lines > 1 else HubSilentError
                )
            # A line end inside a window wastes it, so wait while one may be coming.
            wake_at = max(self._prompt_at, self._woken_at) + _PROMPT_EVERY_S
            if now >= wake_at:
                self._woken_at = now
                self._write("")
            else:
                await self.wait(min(wake_at, deadline) - now)

    async def send(self, poll: Poll) -> bool:
        """Write a poll into the open prompt. True means sent, not heard."""
        return await self._run(poll.command) == Result(ok=True) and not self._trouble

    async def sleep(self) -> None:
        """Put the command line to sleep, since frames wait while a prompt is open."""
        self._write("E")
        self._prompt_at = self._woken_at = -math.inf
        # A byte that came too soon after the command would be thrown away with it.
        await asyncio.sleep(0.1)

    async def wait(self, seconds: float) -> None:
        """Wait until the hub prints something, `nudge` is called, or the time is up."""
        if not self._error:
            self._activity.clear()
            timer = asyncio.get_running_loop().call_later(seconds, self._activity.set)
            try:
                await self._activity.wait()
            finally:
                timer.cancel()
        if self._error:
            raise self._error

    def nudge(self) -> None:
        """End a `wait` early."""
        self._activity.set()

    async def _run(self, command: str) -> Event | None:
        """Return what followed the command's echo; None if it did not arrive whole."""
        self._command, self._outcome = command, None
        self._echoed = self._trouble = False
        self._write(command)
        deadline = self._time() + _RESULT_S
        while self._command and (left := deadline - self._time()) > 0:
            await self.wait(left)
        self._command = None
        return self._outcome

    def _write(self, line: str) -> None:
        if self._error or not self._writer:
            raise self._error or ConnectionLostError
        self._window_open = False
        try:
            self._writer.write(f"{line}\n".encode())
        except Exception:  # noqa: BLE001
            raise ConnectionLostError from None
        _LOGGER.debug("Sent %r", line)

    async def _read(self, reader: asyncio.StreamReader) -> None:
        try:
            while True:
                data = await _receive(reader)
                _LOGGER.debug("Received %r", data)
                self.heard_at = self._time()
                for event in self._lines.feed(data):
                    self._follow(event)
                    self._on_event(event)
                self._activity.set()
        except Exception as err:  # noqa: BLE001
            self._error = err  # Raised to whoever is using the client.
        self._window_open = False
        self._activity.set()

    def _follow(self, event: Event) -> None:
        self._window_open = False
        if isinstance(event, Prompt):
            # A sleeping hub prompts now and then too, but for only 40 ms.
            since = self.heard_at - max(self._prompt_at, self._woken_at)
            self._window_open = since <= _PROMPT_EVERY_S
            self._prompt_at = self.heard_at
        elif isinstance(event, Statistics):
            self._statistics_lines += 1
        elif event == Boot(_RELAY_REVISION):
            raise NotAHubError
        elif event == Result(ok=False):
            self._has_cc1 = self._status_due = True
        elif isinstance(event, Status):
            self._status_due = False
            # Other firmware has a valve too, but only a relay has the CC1 commands.
            if event.has_valve and self._has_cc1:
                raise WrongFirmwareError if self._statistics_lines else NotAHubError
        elif isinstance(event, ErrorLine) and event.text.startswith("TX key"):
            raise HubKeyError
        if self._command:
            self._follow_command(event)

    def _follow_command(self, event: Event) -> None:
        match event:
            case Echo(text) if text == self._command:
                self._echoed = True
            case ErrorLine(text) if text.startswith("TX"):
                self._trouble = True
            case Result() | WarningLine() if self._echoed:
                self._command, self._outcome = None, event
            case Echo() | Prompt() | Boot():
                self._command = None
