"""The Stoker's binary sensors."""

from dataclasses import replace

from homeassistant.components.binary_sensor import BinarySensorDeviceClass

from ...core.entities.binary_sensor import BinarySensor, HearthBinarySensor
from ...core.entity import Table
from ..blower import Blower
from ..probe import Probe


def _alarm_attributes(probe: Probe) -> dict[str, str | None]:
    mode = probe.reading.alarm_mode
    return {"alarm_mode": None if mode is None else mode.name.lower()}


PROBE = (
    BinarySensor[Probe](
        key="alarm",
        translation_key="alarm",
        device_class=BinarySensorDeviceClass.PROBLEM,
        value_fn=lambda probe: probe.alarm,
        attributes_fn=_alarm_attributes,
    ),
    BinarySensor[Probe](
        key="lid_open",
        translation_key="lid_open",
        device_class=BinarySensorDeviceClass.OPENING,
        exists_fn=lambda probe: probe.is_pit,
        kept_fn=lambda probe: probe.keeps_pit_entities,
        value_fn=lambda probe: probe.pit.lid_open,
    ),
    BinarySensor[Probe](
        key="fire_dying",
        translation_key="fire_dying",
        device_class=BinarySensorDeviceClass.PROBLEM,
        exists_fn=lambda probe: probe.is_pit,
        kept_fn=lambda probe: probe.keeps_pit_entities,
        value_fn=lambda probe: probe.pit.fire_dying,
    ),
)
# It changes every few seconds, so it starts disabled where there is a duty cycle.
_RUNNING = BinarySensor[Blower](
    key="running",
    device_class=BinarySensorDeviceClass.RUNNING,
    exists_fn=lambda blower: not blower.connection.has_binary,
    value_fn=lambda blower: blower.reading.on,
)
BLOWER = (
    _RUNNING,
    replace(
        _RUNNING,
        entity_registry_enabled_default=False,
        exists_fn=lambda blower: blower.connection.has_binary,
    ),
)

TABLE = Table(HearthBinarySensor, {Probe: PROBE, Blower: BLOWER})
