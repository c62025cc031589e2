"""A binary sensor made from a description."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import override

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


class HearthBinarySensor(HearthEntity[Part], BinarySensorEntity):
    """A binary sensor."""

    entity_description: BinarySensor[Part]

    @property
    @override
    def is_on(self) -> bool | None:
        """Return the value."""
        return self.entity_description.value_fn(self.part)
