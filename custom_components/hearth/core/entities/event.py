"""The event entity that fires when an alert begins."""

from dataclasses import dataclass
from typing import override

from homeassistant.components.event import EventEntity, EventEntityDescription

from ..entity import Description, HearthEntity
from ..part import Part


@dataclass(frozen=True, kw_only=True)
class AlertEvent(Description[Part], EventEntityDescription):
    """Describes an entry's alert entity, whose event types are the kinds of alert."""

    key: str = "alert"
    translation_key: str = "alert"
    always_available: bool = True


class HearthAlert(HearthEntity[Part], EventEntity):
    """Fires for the alerts of every part of its entry."""

    @override
    async def async_added_to_hass(self) -> None:
        """Follow the alerts."""
        await super().async_added_to_hass()
        alerts = self.part.context.alerts
        alerts.attach(self._fire)
        self.async_on_remove(lambda: alerts.attach(None))

    def _fire(self, kind: str, message: str) -> None:
        self._trigger_event(kind, {"message": message})
        self.async_write_ha_state()
