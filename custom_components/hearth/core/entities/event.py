"""The event entity that fires when an alert begins."""

from dataclasses import dataclass
from typing import override

from homeassistant.components.event import EventEntity, EventEntityDescription
from homeassistant.core import callback
from homeassistant.helpers.dispatcher import async_dispatcher_connect

from ..alerts import SIGNAL_ALERT_FIRED, Alert
from ..entity import Description, HearthEntity, Mark
from ..part import Part


@dataclass(frozen=True, kw_only=True)
class AlertEvent(Description[Part], EventEntityDescription):
    """Describes an entry's alert entity, whose event types are the kinds of alert."""

    key: str = "alert"
    translation_key: str = "alert"
    always_available: bool = True
    mark: Mark | None = Mark.ALERT


class HearthAlert(HearthEntity[Part], EventEntity):
    """Fires for the alerts of every part of its entry."""

    @override
    async def async_added_to_hass(self) -> None:
        """Follow the alerts."""
        await super().async_added_to_hass()
        self.async_on_remove(
            async_dispatcher_connect(self.hass, SIGNAL_ALERT_FIRED, self._fired)
        )

    @callback
    def _fired(self, entry_id: str, alert: Alert, message: str) -> None:
        if entry_id == self.part.context.entry.entry_id:
            self._trigger_event(alert.kind, {"message": message})
            self.async_write_ha_state()
