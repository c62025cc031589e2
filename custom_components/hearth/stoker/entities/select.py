"""The Stoker's selects."""

from homeassistant.const import EntityCategory

from ...core.entities.select import HearthSelect, Select
from ...core.entity import Table
from ...protocols.stoker import AlarmMode
from ..probe import Probe

_ALARM_MODES = {mode.name.lower(): mode for mode in AlarmMode}


PROBE = (
    Select[Probe](
        key="alarm_mode",
        translation_key="alarm_mode",
        entity_category=EntityCategory.CONFIG,
        choices_fn=lambda _: _ALARM_MODES,
        value_fn=lambda probe: probe.reading.alarm_mode,
        set_fn=Probe.async_set_alarm_mode,
    ),
    Select[Probe](
        key="blower",
        translation_key="blower",
        entity_category=EntityCategory.CONFIG,
        choices_fn=lambda probe: probe.wiring.blower_choices,
        value_fn=lambda probe: probe.reading.blower_id,
        set_fn=Probe.async_set_blower,
    ),
)

TABLE = Table(HearthSelect, {Probe: PROBE})
