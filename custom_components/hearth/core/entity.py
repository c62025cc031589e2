"""The base of every entity, and the tables that entities are made from."""

from collections.abc import Awaitable, Callable, Mapping, Sequence
from dataclasses import dataclass
from enum import IntFlag
from typing import Any, override

from homeassistant.helpers.device_registry import DeviceInfo
from homeassistant.helpers.entity import Entity, EntityDescription

from ..const import DOMAIN
from .part import Part


class Mark(IntFlag):
    """A supported feature by which the automation editor tells one kind of entity.

    Its filters take only Home Assistant's own names for flags, so `triggers.yaml` and
    `conditions.yaml` name each by the climate feature of the same value.
    """

    MEAT = 1
    PIT = 2
    ALERT = 4


@dataclass(frozen=True, kw_only=True)
class Description[PartT: Part](EntityDescription):
    """Describes an entity of some kind of part."""

    exists_fn: Callable[[PartT], bool] = lambda _: True
    # Whether an entity that does not apply stays in the registry, as unavailable.
    kept_fn: Callable[[PartT], bool] = lambda _: True
    always_available: bool = False  # Also while the part cannot be reached.
    mark: Mark | None = None


@dataclass(frozen=True, kw_only=True)
class Setting[PartT: Part, ValueT](Description[PartT]):
    """Describes an entity with one value that can be changed."""

    value_fn: Callable[[PartT], ValueT | None]
    set_fn: Callable[[PartT, ValueT], Awaitable[None]]


class HearthEntity[PartT: Part](Entity):
    """Shows a part and calls its methods. It keeps no state of its own."""

    _attr_has_entity_name = True
    _attr_should_poll = False

    def __init__(self, part: PartT, description: Description[PartT]) -> None:
        self.part = part
        self.entity_description = description
        self._description = description
        self._attr_unique_id = f"{part.unique_id}_{description.key}"
        self._attr_device_info = DeviceInfo(identifiers={(DOMAIN, part.unique_id)})
        if description.mark:
            self._attr_supported_features = description.mark

    @property
    @override
    def available(self) -> bool:
        """Whether the part can be reached, and the entity still applies to it."""
        description = self._description
        reached = self.part.available or description.always_available
        return reached and description.exists_fn(self.part)

    @override
    async def async_added_to_hass(self) -> None:
        """Follow the part."""
        await super().async_added_to_hass()
        self.async_on_remove(self.part.subscribe(self._part_changed))

    def _part_changed(self) -> None:
        self.async_write_ha_state()

    async def async_update(self) -> None:
        """Poll early, for the action `homeassistant.update_entity`."""
        await self.part.context.request_poll()


@dataclass(frozen=True)
class Table:
    """A family's entities on one platform: their class, and what each part has."""

    entity: Callable[[Any, Any], Entity]
    descriptions: Mapping[type[Part], Sequence[Description[Any]]]
