"""See alerts as a user does: on a phone, as events, and among the notifications."""

import asyncio
from typing import Any, override

from homeassistant.components import persistent_notification
from homeassistant.components.notify import DATA_COMPONENT, NotifyEntity
from homeassistant.const import EVENT_STATE_CHANGED
from homeassistant.core import Event, EventStateChangedData, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.setup import async_setup_component


class Phone(NotifyEntity):
    """A notify entity that keeps its messages, and can fail or hang."""

    def __init__(self, name: str) -> None:
        self._attr_name = self._attr_unique_id = name
        self.messages: list[str] = []
        self.failing = False
        self.delay_s = 0.0

    def set_available(self, available: bool) -> None:
        """Come or go."""
        self._attr_available = available
        self.async_write_ha_state()

    @override
    async def async_send_message(self, message: str, title: str | None = None) -> None:
        """Take a message."""
        await asyncio.sleep(self.delay_s)
        if self.failing:
            raise HomeAssistantError("No signal")
        self.messages.append(message)


async def add_phone(hass: HomeAssistant, name: str = "phone") -> Phone:
    """Add `notify.NAME`."""
    assert await async_setup_component(hass, "notify", {})
    await hass.data[DATA_COMPONENT].async_add_entities([phone := Phone(name)])
    return phone


class AlertLog:
    """Every event that an alert entity fires from now on."""

    def __init__(self, hass: HomeAssistant) -> None:
        self.kinds: list[str] = []
        self.messages: list[str] = []
        self.times: list[float] = []  # By the event loop's clock.
        self._hass = hass
        self._seen = {(s.entity_id, s.state) for s in hass.states.async_all("event")}
        hass.bus.async_listen(EVENT_STATE_CHANGED, self._changed)

    @callback
    def _changed(self, event: Event[EventStateChangedData]) -> None:
        state = event.data["new_state"]
        if state and state.domain == "event" and "message" in state.attributes:
            if (state.entity_id, state.state) not in self._seen:
                self.kinds.append(state.attributes["event_type"])
                self.messages.append(state.attributes["message"])
                self.times.append(self._hass.loop.time())
            self._seen.add((state.entity_id, state.state))


def notifications(hass: HomeAssistant) -> dict[str, str]:
    """Return the messages of our notifications, by ID."""
    shown: dict[str, Any] = hass.data.get(persistent_notification.DOMAIN, {})
    return {key: n["message"] for key, n in shown.items() if key.startswith("hearth_")}
