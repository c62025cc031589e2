"""Keep each cook in a file of its own."""

import shutil

from homeassistant.core import HomeAssistant
from homeassistant.helpers.storage import STORAGE_DIR

from ...const import DOMAIN


async def async_remove_cooks(hass: HomeAssistant, entry_id: str) -> None:
    """Delete every cook of an entry."""
    folder = hass.config.path(STORAGE_DIR, f"{DOMAIN}.{entry_id}.cooks")
    await hass.async_add_executor_job(shutil.rmtree, folder, True)
