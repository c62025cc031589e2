"""The mode of the whole house."""

from ...control.heating.away import HouseMode
from ...core.entities.select import HearthSelect, Select
from ...core.entity import Table
from ..hub import Hub

HUB = (
    Select[Hub](
        key="house_mode",
        translation_key="house_mode",
        always_available=True,
        choices_fn=lambda _: {mode.value: mode for mode in HouseMode},
        value_fn=lambda hub: hub.house.away.mode,
        set_fn=lambda hub, mode: hub.house.async_set_mode(mode),
    ),
)

TABLE = Table(HearthSelect, {Hub: HUB})
