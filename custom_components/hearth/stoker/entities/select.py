"""The Stoker's selects."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, override

from homeassistant.components.select import SelectEntity, SelectEntityDescription
from homeassistant.const import EntityCategory

from ...core.entity import HearthEntity, Setting, Table
from ...core.errors import translate_errors
from ...protocols.stoker import AlarmMode, Changes
from ..probe import Probe

_ALARM_MODES = {mode.name.lower(): mode for mode in AlarmMode}


@dataclass(frozen=True, kw_only=True)
class Select(Setting[Probe, Any], SelectEntityDescription):
    """Describes a select, each of whose options stands for a value."""

    choices_fn: Callable[[Probe], Mapping[str, object]]


class StokerSelect(HearthEntity[Probe], SelectEntity):
    """A select."""

    entity_description: Select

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


PROBE = (
    Select(
        key="alarm_mode",
        translation_key="alarm_mode",
        entity_category=EntityCategory.CONFIG,
        choices_fn=lambda _: _ALARM_MODES,
        value_fn=lambda probe: probe.reading.alarm_mode,
        set_fn=Probe.async_set_alarm_mode,
    ),
    Select(
        key="blower",
        translation_key="blower",
        entity_category=EntityCategory.CONFIG,
        choices_fn=lambda probe: probe.coordinator.blower_choices,
        value_fn=lambda probe: probe.reading.blower_id,
        set_fn=lambda probe, value: probe.async_change(Changes(blower_id=value)),
    ),
)

TABLE = Table(StokerSelect, {Probe: PROBE})
