"""The cook log's actions."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import probatio
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import ATTR_CONFIG_ENTRY_ID
from homeassistant.core import HomeAssistant, ServiceCall, SupportsResponse
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers import service

from ...const import DOMAIN
from ...core.errors import RefusedError
from .cook import Summary
from .download import CSV_PATH, CookView, serving, signed_link
from .export import columns, describe
from .recorder import CookLog

ATTR_COOK_ID = "cook_id"

_COOK_ID = probatio.All(cv.string, str.strip)
_LIST = probatio.Schema({probatio.Required(ATTR_CONFIG_ENTRY_ID): cv.string})
_GET = _LIST.extend({probatio.Optional(ATTR_COOK_ID): probatio.Any(None, _COOK_ID)})
_DELETE = _LIST.extend({probatio.Required(ATTR_COOK_ID): _COOK_ID})


def setup_log(
    hass: HomeAssistant, log_of: Callable[[ConfigEntry], CookLog | None]
) -> None:
    """Register the actions and the download. Only deleting takes an administrator."""

    def find(entry_id: str) -> CookLog:
        entry = service.async_get_config_entry(hass, DOMAIN, entry_id)
        if (log := log_of(entry)) is None:
            raise RefusedError("wrong_target", target=entry.title)
        return log

    @contextmanager
    def log_for(call: ServiceCall) -> Iterator[CookLog]:
        try:
            yield find(call.data[ATTR_CONFIG_ENTRY_ID])
        except RefusedError as err:
            raise ServiceValidationError(
                translation_domain=DOMAIN,
                translation_key=err.reason,
                translation_placeholders=err.details,
            ) from err

    async def list_cooks(call: ServiceCall) -> dict[str, Any]:
        with log_for(call) as log:
            return {"cooks": [_describe(call, log, cook) for cook in log.summaries]}

    async def get_cook(call: ServiceCall) -> dict[str, Any]:
        with log_for(call) as log:
            cook = await log.async_get(call.data.get(ATTR_COOK_ID))
        answer = _describe(call, log, cook.summary)
        answer["download_url"] = signed_link(hass, answer["csv_path"])
        return answer | columns(cook, hass.config.units.temperature_unit)

    async def delete_cook(call: ServiceCall) -> None:
        with log_for(call) as log:
            await log.async_delete(call.data[ATTR_COOK_ID])

    register = hass.services.async_register
    register(DOMAIN, "list_cooks", list_cooks, _LIST, SupportsResponse.ONLY)
    register(DOMAIN, "get_cook", get_cook, _GET, SupportsResponse.ONLY)
    service.async_register_admin_service(
        hass, DOMAIN, "delete_cook", delete_cook, _DELETE
    )
    if serving(hass):
        hass.http.register_view(CookView(hass, find))


def _describe(call: ServiceCall, log: CookLog, cook: Summary) -> dict[str, Any]:
    path = CSV_PATH.format(entry_id=call.data[ATTR_CONFIG_ENTRY_ID], cook_id=cook.id)
    return describe(cook, running=cook.id == log.running_id) | {"csv_path": path}
