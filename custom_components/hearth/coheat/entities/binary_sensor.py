"""COHEAT's binary sensors."""

from homeassistant.components.binary_sensor import BinarySensorDeviceClass
from homeassistant.const import EntityCategory

from ...core.entities.binary_sensor import BinarySensor, HearthBinarySensor
from ...core.entity import Table
from ..hub import Hub
from ..relay import Relay

RELAY = (
    BinarySensor[Relay](
        key="window",
        device_class=BinarySensorDeviceClass.WINDOW,
        exists_fn=lambda relay: relay.senses.window.exists,
        value_fn=lambda relay: relay.senses.window.open,
    ),
    BinarySensor[Relay](
        key="syncing",
        translation_key="syncing",
        entity_category=EntityCategory.DIAGNOSTIC,
        value_fn=lambda relay: reply.syncing if (reply := relay.senses.reply) else None,
    ),
)
HUB = (
    BinarySensor[Hub](
        key="heat_demand",
        translation_key="heat_demand",
        value_fn=lambda hub: hub.heat_demand,
    ),
    BinarySensor[Hub](
        key="boiler",
        translation_key="boiler",
        always_available=True,
        exists_fn=lambda hub: hub.house.boiler.entity_id is not None,
        value_fn=lambda hub: hub.house.boiler.on,
    ),
)

TABLE = Table(HearthBinarySensor, {Relay: RELAY, Hub: HUB})
