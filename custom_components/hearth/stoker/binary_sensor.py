"""The Stoker's binary sensors."""

from homeassistant.components.binary_sensor import BinarySensorDeviceClass

from ..entity import Table
from ..kinds.binary_sensor import BinarySensor, HearthBinarySensor
from .blower import Blower
from .probe import Probe

PROBE = (
    BinarySensor[Probe](
        key="alarm",
        translation_key="alarm",
        device_class=BinarySensorDeviceClass.PROBLEM,
        value_fn=lambda probe: probe.alarm,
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
