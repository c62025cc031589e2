"""A switch made from a description."""

from dataclasses import dataclass
from typing import Any, override

from homeassistant.components.switch import SwitchEntity, SwitchEntityDescription

from ..entity import HearthEntity, Setting
from ..errors import translate_errors
from ..part import Part


@dataclass(frozen=True, kw_only=True)
class Switch[PartT: Part](Setting[PartT, bool], SwitchEntityDescription):
    """Describes a switch."""


class HearthSwitch(HearthEntity[Part], SwitchEntity):
    """A switch."""

    entity_description: Switch[Part]

    @property
    @override
    def is_on(self) -> bool | None:
        """Return the value."""
        return self.entity_description.value_fn(self.part)

    @translate_errors
    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        """Switch on."""
        await self.entity_description.set_fn(self.part, True)

    @translate_errors
    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        """Switch off."""
        await self.entity_description.set_fn(self.part, False)
