"""Draw the plot of docs/thermostat.md. It needs matplotlib.

python -m benchmarks.plots
"""

import importlib
from pathlib import Path
from typing import Any

from custom_components.hearth.control.thermostat import Thermostat
from harness import rooms
from harness.clock import DAY, HOUR
from harness.room_model import STEP, usual_room

IMAGES = Path(__file__).resolve().parents[1] / "docs" / "images"
OURS, PEER, TRUTH = "#c2410c", "#2563eb", "#111827"
SHOWN_DAY = 6


def _figure(rows: int, columns: int, height: float, **options: Any) -> Any:
    pyplot = importlib.import_module("matplotlib.pyplot")
    pyplot.rcParams.update({"axes.spines.top": False, "axes.spines.right": False})
    return pyplot.subplots(
        rows, columns, figsize=(11, height), layout="constrained", **options
    )


def plot_thermostat() -> None:
    """Draw one day of each controller, in the room where ours has its median error."""
    ranked = sorted(
        map(usual_room, rooms.SEEDS),
        key=lambda room: rooms.run(room, Thermostat()).score().error_c,
    )
    room = ranked[len(ranked) // 2]
    names = (
        "generic_thermostat",
        "Versatile Thermostat",
        "HASmartThermostat",
        "Hearth",
    )
    figure, (airs, valves) = _figure(
        2, 4, 4.6, sharex=True, sharey="row", height_ratios=(3, 2)
    )
    makers = (*rooms.PEERS, Thermostat)
    for name, make, air, valve in zip(names, makers, airs, valves, strict=True):
        trace = rooms.run(room, make()).trace[SHOWN_DAY * DAY // STEP :][: DAY // STEP]
        hours = [sample.time_s % DAY / HOUR for sample in trace]
        colour = OURS if make is Thermostat else PEER
        air.plot(hours, [s.target_c for s in trace], "--", color=TRUTH, linewidth=0.8)
        air.plot(hours, [s.air_c for s in trace], color=colour)
        air.set(title=name, ylim=(room.comfort_c - 1.5, room.comfort_c + 1.4))
        valve.plot(hours, [s.percent for s in trace], color=colour, linewidth=0.9)
        valve.set(xlabel="Hour of the day", xlim=(5, 24), xticks=range(6, 25, 6))
    airs[0].set_ylabel("Room and target (°C)")
    valves[0].set_ylabel("Valve (%)")
    figure.savefig(IMAGES / "thermostat.png", dpi=110)


if __name__ == "__main__":
    plot_thermostat()
