"""Show the files in dashboards/, and the demo's own front page."""

import json
import re
import shutil
from pathlib import Path

from .api import Api, HassError, until
from .hass import ROOT

FRONT_PAGE = "hearth-demo"
FORECASTS = ("_done_time", "_rate_of_rise")
DASHBOARDS = {
    FRONT_PAGE: ("Hearth", "mdi:fireplace", ROOT / "demo" / "front_page.yaml"),
    "hearth-cook": ("Cook", "mdi:grill", ROOT / "dashboards" / "cook.yaml"),
    "hearth-rooms": ("Rooms", "mdi:radiator", ROOT / "dashboards" / "rooms.yaml"),
    "hearth-lights": ("Lights", "mdi:led-strip", ROOT / "dashboards" / "lights.yaml"),
}


def install(config_dir: Path) -> str:
    """Copy the dashboards in, and return the configuration that lists them."""
    listed = {}
    for url_path, (title, icon, file) in DASHBOARDS.items():
        shutil.copy(file, config_dir)
        listed[url_path] = {
            "mode": "yaml",
            "title": title,
            "icon": icon,
            "filename": file.name,
        }
    return f"lovelace: {json.dumps({'dashboards': listed})}\n"


async def arrange(api: Api) -> None:
    """Open on the front page, and drop the map, which needs the internet."""
    await api.ws("lovelace/dashboards/delete", dashboard_id="map")
    await api.ws(
        "frontend/set_system_data", key="core", value={"default_panel": FRONT_PAGE}
    )


async def until_live(api: Api) -> None:
    """Wait until every entity on a dashboard has a value."""
    shown: set[str] = set()
    for url_path in DASHBOARDS:
        config = await api.ws("lovelace/config", url_path=url_path)
        shown.update(re.findall(r'"entity": "([^"]+)"', json.dumps(config)))

    async def live() -> bool:
        for entity_id, state in (await api.states()).items():
            # A forecast takes some minutes of readings.
            known = state["state"] != "unknown" or entity_id.endswith(FORECASTS)
            if known and state["state"] != "unavailable":
                shown.discard(entity_id)
        return not shown

    try:
        await until("the dashboards", live, seconds=120)
    except HassError as error:
        raise HassError(f"{error}: no value for {', '.join(sorted(shown))}") from error
