"""Open on Hearth's own dashboard, with the demo's page beside it."""

import json
import re

from .api import Api, HassError, until
from .const import PAGE_PATH

HEARTH_PATH = "hearth-demo"


async def arrange(api: Api) -> None:
    """Add Hearth's dashboard as a user would. Drop the map: it needs the internet."""
    await api.ws("lovelace/dashboards/delete", dashboard_id="map")
    await api.ws(
        "lovelace/dashboards/create",
        url_path=HEARTH_PATH,
        title="Hearth (simulated)",
        icon="mdi:fireplace",
    )
    await api.ws(
        "lovelace/config/save",
        url_path=HEARTH_PATH,
        config={"strategy": {"type": "custom:hearth"}},
    )
    await api.ws(
        "frontend/set_system_data", key="core", value={"default_panel": HEARTH_PATH}
    )


async def until_live(api: Api) -> None:
    """Wait until every entity on the demo's page is available."""
    config = await api.ws("lovelace/config", url_path=PAGE_PATH)
    shown = set(re.findall(r'"entity": "([^"]+)"', json.dumps(config)))

    async def live() -> bool:
        states = await api.states()
        shown.difference_update(
            e for e in states if states[e]["state"] != "unavailable"
        )
        return not shown

    try:
        await until("the demo's page", live)
    except HassError as error:
        raise HassError(f"{error}: no value for {', '.join(sorted(shown))}") from error
