"""A relay's numbers."""

from typing import Any

from homeassistant.components.number import NumberDeviceClass
from homeassistant.const import UnitOfRatio, UnitOfTime

from ...core.entities.number import HearthNumber, Number
from ...core.entity import Table
from ...protocols.coheat import LED_STEP_S
from ..controls import Controls
from ..relay import Relay
from ..settings import BOOST, COMFORT, ECO, FROST, LIMITS


def _number(key: str, setting: str, **details: Any) -> Number[Relay]:
    """Describe the number that stands for one of a room's settings."""

    def controls(relay: Relay) -> Controls:
        # An offset belongs to one sensor, and not to the room that it is in.
        return (relay.own_room if setting == "offset" else relay.room).controls

    return Number[Relay](
        key=key,
        translation_key=key,
        native_min_value=LIMITS[setting][0],
        native_max_value=LIMITS[setting][1],
        value_fn=lambda relay: getattr(controls(relay).settings, setting),
        set_fn=lambda relay, value: controls(relay).async_change(**{setting: value}),
        **details,
    )


RELAY = (
    *(
        _number(
            f"{preset}_temperature",
            preset,
            device_class=NumberDeviceClass.TEMPERATURE,
            native_step=0.5,
        )
        for preset in (FROST, ECO, COMFORT, BOOST)
    ),
    _number(
        "temperature_offset",
        "offset",
        device_class=NumberDeviceClass.TEMPERATURE_DELTA,
        native_step=0.1,
    ),
    _number(
        "manual_position",
        "manual_position",
        native_unit_of_measurement=UnitOfRatio.PERCENTAGE,
    ),
    _number(
        "boost_duration",
        "boost_minutes",
        device_class=NumberDeviceClass.DURATION,
        native_unit_of_measurement=UnitOfTime.MINUTES,
    ),
    _number(
        "led_duration",
        "led_seconds",
        device_class=NumberDeviceClass.DURATION,
        native_step=LED_STEP_S,
        native_unit_of_measurement=UnitOfTime.SECONDS,
    ),
)

TABLE = Table(HearthNumber, {Relay: RELAY})
