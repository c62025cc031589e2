"""A clock that starts in the past and catches up, so that history can be lived."""

import asyncio
import sys
import time
from datetime import UTC, datetime, tzinfo
from selectors import SelectorKey
from typing import Any

from homeassistant import util
from homeassistant.util import dt as dt_util

# Real seconds to wait for bytes in flight before time is skipped. Linux delivers on
# loopback before send() returns; other systems take a moment.
SOCKET_GRACE_S = 0 if sys.platform == "linux" else 0.001
JOB_WAIT_S = 0.05


class LateClock:
    """Runs as a real clock does, but `behind_s` late. It never goes backwards."""

    def __init__(self) -> None:
        self.behind_s = 0.0
        self._skipped_s = 0.0
        self._jobs = 0

    def set_back(self, seconds: float) -> None:
        """Become the wall clock, before the rest of Home Assistant is imported."""
        self.behind_s = seconds
        real_time = time.time

        def late_time() -> float:
            return real_time() - self.behind_s

        def utcnow() -> datetime:
            return datetime.fromtimestamp(late_time(), UTC)

        def now(time_zone: tzinfo | None = None) -> datetime:
            return utcnow().astimezone(time_zone or dt_util.get_default_time_zone())

        vars(time).update(time=late_time)
        vars(util).update(utcnow=utcnow)
        vars(dt_util).update(utcnow=utcnow, now=now)

    def hurry(self) -> None:
        """Skip the running loop's idle time, until the clock is right."""
        loop = asyncio.get_running_loop()
        selector = vars(loop)["_selector"]
        real_select, real_time = selector.select, loop.time
        real_run_in_executor = loop.run_in_executor

        def select(timeout: float | None) -> list[tuple[SelectorKey, int]]:
            events: list[tuple[SelectorKey, int]]
            if not (timeout and self.behind_s):
                events = real_select(timeout)
            elif self._jobs:
                events = real_select(min(timeout, JOB_WAIT_S))
            elif not (events := real_select(SOCKET_GRACE_S)):
                skipped = min(timeout, self.behind_s)
                self._skipped_s += skipped
                self.behind_s -= skipped
            return events

        def run_in_executor(*args: Any) -> asyncio.Future[Any]:
            job = real_run_in_executor(*args)
            self._jobs += 1
            job.add_done_callback(self._job_done)
            return job

        selector.select = select
        vars(loop).update(
            time=lambda: real_time() + self._skipped_s, run_in_executor=run_in_executor
        )

    async def until(self, behind_s: float) -> None:
        """Wait until the clock is no more than so many seconds late."""
        # Time that really passes catches nothing up.
        while self.behind_s > behind_s:  # noqa: ASYNC110
            await asyncio.sleep(max(self.behind_s - behind_s, 1))

    def _job_done(self, _job: asyncio.Future[Any]) -> None:
        self._jobs -= 1


CLOCK = LateClock()
