"""Measure an event loop's work, leaving out what the simulators do on it."""

import asyncio
import gc
import time
from collections.abc import Awaitable, Callable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar, copy_context
from dataclasses import dataclass
from typing import Any
from unittest.mock import patch

# Tasks, timers and readers inherit this from whatever starts them.
_SIMULATOR: ContextVar[bool] = ContextVar("simulator", default=False)


async def as_simulator(work: Callable[[], Awaitable[None]]) -> None:
    """Run something whose cost, and that of all it starts, is not ours."""

    async def run() -> None:
        await work()

    context = copy_context()
    context.run(_SIMULATOR.set, True)
    await asyncio.create_task(run(), context=context)


@dataclass
class Meter:
    """Processor seconds: in all, and the most between two looks at the sockets."""

    total_s: float = 0
    longest_s: float = 0


@contextmanager
def metered() -> Iterator[Meter]:
    """Time every callback of the running loop, without full garbage collections."""
    meter, turn_began, collecting_s = Meter(), 0.0, 0.0
    loop: Any = asyncio.get_running_loop()
    run, select = asyncio.Handle._run, loop._selector.select

    def timed_run(handle: asyncio.Handle) -> None:
        start = time.thread_time() - collecting_s
        ours = not handle.get_context().get(_SIMULATOR)
        run(handle)
        meter.total_s += ours * (time.thread_time() - collecting_s - start)

    def timed_select(timeout: float | None) -> Any:
        nonlocal turn_began
        meter.longest_s = max(meter.longest_s, meter.total_s - turn_began)
        turn_began = meter.total_s
        return select(timeout)

    def timed_collection(phase: str, info: dict[str, int]) -> None:
        # A full one walks all of Home Assistant, in whichever callback sets it off.
        nonlocal collecting_s
        if info["generation"] == 2:
            collecting_s += time.thread_time() * (1 if phase == "stop" else -1)

    gc.callbacks.append(timed_collection)
    with (
        ExitStack() as stack,
        patch.object(asyncio.Handle, "_run", timed_run),
        patch.object(loop._selector, "select", timed_select),
    ):
        stack.callback(gc.callbacks.remove, timed_collection)
        yield meter
