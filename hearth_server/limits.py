"""Limits on connections, waiting handshakes, failed logins and the log."""

import asyncio
import logging
from collections import Counter
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass

from .link import now

HANDSHAKE_TIMEOUT_S = 60
LOCKOUT_S = 300
REPEAT_S = 60
MAX_REMEMBERED = 1024


@dataclass(frozen=True)
class Limits:
    """The limits that the configuration can change."""

    connections: int = 500
    waiting_handshakes: int = 256  # 100 strips and their clients, all at once
    failed_logins: int = 10


class Tally:
    """Counts things by name, each for a period that begins with its first."""

    def __init__(self, period_s: float) -> None:
        self._period_s = period_s
        self._counts: dict[str, tuple[float, int]] = {}

    def count(self, name: str) -> int:
        """Return how many there have been in the present period."""
        ends, count = self._counts.get(name, (0, 0))
        return count if now() < ends else 0

    def add(self, name: str) -> int:
        """Count one more, and return how many that makes."""
        if count := self.count(name):
            self._counts[name] = self._counts[name][0], count + 1
        else:
            self._counts.pop(name, None)
            self._counts[name] = now() + self._period_s, 1
            if len(self._counts) > MAX_REMEMBERED:
                del self._counts[next(iter(self._counts))]
        return count + 1


class SparingLog:
    """Logs a line once a minute at most, as peers try again for days on end."""

    def __init__(self, logger: logging.Logger) -> None:
        self._logger = logger
        self._lines = Tally(REPEAT_S)

    def info(self, line: str) -> None:
        """Log something usual."""
        if self._lines.add(line) == 1:
            self._logger.info("%s", line)

    def warning(self, line: str) -> None:
        """Log something that may need putting right."""
        if self._lines.add(line) == 1:
            self._logger.warning("%s", line)


@dataclass(frozen=True, eq=False)
class Peer:
    """The other end of a connection, and the time left for its handshake."""

    address: str
    deadline: asyncio.Timeout


class Admission:
    """Counts connections, and ends those that wait too long or are too many."""

    def __init__(self, limits: Limits, log: SparingLog) -> None:
        self._limits = limits
        self._log = log
        self._waiting: list[Peer] = []
        self._admitted: set[Peer] = set()

    def make_room(self, address: str) -> bool:
        """Return whether there is room for one more, if need be at another's cost.

        The address with most connections waiting loses its oldest, so that idle
        connections cannot keep a strip out.
        """
        limits, waiting = self._limits, len(self._waiting)
        if len(self._admitted) >= limits.connections:
            self._log.warning(f"Refused {address}: limits.connections is reached")
            return False
        room = min(limits.waiting_handshakes, limits.connections - len(self._admitted))
        if waiting >= room:
            counts = Counter(peer.address for peer in self._waiting)
            oldest = max(self._waiting, key=lambda peer: counts[peer.address])
            self._waiting.remove(oldest)
            if not oldest.deadline.expired():
                oldest.deadline.reschedule(now())
            self._log.warning(f"Hung up on {oldest.address}: too many are waiting")
        return True

    @asynccontextmanager
    async def holding(self, address: str) -> AsyncIterator[Peer]:
        """Count a connection while the block runs, and end the block if it is late."""
        with suppress(TimeoutError):
            async with asyncio.timeout(HANDSHAKE_TIMEOUT_S) as deadline:
                peer = Peer(address, deadline)
                self._waiting.append(peer)
                try:
                    yield peer
                finally:
                    self._admitted.discard(peer)
                    if peer in self._waiting:
                        self._waiting.remove(peer)
                        if deadline.expired():
                            self._log.warning(f"Hung up on {address}: no handshake")

    def admit(self, peer: Peer) -> None:
        """Let a connection stay, unless it is being ended already."""
        if peer in self._waiting and not peer.deadline.expired():
            self._waiting.remove(peer)
            self._admitted.add(peer)
            peer.deadline.reschedule(None)
