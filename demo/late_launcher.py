"""Run launcher.py with the simulators at hand, and a day late the first time.

This is a script for the demo environment's Python; nothing imports it.
"""

import runpy
import sys
from importlib import import_module
from pathlib import Path

DEMO = Path(__file__).parent

if __name__ == "__main__":
    # The checkout cannot stay on the path: it has a custom_components of its own.
    sys.path.append(str(DEMO.parent))
    for package in ("demo", "hearth_server", "simulators"):
        import_module(package)
    sys.path.pop()

    from demo.clock import CLOCK
    from demo.const import HISTORY_S, HOUSE_STORE

    if not Path(HOUSE_STORE).exists():
        CLOCK.set_back(HISTORY_S)
    runpy.run_path(str(DEMO / "launcher.py"), run_name="__main__")
