"""A relay's switches."""

from homeassistant.const import EntityCategory

from ...core.entities.switch import HearthSwitch, Switch
from ...core.entity import Table
from ..relay import Relay

RELAY = (
    Switch[Relay](
        key="boost",
        translation_key="boost",
        value_fn=lambda relay: relay.room.settings.boosting,
        set_fn=lambda relay, on: relay.room.controls.async_set_boost(on),
    ),
    Switch[Relay](
        key="manual_control",
        translation_key="manual_control",
        entity_category=EntityCategory.CONFIG,
        value_fn=lambda relay: relay.room.settings.manual,
        set_fn=lambda relay, on: (
            relay.room.controls.async_change(manual=True, boost_until=None)
            if on
            else relay.room.controls.async_change(manual=False)
        ),
    ),
)

TABLE = Table(HearthSwitch, {Relay: RELAY})
