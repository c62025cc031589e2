"""The names that a Stoker keeps for its probes and blowers."""

from dataclasses import dataclass
from typing import Any, override

from homeassistant.components.text import TextEntity, TextEntityDescription
from homeassistant.const import EntityCategory

from ...core.entity import Description, HearthEntity, Table
from ...core.errors import translate_errors
from ...protocols.stoker import Changes
from ..blower import Blower
from ..component import Component
from ..probe import Probe


@dataclass(frozen=True, kw_only=True)
class Text(Description[Component[Any]], TextEntityDescription):
    """Describes a text entity."""


class StokerName(HearthEntity[Component[Any]], TextEntity):
    """A name. It has no limit here, as a Stoker may report more than we may write."""

    @property
    @override
    def native_value(self) -> str:
        """Return the name."""
        return self.part.name

    @translate_errors
    @override
    async def async_set_value(self, value: str) -> None:
        """Rename."""
        await self.part.async_change(Changes(name=value.strip()))


NAME = (
    Text(key="name", translation_key="name", entity_category=EntityCategory.CONFIG),
)

TABLE = Table(StokerName, {Probe: NAME, Blower: NAME})
