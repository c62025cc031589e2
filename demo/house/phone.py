"""Something to choose as a phone."""

from typing import override

from homeassistant.components.notify import NotifyEntity
from homeassistant.util import dt as dt_util

from demo.const import PHONE

KEPT_MESSAGES = 5


class Phone(NotifyEntity):
    """Shows its latest messages as an attribute, the newest first."""

    _attr_name = "Demo phone"
    _attr_icon = "mdi:cellphone"
    _attr_unique_id = PHONE

    def __init__(self) -> None:
        self.entity_id = PHONE
        self._attr_extra_state_attributes = {"messages": []}

    @override
    async def async_added_to_hass(self) -> None:
        """Keep the messages through a restart."""
        if last := await self.async_get_last_state():
            messages = last.attributes.get("messages", [])
            self._attr_extra_state_attributes = {"messages": messages}

    @override
    async def async_send_message(self, message: str, title: str | None = None) -> None:
        """Take a message."""
        earlier = self._attr_extra_state_attributes["messages"]
        messages = [{"time": dt_util.now().isoformat(), "message": message}, *earlier]
        self._attr_extra_state_attributes = {"messages": messages[:KEPT_MESSAGES]}
        self.async_write_ha_state()
