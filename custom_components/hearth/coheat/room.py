"""A room: what the user wants of it, what is sensed in it, and its valve's position."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from homeassistant.core import CALLBACK_TYPE, Event, EventStateChangedData, callback
from homeassistant.helpers.event import async_track_state_change_event

from ..core.part import EntryContext
from ..core.storage import LEARNT_DELAY_S, SETTING_DELAY_S
from ..protocols.coheat import Reply
from .const import CONF_WINDOW_ENTITY
from .heating import Heating
from .senses import Senses
from .settings import SAFE_VALVE, Settings
from .timers import Timer

_URGENT_DELAY_S = 60  # At start-up, every relay's first reply may move its valve.
_STEADY_DELAY_S = 3600  # Between writes of the store, while no valve moves.


class Room:
    """A room. It knows nothing of the radio that carries out its decisions.

    `on_decision` learns whether a decision is urgent; `on_update` follows any change.
    """

    def __init__(
        self,
        context: EntryContext,
        on_decision: Callable[[bool], None],
        on_update: Callable[[], None],
    ) -> None:
        self.senses = Senses(context.hass)
        self.heating = Heating(self.senses)
        self._context = context
        self._on_decision = on_decision
        self._on_update = on_update
        self._relay_lost = False
        self._boost_timer = Timer(context.now, self._end_boost)
        self._unfollow: CALLBACK_TYPE = lambda: None

    @property
    def settings(self) -> Settings:
        """What the user has chosen."""
        return self.heating.settings

    @property
    def awaiting_reply(self) -> bool:
        """Whether the relay has neither answered nor been given up."""
        return self.senses.reply is None and not self._relay_lost

    def configure(self, options: Mapping[str, Any]) -> None:
        """Follow the entities that the user has chosen."""
        self._unfollow()
        self.senses.options = options
        self._unfollow = async_track_state_change_event(
            self._context.hass, self.senses.entity_ids, self._sensed
        )
        self._boost_timer.set(self.settings.boost_until)
        self._update(urgent=True)

    def stop(self) -> None:
        """Stop following entities and the time."""
        self._boost_timer.stop()
        self._unfollow()

    async def async_change(self, **changes: Any) -> None:
        """Change some of the settings."""
        self._change(**changes)

    async def async_set_boost(self, on: bool) -> None:
        """Start a boost, afresh if one is running, or end it."""
        (self.start_boost if on else self._end_boost)()

    def start_boost(self) -> None:
        """Start a boost, afresh if one is running."""
        until = self._context.now() + self.settings.boost_minutes * 60
        self._change(boost_until=until, boost_target=None)

    def _end_boost(self) -> None:
        self._change(boost_until=None)

    def _change(self, **changes: Any) -> None:
        # An automation may well repeat itself every minute.
        if (settings := replace(self.settings, **changes)) != self.settings:
            self.heating.settings = settings
            self._boost_timer.set(settings.boost_until)
            self._context.storage.save_within(SETTING_DELAY_S)
            self._update(urgent=True, by_user=True)

    def take_reply(self, reply: Reply) -> None:
        """Take in the relay's readings."""
        news, window_open = self.senses.reply is None, self.senses.window_open
        self._relay_lost = False
        self.senses.take(reply, self._context.now())
        self._update(urgent=news or self.senses.window_open != window_open)

    def forget_reply(self, *, lost: bool) -> None:
        """Go without the relay's readings; if it is lost, do not wait for more."""
        self.senses.reply, self._relay_lost = None, lost
        if lost:
            self._update(urgent=False)

    @callback
    def _sensed(self, event: Event[EventStateChangedData]) -> None:
        window = self.senses.options.get(CONF_WINDOW_ENTITY)
        self._update(urgent=event.data["entity_id"] == window)

    def _update(self, *, urgent: bool, by_user: bool = False) -> None:
        heating, before = self.heating, self.heating.valve
        # Until the relay has answered, its polls carry the last position.
        if by_user or not self.awaiting_reply:
            heating.decide(self._context.now(), awaiting_reply=self.awaiting_reply)
            self._on_decision(urgent)
        if heating.valve == before:
            delay_s = _STEADY_DELAY_S
        elif before == SAFE_VALVE and urgent:
            delay_s = SETTING_DELAY_S  # Or a power cut would bring the default back.
        else:
            delay_s = _URGENT_DELAY_S if urgent else LEARNT_DELAY_S
        self._context.storage.save_within(delay_s)
        self._on_update()

    def dump(self) -> dict[str, Any]:
        """Return what must outlive a restart."""
        return self.heating.dump() | {"window": self.senses.detector.save()}

    def restore(self, record: Mapping[str, Any]) -> None:
        """Take back a dump."""
        self.heating.restore(record, self._context.now())
        self.senses.detector.restore(record["window"])
