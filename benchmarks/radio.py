"""Measure COHEAT's polling over a simulated day: `python -m benchmarks.radio`.

Home Assistant, the integration and its driver are the real ones. The hub, the radio
and the rooms are the simulator's, and every figure is taken from what goes on air.
"""

import argparse
import asyncio
import random
import sys
from collections.abc import AsyncIterator, Iterable
from contextlib import asynccontextmanager

from harness.clock import HOUR
from harness.radio import Air, House, crowd, latency, thrift
from harness.report import report
from simulators.coheat import Hub

from .home import home

BUILDS = (2015, 2016)


@asynccontextmanager
async def house(build: int, seed: int) -> AsyncIterator[House]:
    """Run Home Assistant beside a hub."""
    async with home() as hass, Hub("tcp", build=build, seed=seed) as hub:
        try:
            yield House(hass, hub, Air(hub), random.Random(seed))
        finally:
            for entry in hass.config_entries.async_entries():
                await hass.config_entries.async_unload(entry.entry_id)


async def run(builds: Iterable[int], seed: int, seconds: float) -> bool:
    """Print every figure beside its target, and return whether all were met."""
    all_met = True
    for build in builds:
        print(f"Firmware of {build}, seed {seed}, {seconds / HOUR:g} h")
        for measure in (latency, thrift, crowd):
            async with house(build, seed) as running:
                figures = await measure(running, seconds)
            for name, value, target, unit in figures:
                all_met &= report(f"  {name}, {unit}", value, target)
    return all_met


def main() -> int:
    """Run the benchmark."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--build", type=int, choices=BUILDS, help="default: both")
    parser.add_argument("--hours", type=float, default=24)
    args = parser.parse_args()
    builds = [args.build] if args.build else BUILDS
    return 0 if asyncio.run(run(builds, args.seed, args.hours * HOUR)) else 1


if __name__ == "__main__":
    sys.exit(main())
