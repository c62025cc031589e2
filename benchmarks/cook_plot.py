"""Draw the plot of docs/cook-assistant.md. It needs matplotlib.

    python -m benchmarks.cook_plot

The cooks are shown as estimates against time, and never by their readings.
"""

import importlib
import math
from pathlib import Path
from typing import Any

from harness import cooks
from harness.clock import HOUR
from harness.joints import Cook

IMAGE = Path(__file__).resolve().parents[1] / "docs" / "images" / "cooks.png"
OURS, PEER, TRUTH = "#c2410c", "#94a3b8", "#111827"


def _draw(panel: Any, cook: Cook) -> None:
    peer, hours, done_h = cooks.ShortLine(), [], []
    for gone_s in cooks.replay(peer, cook):
        hours.append(gone_s / HOUR)
        done_h.append((gone_s + (peer.remaining(cook.target_c) or math.nan)) / HOUR)
    panel.plot(hours, done_h, color=PEER, lw=0.6, label="Ten-minute line")

    shown = cooks.watch(cook)
    hours = [gone_s / HOUR for gone_s in shown]
    rows = ([s / HOUR for s in times or [math.nan] * 3] for times in shown.values())
    earliest, done, latest = zip(*rows, strict=True)
    panel.fill_between(
        hours, earliest, latest, color=OURS, alpha=0.2, lw=0, label="Earliest to latest"
    )
    panel.plot(hours, done, color=OURS, lw=2, label="Hearth's done time")
    whole_h = cook.whole_s / HOUR
    panel.axhline(whole_h, color=TRUTH, linestyle="--", lw=0.8, label="Truth")
    panel.set(title=cook.name, xlim=(0, whole_h), ylim=(0, 2 * whole_h))
    panel.spines[["top", "right"]].set_visible(False)


def main() -> None:
    """Draw the time shown through each real cook, beside the best peer's."""
    if not cooks.DATA.is_dir():
        print(f"Skipped: {cooks.ABSENT}")
        return
    pyplot = importlib.import_module("matplotlib.pyplot")
    figure, grid = pyplot.subplots(2, 4, figsize=(12, 6), layout="constrained")
    for case, panel in zip(cooks.CASES, grid.flat, strict=True):
        _draw(panel, cooks.real_cook(*case))
    figure.supxlabel("Hours gone")
    figure.supylabel("Estimated length of the cook (h)")
    key = grid[0, 0].get_legend_handles_labels()
    figure.legend(*key, loc="outside upper center", ncols=4, frameon=False)
    figure.savefig(IMAGE, dpi=100)


if __name__ == "__main__":
    main()
