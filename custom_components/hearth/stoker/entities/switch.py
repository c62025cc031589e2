"""The Stoker's switches. All can do harm, so all start disabled."""

from homeassistant.const import EntityCategory

from ...core.entities.switch import HearthSwitch, Switch
from ...core.entity import Table
from ..blower import Blower
from ..controller import Controller

BLOWER = (
    Switch[Blower](
        key="run",
        translation_key="run",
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

TABLE = Table(HearthSwitch, {Blower: BLOWER, Controller: CONTROLLER})
