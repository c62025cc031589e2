"""The switch that starts and stops a strip's program."""

from homeassistant.const import EntityCategory

from ...core.entities.switch import HearthSwitch, Switch
from ...core.entity import Table
from ...protocols.homecontroller import NO_PROGRAM
from ..strip import Strip

STRIP = (
    Switch[Strip](
        key="run_program",
        translation_key="run_program",
        # Keeps it out of actions on an area or a device, which could start a strobe.
        entity_category=EntityCategory.CONFIG,
        value_fn=lambda strip: strip.state.program != NO_PROGRAM,
        set_fn=Strip.async_run_program,
    ),
)

TABLE = Table(HearthSwitch, {Strip: STRIP})
