"""Simulated time for an event loop that talks over real sockets."""

import asyncio
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from datetime import UTC, datetime, tzinfo
from selectors import BaseSelector, SelectorKey
from typing import Any
from unittest.mock import patch

from homeassistant.helpers import event
from homeassistant.util import dt as dt_util

MINUTE, HOUR, DAY = 60, 3600, 86400

# Real seconds to wait for bytes in flight before time jumps. Linux delivers on
# loopback before send() returns; other systems, and every pty, take a moment.
PTY_GRACE = 0.005
SOCKET_GRACE = 0 if sys.platform == "linux" else 0.001


def _selector(loop: asyncio.AbstractEventLoop) -> BaseSelector:
    selector: BaseSelector = vars(loop)["_selector"]
    return selector


class Clock:
    """Jump to the next timer whenever the loop has nothing else to do."""

    def __init__(self, loop: asyncio.AbstractEventLoop) -> None:
        self.grace = SOCKET_GRACE
        self._now = loop.time()
        self._epoch = time.time() - self._now
        self._jobs = 0
        self._select = _selector(loop).select
        self._run_in_executor = loop.run_in_executor

    def monotonic(self) -> float:
        """Stand in for the loop's time."""
        return self._now

    def time(self) -> float:
        """Stand in for `time.time`."""
        return self._epoch + self._now

    def utcnow(self) -> datetime:
        """Stand in for `dt_util.utcnow`."""
        return datetime.fromtimestamp(self.time(), UTC)

    def now(self, time_zone: tzinfo | None = None) -> datetime:
        """Stand in for `dt_util.now`."""
        return self.utcnow().astimezone(time_zone or dt_util.get_default_time_zone())

    def select(self, timeout: float | None) -> list[tuple[SelectorKey, int]]:
        """Return the sockets that are ready, or else let the timeout pass at once."""
        if timeout == 0:
            return self._select(0)
        if timeout is None or self._jobs:
            return self._select(0.05)
        events = self._select(self.grace)
        if not events:
            # The microsecond keeps rounding from stopping just short of a timer.
            self._now += timeout + 1e-6
        return events

    def run_in_executor(self, *args: Any) -> asyncio.Future[Any]:
        """Run a job in a thread, with time standing still until it is done."""
        future = self._run_in_executor(*args)
        self._jobs += 1
        future.add_done_callback(self._job_done)
        return future

    def _job_done(self, _future: asyncio.Future[Any]) -> None:
        self._jobs -= 1


@contextmanager
def simulated_time(loop: asyncio.AbstractEventLoop) -> Iterator[Clock]:
    """Make `asyncio.sleep(86400)` take only as long as the day's work does."""
    clock = Clock(loop)
    with ExitStack() as stack:
        for owner, name, value in (
            (loop, "time", clock.monotonic),
            (loop, "run_in_executor", clock.run_in_executor),
            (_selector(loop), "select", clock.select),
            (time, "time", clock.time),
            (dt_util, "utcnow", clock.utcnow),
            (dt_util, "now", clock.now),
            (event, "time_tracker_utcnow", clock.utcnow),
            (event, "time_tracker_timestamp", clock.time),
        ):
            stack.enter_context(patch.object(owner, name, value))
        yield clock
