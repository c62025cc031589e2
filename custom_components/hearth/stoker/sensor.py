"""The Stoker's sensors."""

from homeassistant.components.sensor import SensorStateClass
from homeassistant.const import EntityCategory, UnitOfRatio

from ..entity import Table
from ..kinds.sensor import HearthSensor, Sensor, Thermometer
from .blower import Blower
from .controller import Controller
from .probe import Probe

PROBE = (
    Thermometer[Probe](
        key="temperature",
        value_fn=lambda probe: probe.reading.temperature,
    ),
)
BLOWER = (
    Sensor[Blower](
        key="duty_cycle",
        translation_key="duty_cycle",
        native_unit_of_measurement=UnitOfRatio.PERCENTAGE,
        state_class=SensorStateClass.MEASUREMENT,
        exists_fn=lambda blower: blower.coordinator.has_binary,
        value_fn=lambda blower: blower.reading.duty,
    ),
)
CONTROLLER = (
    Sensor[Controller](
        key="firmware",
        translation_key="firmware",
        entity_category=EntityCategory.DIAGNOSTIC,
        value_fn=lambda stoker: stoker.firmware,
    ),
    Sensor[Controller](
        key="protocol_version",
        translation_key="protocol_version",
        entity_category=EntityCategory.DIAGNOSTIC,
        entity_registry_enabled_default=False,
        exists_fn=lambda stoker: stoker.coordinator.has_binary,
        value_fn=lambda stoker: stoker.protocol_version,
    ),
)

TABLE = Table(HearthSensor, {Probe: PROBE, Blower: BLOWER, Controller: CONTROLLER})
