"""The Stoker's binary sensors."""

from homeassistant.components.binary_sensor import BinarySensorDeviceClass

from ...core.entities.binary_sensor import BinarySensor, HearthBinarySensor
from ...core.entity import Table
from ..blower import Blower
from ..probe import Probe

PROBE = (
    BinarySensor[Probe](
        key="alarm",
        translation_key="alarm",
        device_class=BinarySensorDeviceClass.PROBLEM,
        value_fn=lambda probe: probe.alarm,
    ),
    BinarySensor[Probe](
        key="lid_open",
        translation_key="lid_open",
        device_class=BinarySensorDeviceClass.OPENING,
        exists_fn=lambda probe: probe.is_pit,
        value_fn=lambda probe: probe.assistant.advice.lid_open,
    ),
    BinarySensor[Probe](
        key="fire_dying",
        translation_key="fire_dying",
        device_class=BinarySensorDeviceClass.PROBLEM,
        exists_fn=lambda probe: probe.is_pit,
        value_fn=lambda probe: probe.assistant.advice.fire_dying,
    ),
)
BLOWER = (
    BinarySensor[Blower](
        key="running",
        device_class=BinarySensorDeviceClass.RUNNING,
        value_fn=lambda blower: blower.reading.on,
    ),
)

TABLE = Table(HearthBinarySensor, {Probe: PROBE, Blower: BLOWER})
