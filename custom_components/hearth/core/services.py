"""Register a family's actions."""

from collections.abc import Awaitable, Callable
from typing import Any

import probatio
from homeassistant.const import ATTR_CONFIG_ENTRY_ID, Platform
from homeassistant.core import HomeAssistant, ServiceCall
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers import service
from homeassistant.helpers.typing import VolDictType

from ..const import DOMAIN
from .coordinator import HearthCoordinator
from .entity import HearthEntity
from .errors import RefusedError, translate_errors
from .part import Part


def register_entry_action[T: HearthCoordinator](
    hass: HomeAssistant,
    name: str,
    kind: type[T],
    fields: VolDictType,
    action: Callable[[T, ServiceCall], Awaitable[None]],
) -> None:
    """Register an administrator's action on a config entry of one family."""

    @translate_errors
    async def handle(call: ServiceCall) -> None:
        entry_id = call.data[ATTR_CONFIG_ENTRY_ID]
        entry = service.async_get_config_entry(hass, DOMAIN, entry_id)
        if not isinstance(entry.runtime_data, kind):
            raise RefusedError("wrong_target", target=entry.title)
        await action(entry.runtime_data, call)

    schema = probatio.Schema({probatio.Required(ATTR_CONFIG_ENTRY_ID): cv.string})
    service.async_register_admin_service(
        hass, DOMAIN, name, handle, schema.extend(fields)
    )


def register_light_action[T: Part](
    hass: HomeAssistant,
    name: str,
    kind: type[T],
    fields: VolDictType,
    action: Callable[[T, ServiceCall], Awaitable[None]],
) -> None:
    """Register an action on the light entities of one kind of part."""

    @translate_errors
    async def handle(entity: HearthEntity[Any], call: ServiceCall) -> None:
        if not isinstance(entity.part, kind):
            raise RefusedError("wrong_target", target=entity.entity_id)
        await action(entity.part, call)

    service.async_register_platform_entity_service(
        hass, DOMAIN, name, entity_domain=Platform.LIGHT, func=handle, schema=fields
    )
