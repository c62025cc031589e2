"""The program that a strip runs."""

from homeassistant.components.sensor import SensorDeviceClass

from ...core.entities.sensor import HearthSensor, Sensor
from ...core.entity import Table
from ...protocols.homecontroller import NO_PROGRAM, Program
from ..strip import Strip

_PROGRAMS = {NO_PROGRAM: "none"} | {
    program: program.name.lower() for program in Program
}
_OTHER = "other"

STRIP = (
    Sensor[Strip](
        key="program",
        translation_key="program",
        device_class=SensorDeviceClass.ENUM,
        options=[*_PROGRAMS.values(), _OTHER],
        value_fn=lambda strip: _PROGRAMS.get(strip.state.program, _OTHER),
    ),
)

TABLE = Table(HearthSensor, {Strip: STRIP})
