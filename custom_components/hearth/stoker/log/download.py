"""Let a logged-in user download a cook as CSV."""

from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta
from http import HTTPStatus

from aiohttp import hdrs, web
from homeassistant.components.http.auth import async_sign_path
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.http import HomeAssistantView
from homeassistant.helpers.network import NoURLAvailableError, get_url

from ...const import DOMAIN
from ...core.errors import RefusedError
from .export import as_csv
from .recorder import CookLog

CSV_PATH = f"/api/{DOMAIN}/cooks/{{entry_id}}/{{cook_id}}.csv"
_LINK_LIFE = timedelta(hours=1)


class CookView(HomeAssistantView):
    """Serves a cook to any user, by an access token or a signed link."""

    url = CSV_PATH
    name = f"api:{DOMAIN}:cook"

    def __init__(self, hass: HomeAssistant, find: Callable[[str], CookLog]) -> None:
        self._hass = hass
        self._find = find

    async def get(
        self, request: web.Request, entry_id: str, cook_id: str
    ) -> web.Response:
        """Answer with the file."""
        try:
            cook = await self._find(entry_id).async_get(cook_id)
        except HomeAssistantError, RefusedError:
            return self.json_message("No such cook", HTTPStatus.NOT_FOUND)
        return web.Response(
            body=as_csv(cook, self._hass.config.units.temperature_unit),
            content_type="text/csv",
            charset="utf-8",
            headers={
                # An ID has only digits and hyphens.
                hdrs.CONTENT_DISPOSITION: f'attachment; filename="cook-{cook.id}.csv"',
                hdrs.CACHE_CONTROL: "no-store",
            },
        )


def serving(hass: HomeAssistant) -> bool:
    """Return whether Home Assistant has its web server."""
    return getattr(hass, "http", None) is not None


def signed_link(hass: HomeAssistant, path: str) -> str | None:
    """Return a link that opens in a browser for a while, with no logging in."""
    if not serving(hass):
        return None
    link = async_sign_path(hass, path, _LINK_LIFE)
    with suppress(NoURLAvailableError):
        return get_url(hass, prefer_external=True) + link
    return link
