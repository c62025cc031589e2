"""A strip's speed."""

from homeassistant.components.number import NumberMode
from homeassistant.const import UnitOfRatio

from ...core.entities.number import HearthNumber, Number
from ...core.entity import Table
from ...protocols.homecontroller import MAX_SPEED, MIN_SPEED
from ..strip import Strip

STRIP = (
    Number[Strip](
        key="speed",
        translation_key="speed",
        entity_category=None,
        mode=NumberMode.SLIDER,
        native_min_value=MIN_SPEED,
        native_max_value=MAX_SPEED,
        native_unit_of_measurement=UnitOfRatio.PERCENTAGE,
        value_fn=lambda strip: strip.speed,
        set_fn=Strip.async_set_speed,
    ),
)

TABLE = Table(HearthNumber, {Strip: STRIP})
