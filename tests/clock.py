"""Simulated time for an event loop that talks over real sockets."""

import sys
import time
from contextlib import ExitStack, contextmanager
from datetime import UTC, datetime
from unittest.mock import patch

from homeassistant.helpers import event
from homeassistant.util import dt as dt_util

MINUTE, HOUR, DAY = 60, 3600, 86400

# Real seconds to wait for bytes in flight before time jumps. Linux delivers on
# loopback before send() returns; other systems, and every pty, take a moment.
PTY_GRACE = 0.005
SOCKET_GRACE = 0 if sys.platform == "linux" else 0.001


class Clock:
    """Jump to the next timer whenever the loop has nothing else to do."""

    def __init__(self, loop):
        self.grace = SOCKET_GRACE
        self._now = loop.time()
        self._epoch = time.time() - self._now
        self._jobs = 0
        self._select = loop._selector.select
        self._run_in_executor = loop.run_in_executor

    def monotonic(self):
        return self._now

    def time(self):
        return self._epoch + self._now

    def utcnow(self):
        return datetime.fromtimestamp(self.time(), UTC)

    def now(self, time_zone=None):
        return self.utcnow().astimezone(time_zone or dt_util.get_default_time_zone())

    def select(self, timeout):
        if timeout == 0:
            return self._select(0)
        if timeout is None or self._jobs:
            return self._select(0.05)
        events = self._select(self.grace)
        if not events:
            # The microsecond keeps rounding from stopping just short of a timer.
            self._now += timeout + 1e-6
        return events

    def run_in_executor(self, *args):
        future = self._run_in_executor(*args)
        self._jobs += 1
        future.add_done_callback(self._job_done)
        return future

    def _job_done(self, _future):
        self._jobs -= 1


@contextmanager
def simulated_time(loop):
    """Make `asyncio.sleep(86400)` take only as long as the day's work does."""
    clock = Clock(loop)
    with ExitStack() as stack:
        for owner, name, value in (
            (loop, "time", clock.monotonic),
            (loop, "run_in_executor", clock.run_in_executor),
            (loop._selector, "select", clock.select),
            (time, "time", clock.time),
            (dt_util, "utcnow", clock.utcnow),
            (dt_util, "now", clock.now),
            (event, "time_tracker_utcnow", clock.utcnow),
            (event, "time_tracker_timestamp", clock.time),
        ):
            stack.enter_context(patch.object(owner, name, value))
        yield clock
