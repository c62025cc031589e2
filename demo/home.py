"""The demo's Home Assistant: the simulated house is in it, and has a past."""

import json
import os
import shutil
from pathlib import Path
from typing import override
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from . import const
from .config_dir import write_store
from .hass import Hass

DEMO = Path(__file__).parent
DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
SCHEDULES = {
    "Bedroom": (("06:30:00", "08:00:00"), ("21:00:00", "23:00:00")),
    "Living room": (("07:00:00", "09:30:00"), ("16:30:00", "22:30:00")),
}
HELPERS = {
    const.BOILER: ("Simulated boiler", "mdi:water-boiler"),
    const.PROBE_OUT: ("Pull the pit probe out", "mdi:thermometer-probe-off"),
    const.WINDOW_OPEN: ("Open the bedroom window", "mdi:window-open-variant"),
    const.HUB_UNPLUGGED: ("Unplug the hub", "mdi:power-plug-off"),
    const.RELAY_BUTTON: ("Hold the living room relay's button", "mdi:gesture-tap-hold"),
}
PAGE = {
    "mode": "yaml",
    "title": "Make trouble",
    "icon": "mdi:flask",
    "filename": "page.yaml",
}


class Home(Hass):
    """Its first start lasts until the history has been lived."""

    launcher = DEMO / "late_launcher.py"

    def __init__(self, config_dir: Path, port: int | None, *, us_units: bool) -> None:
        super().__init__(config_dir, port=port, extra_yaml=_configuration())
        shutil.copytree(DEMO / "house", config_dir / "custom_components" / const.HOUSE)
        shutil.copy(DEMO / PAGE["filename"], config_dir)
        core = {
            "location_name": "Simulated house",
            "time_zone": local_time_zone(),
            "unit_system_v2": "us_customary" if us_units else "metric",
            "country": "US" if us_units else "GB",
            "radius": 100,
        }
        write_store(config_dir / ".storage" / "core.config", 1, core, minor_version=4)
        # Stored and not in YAML, so that the visitor can edit them.
        schedules = [
            {"id": name.lower().replace(" ", "_"), "name": name}
            | {day: [{"from": a, "to": b} for a, b in blocks] for day in DAYS}
            for name, blocks in SCHEDULES.items()
        ]
        write_store(config_dir / ".storage" / "schedule", 1, {"items": schedules})

    @override
    async def _serves_frontend(self) -> bool:
        # A login made while the clock is late would have expired already.
        assert self._process
        lived = (self.config_dir / const.HOUSE_STORE).exists()
        ended = self._process.returncode is not None
        return (lived or ended) and await super()._serves_frontend()


def local_time_zone() -> str:
    """Return the name of this machine's time zone, or UTC if it is not known."""
    linked = str(Path("/etc/localtime").resolve()).partition("zoneinfo/")[2]
    try:
        return ZoneInfo(os.environ.get("TZ", linked).lstrip(":")).key
    except ValueError, OSError, ZoneInfoNotFoundError:
        return "UTC"


def _configuration() -> str:
    config: dict[str, dict[str, object]] = {
        const.HOUSE: {},
        "lovelace": {"dashboards": {const.PAGE_PATH: PAGE}},
        # At the usual 5 s, a day's commits would take longer than all the rest.
        "recorder": {"commit_interval": 5 * const.MINUTE},
    }
    for entity_id, (name, icon) in HELPERS.items():
        domain, key = entity_id.split(".")
        config.setdefault(domain, {})[key] = {"name": name, "icon": icon}
    return "".join(f"{key}: {json.dumps(value)}\n" for key, value in config.items())
