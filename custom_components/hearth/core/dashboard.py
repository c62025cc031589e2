"""Serve the dashboard and its cards, and have every browser load them."""

from hashlib import sha256
from pathlib import Path

from homeassistant.components import frontend
from homeassistant.components.http import StaticPathConfig
from homeassistant.core import HomeAssistant

from ..const import DOMAIN

FOLDER = Path(__file__).parent.parent / "frontend"


async def async_setup_dashboard(hass: HomeAssistant) -> None:
    """Offer the dashboard, if Home Assistant has its frontend.

    Browsers keep the files for a month. A query would renew only the first module and
    not those that it imports, so it is the folder's name that changes with them.
    """
    if frontend.DOMAIN not in hass.config.components:
        return
    url = f"/{DOMAIN}_static/{await hass.async_add_executor_job(_digest)}"
    await hass.http.async_register_static_paths([StaticPathConfig(url, str(FOLDER))])
    frontend.add_extra_js_url(hass, f"{url}/hearth.js")


def _digest() -> str:
    modules = sorted(FOLDER.rglob("*.js"))
    return sha256(b"\0".join(path.read_bytes() for path in modules)).hexdigest()[:12]
