"""Simulated time for an event loop that talks over real sockets."""

import asyncio
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from datetime import UTC, datetime, tzinfo
from functools import cache
from selectors import BaseSelector, SelectorKey
from types import BuiltinFunctionType, FunctionType, ModuleType
from typing import Any
from unittest.mock import patch

from homeassistant.util import dt as dt_util

MINUTE, HOUR, DAY = 60, 3600, 86400

# Real seconds to wait for bytes in flight before time jumps. Linux delivers on
# loopback before send() returns; other systems, and every pty, take a moment.
PTY_GRACE = 0.005
SOCKET_GRACE = 0 if sys.platform == "linux" else 0.001

_SIMULATED_PACKAGES = {"time", "homeassistant", "custom_components"}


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
        """Return the wall clock, in seconds since 1970."""
        return self._epoch + self._now

    def utcnow(self) -> datetime:
        """Return the wall clock in UTC."""
        return datetime.fromtimestamp(self.time(), UTC)

    def now(self, time_zone: tzinfo | None = None) -> datetime:
        """Return the wall clock, by default in Home Assistant's time zone."""
        return self.utcnow().astimezone(time_zone or dt_util.get_default_time_zone())

    def jump_to(self, when: datetime) -> None:
        """Set the wall clock, forwards or back, as a time server would.

        The loop's time runs on unmoved, so a timer that is already set for a time of
        day fires late after a jump forwards, as on a real machine. To begin on a date,
        jump before anything is set up.
        """
        if when.tzinfo is None:
            raise ValueError(f"{when} has no time zone")
        self._epoch = when.timestamp() - self._now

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


_running: list[Clock] = []
_real_time = time.time


# These ask whichever clock is running, because a module that is first imported in
# simulated time keeps them for good.
def _time() -> float:
    return _running[-1].time() if _running else _real_time()


def _utcnow() -> datetime:
    return datetime.fromtimestamp(_time(), UTC)


def _now(time_zone: tzinfo | None = None) -> datetime:
    return _utcnow().astimezone(time_zone or dt_util.get_default_time_zone())


def _naive_now() -> datetime:
    return _utcnow().astimezone().replace(tzinfo=None)


_STAND_INS: dict[object, object] = {
    time.time: _time,
    dt_util.now: _now,
    dt_util.naive_now: _naive_now,
}


@cache
def _stand_ins_for(module: ModuleType) -> dict[str, object]:
    """Return a stand-in for each wall clock that a module holds, under any name.

    `time.monotonic` stays real: Home Assistant only times its own work with it, and
    sets its timers by the loop.
    """
    found: dict[str, object] = {}
    for name, value in vars(module).items():
        # The test plugin swaps utcnow as it loads, so there is more than one.
        if name.endswith("utcnow"):
            found[name] = _utcnow
        elif (
            isinstance(value, FunctionType | BuiltinFunctionType)
            and value in _STAND_INS
        ):
            found[name] = _STAND_INS[value]
    return found


@contextmanager
def simulated_time(
    loop: asyncio.AbstractEventLoop, start: datetime | None = None
) -> Iterator[Clock]:
    """Make `asyncio.sleep(86400)` take only as long as the day's work does.

    The wall clock begins at `start`, or else at the real time.
    """
    clock = Clock(loop)
    if start:
        clock.jump_to(start)
    with ExitStack() as stack:
        _running.append(clock)
        stack.callback(_running.remove, clock)
        stack.enter_context(patch.object(loop, "time", clock.monotonic))
        stack.enter_context(
            patch.object(loop, "run_in_executor", clock.run_in_executor)
        )
        stack.enter_context(patch.object(_selector(loop), "select", clock.select))
        for module_name, module in sys.modules.copy().items():
            if module_name.partition(".")[0] in _SIMULATED_PACKAGES:
                for name, stand_in in _stand_ins_for(module).items():
                    stack.enter_context(patch.object(module, name, stand_in))
        yield clock
