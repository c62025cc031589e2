"""The hub's serial line, on which bytes take their time."""

import asyncio
from collections import deque
from contextlib import suppress
from typing import override

from simulators.base import now
from simulators.faults import Fault, Faults
from simulators.link import Link

from .ports import PtyPort, TcpPort

BYTE_S = 10 / 4800
MAX_BYTES_UNDER_WAY = 4096


class Uart(Link):
    """Both directions at 4800 baud. Output comes whole, when its last byte would."""

    def __init__(self, port: PtyPort | TcpPort, faults: Faults) -> None:
        super().__init__()
        self._port = port
        self._faults = faults
        self._input: deque[tuple[float, int]] = deque()
        self._arrival = asyncio.Event()
        self._printed = 0.0

    def receive(self, data: bytes) -> None:
        """Put bytes from the port on the line."""
        if self._faults.held is Fault.SILENT and not self._faults.after_command:
            return
        due = max(now(), self._input[-1][0]) if self._input else now()
        for byte in data[: MAX_BYTES_UNDER_WAY - len(self._input)]:
            due += BYTE_S
            self._input.append((due, byte))
        self._arrival.set()

    def lose_input(self) -> bool:
        """Drop the bytes that have arrived unread; return whether there were any."""
        before, time = len(self._input), now()
        while self._input and self._input[0][0] <= time:
            self._input.popleft()
        return len(self._input) < before

    async def wait_for_input(self, deadline: float | None) -> bool:
        """Return whether a byte sets out before the deadline."""
        if not self._input:
            self._arrival.clear()
            with suppress(TimeoutError):
                async with asyncio.timeout_at(deadline):
                    await self._arrival.wait()
        return bool(self._input)

    async def read(self, deadline: float) -> bytes:
        """Return the next bytes, up to a line end, that arrive before the deadline."""
        await self.wait_for_input(deadline)
        data, due = bytearray(), deadline
        while self._input and self._input[0][0] <= deadline:
            due, byte = self._input.popleft()
            data.append(byte)
            if byte in b"\r\n":
                break
        await asyncio.sleep(due - now())
        return bytes(data)

    def reserve(self, size: int) -> float:
        """Occupy the output with some bytes, and return how soon they are through."""
        self._printed = max(now(), self._printed) + size * BYTE_S
        return self._printed - now()

    def print(self, text: str) -> None:
        """Send text."""
        self.send(text.encode("latin-1"), self.reserve(len(text)))

    async def drain(self) -> None:
        """Wait until everything printed has left the hub."""
        if self._printed > now():
            await asyncio.sleep(self._printed - now())

    @override
    def discard(self) -> None:
        super().discard()
        self._input.clear()
        self._printed = 0.0

    @override
    def _write(self, data: bytes) -> None:
        if self._faults.held is not Fault.SILENT:
            self._port.write(data)

    @override
    def _close(self) -> None:
        self._reset()

    @override
    def _reset(self) -> None:
        self.closed = False  # The line outlives any one connection to it.
        self._port.reset()
