"""Time the import of the integration against core's `wled` with its library."""

import statistics
import subprocess
import sys

from harness.report import report

RUNS = 7
# What a running Home Assistant has already imported counts for neither.
PROGRAM = """
import time, homeassistant.bootstrap
start = time.process_time()
import {0}, {0}.config_flow
print(time.process_time() - start)
"""


def seconds(package: str) -> float:
    """Return the processor time that an import takes in a new interpreter."""
    return float(
        subprocess.check_output([sys.executable, "-c", PROGRAM.format(package)])
    )


def main() -> bool:
    """Run the benchmark, and return whether it meets its target."""
    packages = ("custom_components.hearth", "homeassistant.components.wled")
    runs = [[seconds(package) for package in packages] for _ in range(RUNS)]
    ours, wled = map(statistics.median, zip(*runs, strict=True))
    note = f"{ours * 1000:.0f} against {wled * 1000:.0f} ms"
    return report("Import, against wled", ours / wled, 1, note)


if __name__ == "__main__":
    sys.exit(not main())
