"""What every simulator has in common."""

import asyncio
from abc import ABC, abstractmethod
from collections import deque
from typing import Self

LOOPBACK = "127.0.0.1"
LOG_LENGTH = 2000


def now() -> float:
    """Return the event loop's time, the only clock that the simulators know."""
    return asyncio.get_running_loop().time()


def new_log[T]() -> deque[T]:
    """Return a record of traffic that forgets its oldest entries."""
    return deque(maxlen=LOG_LENGTH)


async def cancel(*tasks: asyncio.Task[None] | None) -> None:
    """Cancel tasks and wait until they have ended."""
    running = [task for task in tasks if task]
    for task in running:
        task.cancel()
    if running:
        await asyncio.wait(running)


class Simulator(ABC):
    """Something that runs between `start()` and `stop()`, or in an `async with`."""

    @abstractmethod
    async def start(self) -> None:
        """Become reachable, at the same address as last time."""

    @abstractmethod
    async def stop(self) -> None:
        """Become unreachable and release everything, but keep the state."""

    async def __aenter__(self) -> Self:
        """Start, and leave nothing behind if that fails."""
        try:
            await self.start()
        except BaseException:
            await self.stop()
            raise
        return self

    async def __aexit__(self, *_exc: object) -> None:
        """Stop."""
        await self.stop()
