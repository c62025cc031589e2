"""A relay's button, and the hub's alerts."""

from dataclasses import dataclass
from typing import Any, override

from homeassistant.components.event import (
    EventDeviceClass,
    EventEntity,
    EventEntityDescription,
)

from ...core.entities.event import AlertEvent, HearthAlert
from ...core.entity import Description, HearthEntity, Table
from ..hub import Hub
from ..relay import Relay

_PRESS = "press"


@dataclass(frozen=True, kw_only=True)
class Event(Description[Relay], EventEntityDescription):
    """Describes an event entity."""


class RelayButton(HearthEntity[Relay], EventEntity):
    """Fires once for each press."""

    _fired = 0

    @override
    async def async_added_to_hass(self) -> None:
        """Leave out the presses from before."""
        self._fired = self.part.press_count
        await super().async_added_to_hass()

    @override
    def _part_changed(self) -> None:
        if self._fired != self.part.press_count:
            self._fired = self.part.press_count
            self._trigger_event(_PRESS)
        super()._part_changed()


RELAY = (
    Event(
        key="button",
        translation_key="button",
        device_class=EventDeviceClass.BUTTON,
        event_types=[_PRESS],
    ),
)
HUB = (
    AlertEvent(
        event_types=[
            "hub_lost",
            "relay_lost",
            "sensor_lost",
            "not_heating",
            "frost_risk",
            "boiler_not_following",
        ]
    ),
)


def _entity(part: Relay | Hub, description: Any) -> EventEntity:
    if isinstance(part, Relay):
        return RelayButton(part, description)
    return HearthAlert(part, description)


TABLE = Table(_entity, {Relay: RELAY, Hub: HUB})
