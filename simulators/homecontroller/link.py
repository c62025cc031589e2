"""One of the server's links, made able to send late."""

from typing import override

from hearth_server.link import Link
from simulators.link import DuplexLink


class DelayingLink(DuplexLink):
    """Holds output back on its way to another link."""

    def __init__(self, inner: Link) -> None:
        super().__init__()
        self._inner = inner

    @override
    async def receive(self) -> bytes:
        return await self._inner.receive()

    def release(self) -> None:
        """Send nothing more."""
        self.discard()
        self.closed = True

    @override
    def _write(self, data: bytes) -> None:
        self._inner.send(data)

    @override
    def _close(self) -> None:
        self._inner.close()

    @override
    def _reset(self) -> None:
        self._inner.reset()
