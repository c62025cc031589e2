"""How long the demo takes to be ready, against the demo of the first release.

It needs Linux, git, and the environment that `script/bootstrap demo` makes.
"""

import os
import select
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from demo.hass import PYTHON, ROOT, free_port
from harness.report import report

RELEASE = "ad9cd0f"
TARGET = 1.5
SAMPLE_S = 0.02


class Wait(NamedTuple):
    """Seconds from the start until the demo prints its address."""

    wall: float
    cpu: float  # Of the demo and its Home Assistant.
    asleep: float  # While none of their threads had anything to do.


def stats(pid: int, pattern: str) -> list[list[str]]:
    """Return the fields after the name in /proc, of a process and its children."""
    found = []
    children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    for process in (pid, *children):
        for file in Path(f"/proc/{process}").glob(pattern):
            with suppress(OSError):  # It has just ended.
                found.append(file.read_text().rpartition(")")[2].split())
    return found


def measure(checkout: Path, bytecode: Path) -> Wait:
    """Run a checkout's demo until it is ready."""
    env = {"PYTHONPYCACHEPREFIX": str(bytecode), "PYTHONDONTWRITEBYTECODE": ""}
    command = [str(PYTHON), "-m", "demo", f"--port={free_port()}"]
    start = last = time.monotonic()
    asleep, output = 0.0, b""
    with subprocess.Popen(
        command, cwd=checkout, env=os.environ | env, stdout=subprocess.PIPE
    ) as demo:
        assert demo.stdout
        try:
            while b"Open http" not in output:
                if select.select([demo.stdout], [], [], SAMPLE_S)[0]:
                    output += (more := os.read(demo.stdout.fileno(), 4096))
                    if not more:
                        sys.exit(f"The demo in {checkout} failed")
                before, last = last, time.monotonic()
                if all(fields[0] == "S" for fields in stats(demo.pid, "task/*/stat")):
                    asleep += last - before
            ticks = sum(int(f[11]) + int(f[12]) for f in stats(demo.pid, "stat"))
        finally:
            demo.terminate()
    return Wait(last - start, ticks / os.sysconf("SC_CLK_TCK"), asleep)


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
        for name, ours, theirs in (
            ("wall time", new.wall, old.wall),
            ("CPU time", new.cpu, old.cpu),
            ("CPU time and sleep", new.cpu + new.asleep, old.cpu + old.asleep),
        ):
            note = f"{ours:.1f} s against {theirs:.1f} s"
            met &= report(f"{run}, {name}", ours / theirs, TARGET, note)
        print(f"Load average: {os.getloadavg()[0]:.1f} on {os.cpu_count()} cores")
    return met


if __name__ == "__main__":
    with TemporaryDirectory() as directory:
        sys.exit(not main(Path(directory)))
