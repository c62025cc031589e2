"""Heat eight rooms with a boiler for a week: `python -m benchmarks.house`.

Home Assistant and the integration are the real ones, and a fifth of the radio's frames
are lost each way. Rooms and valves are read at the simulator.
"""

import argparse
import asyncio
import shutil
import sys
from collections.abc import Awaitable, Callable, Iterable
from dataclasses import replace
from pathlib import Path

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.setup import async_setup_component

from harness.clock import HOUR
from harness.house import BOILER, Comfort, Firing, House, judge_firing
from harness.report import report
from harness.user import act, set_options, state
from simulators.coheat import Hub

from .home import home

BLUEPRINT = Path(__file__).parents[1] / "tests/fixtures/blueprints/boiler.yaml"
WEEKS = {"cold": 2.0, "mild": 13.0}  # The mean outside, in C.
LOSS = 0.2
COMFORT_C = 0.05

type Control = Callable[[HomeAssistant, ConfigEntry], Awaitable[None]]


async def always_on(hass: HomeAssistant, _entry: ConfigEntry) -> None:
    """Switch the boiler on for good."""
    await act(hass, BOILER, "turn_on")


async def blueprint(hass: HomeAssistant, _entry: ConfigEntry) -> None:
    """Leave the boiler to the released blueprint, with its default delay."""
    folder = Path(hass.config.path("blueprints", "automation", "hearth"))
    await asyncio.to_thread(folder.mkdir, parents=True)
    await asyncio.to_thread(shutil.copy, BLUEPRINT, folder)
    inputs = {"demand": "binary_sensor.coheat_hub_heat_demand", "boiler": BOILER}
    use = {"path": f"hearth/{BLUEPRINT.name}", "input": inputs}
    config = {"automation": {"alias": "boiler", "use_blueprint": use}}
    assert await async_setup_component(hass, "automation", config)
    await hass.async_block_till_done()
    assert state(hass, "automation.boiler") == "on"


async def hearth(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Leave the boiler to the hub's option."""
    await set_options(hass, entry, boiler=BOILER)


CONTROLS = {"Always on": always_on, "Blueprint": blueprint, "Hearth": hearth}


async def measure(
    control: Control, outside_c: float, seed: int, days: float
) -> tuple[Comfort, Firing]:
    """Live in a new house."""
    async with home() as hass, Hub(seed=seed) as hub:
        hub.radio.poll_loss = hub.radio.reply_loss = LOSS
        house = House(hass, hub, seed)
        entry = await house.set_up()
        try:
            await control(hass, entry)
            return await house.live(outside_c, days), replace(house.boiler.count())
        finally:
            await hass.config_entries.async_unload(entry.entry_id)


async def run(weeks: Iterable[str], seed: int, days: float) -> bool:
    """Print the figures, and return whether Hearth met every target."""
    all_met = True
    for week in weeks:
        print(f"A {week} week, seed {seed}, {days:g} days")
        print(
            f"{'':10} Error, C  Too cold, C  Starts  Most an hour  Hours on"
            "  Shortest run, s  Against shut valves, s"
        )
        results = {}
        for name, control in CONTROLS.items():
            results[name] = await measure(control, WEEKS[week], seed, days)
            comfort, firing = results[name]
            print(
                f"{name:10} {comfort.error_c:8.3f} {comfort.shortfall_c:12.3f}"
                f" {firing.starts:7} {firing.most_starts_an_hour:13}"
                f" {firing.on_s / HOUR:9.1f} {firing.shortest_run_s:16.0f}"
                f" {firing.against_shut_s:23.0f}"
            )
        comfort, firing = results["Hearth"]
        worse_c = comfort.error_c - results["Always on"][0].error_c
        all_met &= report("Error beyond a boiler always on, C", worse_c, COMFORT_C)
        colder_c = comfort.shortfall_c - results["Always on"][0].shortfall_c
        all_met &= report("Too cold beyond a boiler always on, C", colder_c, COMFORT_C)
        all_met &= judge_firing(firing)
    return all_met


def main() -> int:
    """Run the benchmark."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--week", choices=WEEKS, help="default: both")
    parser.add_argument("--days", type=float, default=7)
    args = parser.parse_args()
    weeks = [args.week] if args.week else WEEKS
    return 0 if asyncio.run(run(weeks, args.seed, args.days)) else 1


if __name__ == "__main__":
    sys.exit(main())
