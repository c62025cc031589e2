"""When the household is back."""

from dataclasses import dataclass
from datetime import datetime
from typing import override

from homeassistant.components.datetime import DateTimeEntity, DateTimeEntityDescription

from ...core.entity import Description, HearthEntity, Table
from ...core.errors import translate_errors
from ..hub import Hub


@dataclass(frozen=True, kw_only=True)
class DateTime(Description[Hub], DateTimeEntityDescription):
    """Describes a date and time."""


class AwayUntil(HearthEntity[Hub], DateTimeEntity):
    """The time by which the house is to be warm again."""

    @property
    @override
    def native_value(self) -> datetime | None:
        """Return the time, if one is set."""
        return self.part.house.away_until

    @translate_errors
    @override
    async def async_set_value(self, value: datetime) -> None:
        """Set the time."""
        await self.part.house.async_set_until(value)


HUB = (DateTime(key="away_until", translation_key="away_until", always_available=True),)

TABLE = Table(AwayUntil, {Hub: HUB})
