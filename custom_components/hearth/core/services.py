"""Register a family's actions."""

from collections.abc import Awaitable, Callable, Mapping
from typing import Any

import probatio
from homeassistant.const import (
    ATTR_CONFIG_ENTRY_ID,
    ATTR_ENTITY_ID,
    ENTITY_MATCH_ALL,
    Platform,
)
from homeassistant.core import HassJob, HomeAssistant, ServiceCall
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers import service
from homeassistant.helpers.entity import Entity
from homeassistant.helpers.entity_platform import async_get_platforms
from homeassistant.helpers.target import (
    TargetSelection,
    async_extract_referenced_entity_ids,
)
from homeassistant.helpers.typing import VolDictType

from ..const import DOMAIN
from .coordinator import HearthCoordinator
from .entity import HearthEntity
from .errors import RefusedError, translate_errors
from .part import Part


def entities_on(hass: HomeAssistant, domain: Platform) -> dict[str, HearthEntity[Any]]:
    """Return our entities on one platform, of every entry, by entity ID."""
    return {
        entity_id: entity
        for platform in async_get_platforms(hass, DOMAIN)
        if platform.domain == domain
        for entity_id, entity in platform.entities.items()
        if isinstance(entity, HearthEntity)
    }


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
    """Register an action on the light entities of one kind of part.

    Home Assistant's own helper would take in the other kinds in an area, and leave out
    a light that has an entity category.
    """

    @translate_errors
    async def act(entity: HearthEntity[Any], call: ServiceCall) -> None:
        await action(entity.part, call)

    @translate_errors
    async def handle(call: ServiceCall) -> None:
        lights = entities_on(hass, Platform.LIGHT)
        ours: dict[str, Entity] = {
            entity_id: light
            for entity_id, light in lights.items()
            if isinstance(light.part, kind)
        }
        others = lights.keys() - ours.keys()
        if call.data.get(ATTR_ENTITY_ID) != ENTITY_MATCH_ALL:
            call = _with_entity_ids(call, ours, others)
        await service.entity_service_call(hass, ours, HassJob(act), call)

    schema = cv.make_entity_service_schema(fields)
    hass.services.async_register(DOMAIN, name, handle, schema)


def _with_entity_ids(
    call: ServiceCall, ours: Mapping[str, Entity], others: set[str]
) -> ServiceCall:
    """Return the call with the lights in its areas, devices and labels named."""
    target = TargetSelection(call.data)
    if wrong := target.entity_ids & others:
        raise RefusedError("wrong_target", target=min(wrong))
    found = async_extract_referenced_entity_ids(
        call.hass, target, primary_entities_only=False
    )
    entity_ids = (found.referenced - others) | {
        entity_id
        for entity_id in found.indirectly_referenced
        if entity_id in ours and ours[entity_id].available
    }
    data = {**call.data, ATTR_ENTITY_ID: sorted(entity_ids)}
    return ServiceCall(call.hass, call.domain, call.service, data, call.context)
