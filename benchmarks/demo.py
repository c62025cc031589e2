"""How long the demo takes to be ready, against the demo of the first release.

It needs git, and the environment that `script/bootstrap demo` makes.
"""

import os
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from demo.hass import PYTHON, ROOT, free_port
from harness.report import report

RELEASE = "ad9cd0f"
TARGET = 1.5


def measure(checkout: Path, bytecode: Path) -> float:
    """Return the seconds until a checkout's demo prints its address."""
    env = {"PYTHONPYCACHEPREFIX": str(bytecode), "PYTHONDONTWRITEBYTECODE": ""}
    command = [str(PYTHON), "-u", "-m", "demo", f"--port={free_port()}"]
    start = time.monotonic()
    with subprocess.Popen(
        command, cwd=checkout, env=os.environ | env, stdout=subprocess.PIPE
    ) as demo:
        try:
            if not any(b"Open http" in line for line in demo.stdout or ()):
                sys.exit(f"The demo in {checkout} failed")
            return time.monotonic() - start
        finally:
            demo.terminate()


def main(scratch: Path) -> bool:
    """Run the benchmark, and return whether it meets its targets."""
    released = scratch / "released"
    released.mkdir()
    archive = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
    subprocess.run(["tar", "-x"], input=archive, cwd=released, check=True)
    (released / ".venv").symlink_to(ROOT / ".venv")
    met = True
    for run in ("First run", "Second run"):  # The first has no compiled bytecode.
        old = measure(released, scratch / "old")
        new = measure(ROOT, scratch / "new")
        met &= report(run, new / old, TARGET, f"{new:.1f} s against {old:.1f} s")
        print(f"Load average: {os.getloadavg()[0]:.1f} on {os.cpu_count()} cores")
    return met


if __name__ == "__main__":
    with TemporaryDirectory() as directory:
        sys.exit(not main(Path(directory)))
