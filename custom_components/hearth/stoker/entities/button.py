"""The Stoker's buttons."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from typing import override

from homeassistant.components.button import (
    ButtonDeviceClass,
    ButtonEntity,
    ButtonEntityDescription,
)
from homeassistant.const import EntityCategory

from ...core.entity import Description, HearthEntity, Table
from ...core.errors import translate_errors
from ..controller import Controller


@dataclass(frozen=True, kw_only=True)
class Button(Description[Controller], ButtonEntityDescription):
    """Describes a button."""

    press_fn: Callable[[Controller], Awaitable[None]]


class StokerButton(HearthEntity[Controller], ButtonEntity):
    """A button."""

    entity_description: Button

    @translate_errors
    @override
    async def async_press(self) -> None:
        """Press the button."""
        await self.entity_description.press_fn(self.part)


CONTROLLER = (
    Button(
        key="acknowledge",
        translation_key="acknowledge",
        always_available=True,
        press_fn=Controller.async_acknowledge,
    ),
    Button(
        key="restart",
        device_class=ButtonDeviceClass.RESTART,
        entity_category=EntityCategory.CONFIG,
        entity_registry_enabled_default=False,
        exists_fn=lambda stoker: stoker.connection.has_binary,
        press_fn=Controller.async_restart,
    ),
    Button(
        key="save",
        translation_key="save",
        entity_category=EntityCategory.CONFIG,
        entity_registry_enabled_default=False,
        exists_fn=lambda stoker: stoker.connection.has_binary,
        press_fn=Controller.async_save,
    ),
)

TABLE = Table(StokerButton, {Controller: CONTROLLER})
