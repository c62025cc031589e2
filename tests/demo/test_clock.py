"""The demo's clock catches up by skipping idle time, and then runs as a real one."""

import asyncio
import threading

import pytest

from demo.clock import LateClock
from demo.const import HOUR


@pytest.fixture
def late():
    """Give a function that runs a coroutine function in a loop that is an hour late."""

    async def hurried(live):
        clock = LateClock()
        clock.behind_s = HOUR
        clock.hurry()
        await live(clock)

    def run(live):
        loop = asyncio.SelectorEventLoop()
        try:
            loop.run_until_complete(hurried(live))
        finally:
            loop.run_until_complete(loop.shutdown_default_executor())
            loop.close()

    return run


def test_it_stops_skipping_at_the_present(late):
    async def live(clock):
        tomorrow = asyncio.create_task(asyncio.sleep(24 * HOUR))
        await clock.until(HOUR / 2)
        assert clock.behind_s == pytest.approx(HOUR / 2, abs=2)
        await asyncio.sleep(clock.behind_s + 0.05)
        assert clock.behind_s == 0
        assert not tomorrow.done()
        tomorrow.cancel()
        await asyncio.wait([tomorrow])

    late(live)


def test_nothing_is_skipped_while_a_thread_works(late):
    async def live(clock):
        async with asyncio.timeout(60):
            await asyncio.to_thread(threading.Event().wait, 0.1)
        assert clock.behind_s == HOUR

    late(live)
