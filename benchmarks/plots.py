"""Draw the two plots of docs/algorithms.md. This alone needs matplotlib.

    python -m benchmarks.plots

The cooks are shown as estimates against time, and never by their readings.
"""

import importlib
import math
from pathlib import Path
from typing import Any

from custom_components.hearth.control.cook import CookEstimator
from custom_components.hearth.control.thermostat import Thermostat
from harness import cooks, rooms
from harness.clock import DAY, HOUR
from harness.room_model import STEP, usual_room

IMAGES = Path(__file__).resolve().parents[1] / "docs" / "images"
OURS, PEER, OTHER_PEER, TRUTH = "#c2410c", "#2563eb", "#94a3b8", "#111827"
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


def plot_cooks() -> None:
    """Draw each estimator's done time through each real cook."""
    figure, grid = _figure(2, 3, 6)
    *panels, key = grid.flat
    lines = (
        (cooks.ShortLine, "Line through the last 10 minutes", OTHER_PEER, 0.7),
        (cooks.HourLine, "Line through the last hour", PEER, 1),
        (CookEstimator, "Hearth's sensor", OURS, 2),
    )
    for case, panel in zip(cooks.CASES, panels, strict=True):
        cook = cooks.real_cook(*case)
        whole_h = (cook.done_s - cook.start_s) / HOUR
        for make, label, colour, width in lines:
            estimator, hours, done_h = make(), [], []
            for elapsed_s in cooks.replay(estimator, cook):
                left_s = _shown_left_s(
                    estimator, cook.start_s + elapsed_s, cook.target_c
                )
                hours.append(elapsed_s / HOUR)
                done_h.append(
                    math.nan if left_s is None else (elapsed_s + left_s) / HOUR
                )
            panel.plot(hours, done_h, color=colour, linewidth=width, label=label)
        panel.axhline(
            whole_h, color=TRUTH, linestyle="--", linewidth=0.8, label="Truth"
        )
        panel.set(title=cook.name, xlabel="Hours gone", ylim=(0, 2 * whole_h))
    for panel in grid[:, 0]:
        panel.set_ylabel("Estimated length of the cook (h)")
    key.axis("off")
    key.legend(*panels[0].get_legend_handles_labels(), loc="center", frameon=False)
    figure.savefig(IMAGES / "cooks.png", dpi=110)


def _shown_left_s(
    estimator: cooks.Estimator, now_s: float, target_c: float
) -> float | None:
    if not isinstance(estimator, CookEstimator):
        return estimator.remaining(target_c)
    done_at = estimator.done_at(target_c)
    return None if done_at is None else done_at - now_s


if __name__ == "__main__":
    plot_thermostat()
    if cooks.DATA.is_dir():
        plot_cooks()
    else:
        print(f"Skipped the cooks: {cooks.ABSENT}")
