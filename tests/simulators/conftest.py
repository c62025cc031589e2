"""Raw connections to the simulators."""

import asyncio
from contextlib import suppress

import pytest


class Wire:
    """A socket that is written to and listened to in whole spells."""

    def __init__(self, reader, writer):
        self.reader = reader
        self.writer = writer
        self.ended = False

    async def ask(self, data=b"", seconds=0.1):
        """Send, and return all that arrives in the time."""
        if data:
            self.writer.write(bytes.fromhex(data) if isinstance(data, str) else data)
        received = b""
        with suppress(TimeoutError):
            async with asyncio.timeout(seconds):
                with suppress(ConnectionError):
                    while chunk := await self.reader.read(4096):
                        received += chunk
                self.ended = True
        return received

    async def close(self):
        self.writer.transport.abort()
        await asyncio.sleep(0.01)


@pytest.fixture
async def dial():
    wires = []

    async def connect(port, **options):
        wires.append(Wire(*await asyncio.open_connection("127.0.0.1", port, **options)))
        return wires[-1]

    yield connect
    for wire in wires:
        await wire.close()
