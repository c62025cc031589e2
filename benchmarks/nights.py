"""Count what is missed and who is woken in seeded nights, and replay the real cooks."""

import argparse
import asyncio
import sys
from collections.abc import Sequence

from harness.clock import MINUTE
from harness.cooks import ABSENT, DATA
from harness.nights import TROUBLES, Night, Outcome
from harness.replay import LOGS, replay
from harness.report import report
from simulators.stoker import Stoker

from .home import home

FIRST_SEED = 9000  # No rule was chosen on the seeds from here on.
RUNAWAY_C = 75


async def _live(seed: int) -> Outcome:
    async with home() as hass, Stoker(pit_c=20) as stoker:
        return await Night(hass, stoker, seed).live()


async def _replay() -> None:
    for log in LOGS:
        async with home() as hass, Stoker() as stoker:
            print(log.name, *await replay(hass, stoker, log), sep="\n")


def _judge(nights: Sequence[Outcome]) -> bool:
    good = [night for night in nights if not night.trouble]
    bad = [night for night in nights if night.trouble]
    for night in nights:
        if night.false_alarms or (night.trouble and night.told_s is None):
            lines = [f"{kind} at {t / MINUTE:.0f} min" for t, kind in night.alerts]
            print(f"Seed {night.seed}, {night.trouble or 'good'}:", ", ".join(lines))
    results = [
        report(
            "Troubles missed", sum(n.told_s is None for n in bad), 0, f"of {len(bad)}"
        ),
        report(
            "Good nights with a false alarm",
            sum(bool(night.false_alarms) for night in good),
            len(good) // 100,
            f"of {len(good)}",
        ),
    ]
    for trouble in TROUBLES:
        told = [n for n in bad if n.trouble == trouble and n.told_s is not None]
        if told:
            slowest, in_all = (
                round(max(n.delay_s(outage=outage) or 0 for n in told) / MINUTE, 1)
                for outage in (False, True)
            )
            note = f"{in_all} with the outage that it waited for"
            results.append(report(f"Slowest alert, {trouble}, min", slowest, 10, note))
    # Nothing can hold back a fire that has air of its own.
    peaks_c = [night.hottest_c for night in nights if night.trouble != "flare-up"]
    runaways = sum(peak_c > RUNAWAY_C for peak_c in peaks_c)
    note = f"hottest: {max(peaks_c):.0f} C over its target"
    results.append(report("Fires that ran away", runaways, 0, note))
    return all(results)


def main() -> bool:
    """Run the benchmark, and return whether it misses a target."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--nights", type=int, default=200)
    parser.add_argument("--seed", type=int, default=FIRST_SEED, help="the first")
    parser.add_argument("--no-logs", action="store_true", help="skip the real cooks")
    args = parser.parse_args()
    seeds = range(args.seed, args.seed + args.nights)
    met = not seeds or _judge([asyncio.run(_live(seed)) for seed in seeds])
    if not DATA.is_dir():
        print(f"Skipped: {ABSENT}")
    elif not args.no_logs:
        asyncio.run(_replay())
    return not met


if __name__ == "__main__":
    sys.exit(main())
