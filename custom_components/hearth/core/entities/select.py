"""A select made from a description."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, override

from homeassistant.components.select import SelectEntity, SelectEntityDescription

from ..entity import HearthEntity, Setting
from ..errors import translate_errors
from ..part import Part


@dataclass(frozen=True, kw_only=True)
class Select[PartT: Part](Setting[PartT, Any], SelectEntityDescription):
    """Describes a select, each of whose options stands for a value."""

    choices_fn: Callable[[PartT], Mapping[str, object]]


class HearthSelect(HearthEntity[Part], SelectEntity):
    """A select."""

    entity_description: Select[Part]

    @property
    @override
    def options(self) -> list[str]:
        """Return the options."""
        return list(self.entity_description.choices_fn(self.part))

    @property
    @override
    def current_option(self) -> str | None:
        """Return the option that stands for the present value."""
        value = self.entity_description.value_fn(self.part)
        choices = self.entity_description.choices_fn(self.part)
        return next((option for option in choices if choices[option] == value), None)

    @translate_errors
    @override
    async def async_select_option(self, option: str) -> None:
        """Choose an option."""
        value = self.entity_description.choices_fn(self.part)[option]
        await self.entity_description.set_fn(self.part, value)
