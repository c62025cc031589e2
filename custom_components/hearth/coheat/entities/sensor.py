"""COHEAT's sensors."""

from homeassistant.components.sensor import SensorDeviceClass, SensorStateClass
from homeassistant.const import EntityCategory, UnitOfRatio

from ...control.heating.room import Status
from ...core.entities.sensor import HearthSensor, Sensor, Thermometer
from ...core.entity import Table
from ..const import CONF_FOLLOWS
from ..follows import thermostat_of
from ..hub import Hub
from ..relay import Relay


def _status_details(relay: Relay) -> dict[str, str]:
    """Name the thermostat that a second radiator follows."""
    leader = relay.room is not relay.own_room and thermostat_of(
        relay.hass, relay.context.entry, relay.room.key
    )
    return {CONF_FOLLOWS: leader} if leader else {}


RELAY = (
    Sensor[Relay](
        key="room_status",
        translation_key="room_status",
        device_class=SensorDeviceClass.ENUM,
        options=[status.value for status in Status],
        value_fn=lambda relay: relay.status.value,
        attributes_fn=_status_details,
    ),
    Sensor[Relay](
        key="boost_end",
        translation_key="boost_end",
        device_class=SensorDeviceClass.TIMESTAMP,
        value_fn=lambda relay: relay.room.controls.boost_end,
    ),
    Sensor[Relay](
        key="next_change",
        translation_key="next_change",
        device_class=SensorDeviceClass.TIMESTAMP,
        exists_fn=lambda relay: relay.room.controls.has_schedule,
        value_fn=lambda relay: relay.room.controls.next_change,
    ),
    Thermometer[Relay](
        key="room_temperature",
        translation_key="room_temperature",
        value_fn=lambda relay: relay.senses.relay_c,
    ),
    Thermometer[Relay](
        key="pipe_temperature",
        translation_key="pipe_temperature",
        value_fn=lambda relay: reply.pipe_c if (reply := relay.senses.reply) else None,
    ),
    Sensor[Relay](
        key="humidity",
        device_class=SensorDeviceClass.HUMIDITY,
        native_unit_of_measurement=UnitOfRatio.PERCENTAGE,
        state_class=SensorStateClass.MEASUREMENT,
        value_fn=lambda relay: (
            reply.humidity if (reply := relay.senses.reply) else None
        ),
    ),
    Sensor[Relay](
        key="light_level",
        translation_key="light_level",
        state_class=SensorStateClass.MEASUREMENT,
        value_fn=lambda relay: reply.light if (reply := relay.senses.reply) else None,
    ),
    Sensor[Relay](
        key="valve_position",
        translation_key="valve_position",
        native_unit_of_measurement=UnitOfRatio.PERCENTAGE,
        state_class=SensorStateClass.MEASUREMENT,
        value_fn=lambda relay: relay.confirmed,
    ),
    Sensor[Relay](
        key="last_heard",
        translation_key="last_heard",
        device_class=SensorDeviceClass.TIMESTAMP,
        entity_category=EntityCategory.DIAGNOSTIC,
        entity_registry_enabled_default=False,
        value_fn=lambda relay: relay.reception.last_heard,
    ),
    Sensor[Relay](
        key="reply_rate",
        translation_key="reply_rate",
        entity_category=EntityCategory.DIAGNOSTIC,
        native_unit_of_measurement=UnitOfRatio.PERCENTAGE,
        state_class=SensorStateClass.MEASUREMENT,
        value_fn=lambda relay: relay.reception.reply_rate,
    ),
)
HUB = (
    Thermometer[Hub](
        key="temperature",
        entity_category=EntityCategory.DIAGNOSTIC,
        value_fn=lambda hub: hub.temperature,
    ),
    Sensor[Hub](
        key="airtime",
        translation_key="airtime",
        entity_category=EntityCategory.DIAGNOSTIC,
        native_unit_of_measurement=UnitOfRatio.PERCENTAGE,
        state_class=SensorStateClass.MEASUREMENT,
        suggested_display_precision=2,
        value_fn=lambda hub: hub.airtime_percent,
    ),
)

TABLE = Table(HearthSensor, {Relay: RELAY, Hub: HUB})
