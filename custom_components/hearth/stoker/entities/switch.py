"""The Stoker's switches.

Those that can do harm start disabled, and have a category, so that no action on an
area and no voice assistant reaches them.
"""

from homeassistant.const import EntityCategory

from ...core.entities.switch import HearthSwitch, Switch
from ...core.entity import Table
from ..blower import Blower
from ..controller import Controller
from ..probe import Probe

PROBE = (
    Switch[Probe](
        key="keep_warm",
        translation_key="keep_warm",
        exists_fn=lambda probe: not probe.is_food,
        kept_fn=lambda probe: probe.keeps_pit_entities,
        value_fn=lambda probe: probe.pit.settings.keep_warm,
        set_fn=lambda probe, on: probe.async_configure(keep_warm=on),
    ),
    Switch[Probe](
        key="stop_air_for_probe",
        translation_key="stop_air_for_probe",
        entity_category=EntityCategory.CONFIG,
        exists_fn=lambda probe: not probe.is_food,
        kept_fn=lambda probe: probe.keeps_pit_entities,
        value_fn=lambda probe: probe.pit.settings.stop_air_for_probe,
        set_fn=lambda probe, on: probe.async_configure(stop_air_for_probe=on),
    ),
    Switch[Probe](
        key="stop_air_for_lid",
        translation_key="stop_air_for_lid",
        entity_category=EntityCategory.CONFIG,
        exists_fn=lambda probe: not probe.is_food,
        kept_fn=lambda probe: probe.keeps_pit_entities,
        value_fn=lambda probe: probe.pit.settings.stop_air_for_lid,
        set_fn=lambda probe, on: probe.async_configure(stop_air_for_lid=on),
    ),
)
BLOWER = (
    Switch[Blower](
        key="run",
        translation_key="run",
        entity_category=EntityCategory.CONFIG,
        entity_registry_enabled_default=False,
        exists_fn=lambda blower: blower.connection.has_binary,
        value_fn=lambda blower: blower.reading.on,
        set_fn=Blower.async_switch,
    ),
)
CONTROLLER = (
    Switch[Controller](
        key="manual_mode",
        translation_key="manual_mode",
        entity_category=EntityCategory.CONFIG,
        entity_registry_enabled_default=False,
        exists_fn=lambda stoker: stoker.connection.has_binary,
        value_fn=lambda stoker: stoker.manual.active,
        set_fn=Controller.async_set_manual_mode,
    ),
    Switch[Controller](
        key="lock",
        translation_key="lock",
        entity_category=EntityCategory.CONFIG,
        entity_registry_enabled_default=False,
        exists_fn=lambda stoker: stoker.connection.has_binary,
        value_fn=lambda stoker: stoker.locked,
        set_fn=Controller.async_set_locked,
    ),
)

TABLE = Table(HearthSwitch, {Probe: PROBE, Blower: BLOWER, Controller: CONTROLLER})
