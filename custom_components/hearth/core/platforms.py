"""Set up a platform from the table that the entry's family has for it."""

import asyncio

from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.helpers.importlib import async_import_module

from ..const import CONF_FAMILY, DOMAIN, PACKAGE
from .coordinator import HearthConfigEntry
from .entity import Table
from .part import Part


async def async_setup_table(
    platform: Platform,
    hass: HomeAssistant,
    entry: HearthConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the entities of the parts that there are, and of those that come later."""
    # Imported only now, so that a family never loads the platforms of another.
    name = f"{PACKAGE}.{entry.data[CONF_FAMILY]}.entities.{platform}"
    table: Table = (await async_import_module(hass, name)).TABLE

    def add_entities(part: Part) -> None:
        descriptions = table.descriptions.get(type(part), ())
        for description in descriptions:
            if not (description.kept_fn(part) or description.exists_fn(part)):
                _remove_entity(hass, platform, part, description.key)
        new = [
            description
            for description in descriptions
            if (platform, description.key) not in part.offered
            and description.exists_fn(part)
        ]
        if new:
            part.offered.update((platform, description.key) for description in new)
            async_add_entities(
                [table.entity(part, description) for description in new],
                config_subentry_id=part.subentry_id,
            )

    coordinator = entry.runtime_data
    coordinator.platforms.append(add_entities)
    for part in list(coordinator.data.values()):
        add_entities(part)
        await asyncio.sleep(0)  # A hundred relays have two thousand entities.


def _remove_entity(
    hass: HomeAssistant, platform: Platform, part: Part, key: str
) -> None:
    registry = er.async_get(hass)
    part.offered.discard((platform, key))
    unique_id = f"{part.unique_id}_{key}"
    if entity_id := registry.async_get_entity_id(platform, DOMAIN, unique_id):
        registry.async_remove(entity_id)
