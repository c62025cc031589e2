"""A binary sensor made from a description."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, override

from homeassistant.components.binary_sensor import (
    BinarySensorEntity,
    BinarySensorEntityDescription,
)

from ..entity import Description, HearthEntity
from ..part import Part


@dataclass(frozen=True, kw_only=True)
class BinarySensor[PartT: Part](Description[PartT], BinarySensorEntityDescription):
    """Describes a binary sensor."""

    value_fn: Callable[[PartT], bool | None]
    attributes_fn: Callable[[PartT], Mapping[str, Any] | None] = lambda _: None


class HearthBinarySensor(HearthEntity[Part], BinarySensorEntity):
    """A binary sensor."""

    entity_description: BinarySensor[Part]

    @property
    @override
    def is_on(self) -> bool | None:
        """Return the value."""
        return self.entity_description.value_fn(self.part)

    @property
    @override
    def extra_state_attributes(self) -> Mapping[str, Any] | None:
        """Return the attributes."""
        return self.entity_description.attributes_fn(self.part)
