"""Send messages to the notify entities that the user has chosen for an entry."""

import asyncio
from collections.abc import Callable, Hashable

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import ATTR_ENTITY_ID, STATE_UNAVAILABLE, Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.event import async_track_state_change_event
from homeassistant.helpers.start import async_at_started

from ..const import CONF_NOTIFY, DOMAIN, LOGGER
from .repairs import Repairs

_SEND_S = 30
_LAST_SEND_S = 5


class Notifier:
    """Each send is a task of its own, so a phone that hangs holds up no other."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        self.targets: list[str] = list(entry.options.get(CONF_NOTIFY, ()))
        self._hass = hass
        self._entry = entry
        self._sending: dict[Hashable, asyncio.Task[None]] = {}
        self._failing: set[str] = set()

    def start(self) -> None:
        """Watch the targets, so that a deleted one is known before it is needed."""
        hass, entry = self._hass, self._entry
        repairs = Repairs(hass, entry.entry_id)

        @callback
        def check(_cause: object) -> None:
            if all(map(hass.states.get, self.targets)):
                repairs.clear("notify_missing")
            else:
                repairs.report("notify_missing", name=entry.title)

        @callback
        def started(_hass: HomeAssistant) -> None:
            check(None)
            entry.async_on_unload(
                async_track_state_change_event(hass, self.targets, check)
            )

        entry.async_on_unload(async_at_started(hass, started))

    def send(
        self, target: str, message: str, subject: Hashable, on_sent: Callable[[], None]
    ) -> None:
        """Try once, unless a message on this subject is on its way to the target."""
        self._sending = {k: t for k, t in self._sending.items() if not t.done()}
        state = self._hass.states.get(target)
        # Home Assistant skips an entity that is away, and calls that a success.
        present = state is not None and state.state != STATE_UNAVAILABLE
        if present and (target, subject) not in self._sending:
            self._sending[target, subject] = self._hass.async_create_background_task(
                self._async_send(target, message, on_sent), DOMAIN, eager_start=False
            )

    async def _async_send(
        self, target: str, message: str, on_sent: Callable[[], None]
    ) -> None:
        data = {ATTR_ENTITY_ID: target, "message": message, "title": self._entry.title}
        try:
            async with asyncio.timeout(_SEND_S):
                await self._hass.services.async_call(
                    Platform.NOTIFY, "send_message", data, blocking=True
                )
        except Exception as err:  # noqa: BLE001 - Another integration's, so any at all.
            if target not in self._failing:
                self._failing.add(target)
                # Its text may hold the URL of a push service, and so a secret.
                cause = type(err).__name__
                LOGGER.warning("Could not notify %s, and will retry: %s", target, cause)
        else:
            self._failing.discard(target)
            on_sent()

    async def async_stop(self) -> None:
        """Wait a moment for the messages that are on their way."""
        if tasks := list(self._sending.values()):
            for task in (await asyncio.wait(tasks, timeout=_LAST_SEND_S))[1]:
                task.cancel()
