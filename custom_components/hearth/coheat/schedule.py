"""Read a schedule helper."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from datetime import datetime
from typing import Any

from homeassistant.const import ATTR_ENTITY_ID, STATE_OFF, STATE_ON
from homeassistant.core import CALLBACK_TYPE, State, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.event import (
    async_track_state_change_event,
    async_track_state_report_event,
)
from homeassistant.util import dt as dt_util

from ..control.heating.timetable import Block, Level, Outlook, Timetable
from ..core.part import EntryContext
from ..core.storage import MALFORMED
from .settings import COMFORT, ECO, LIMITS

_DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")


def _typed_temperature(data: Mapping[str, Any]) -> object:
    return next((v for k, v in data.items() if k.lower() == "temperature"), None)


def _level(data: Mapping[str, Any]) -> Level:
    """Return a block's level. No target can be mistaken for one in the other unit."""
    text = str(_typed_temperature(data)).replace(",", ".").strip(" °cCfF")
    low, high = LIMITS["target"]
    with suppress(ValueError):
        for celsius in (float(text), round((float(text) - 32) / 1.8, 6)):
            if low <= celsius <= high:
                return celsius
    return COMFORT


class Schedule:
    """Goes by the helper's blocks, or by its state if they cannot be read."""

    def __init__(self, context: EntryContext, on_change: Callable[[], None]) -> None:
        self.entity_id: str | None = None
        self.misread = False  # A block has a temperature that cannot be used.
        self._context = context
        self._on_change = on_change
        self._timetable: Timetable | None = None
        self._unfollow: list[CALLBACK_TYPE] = []

    @property
    def entity_ids(self) -> list[str]:
        """The helper, if one is chosen."""
        return [self.entity_id] if self.entity_id else []

    def configure(self, entity_id: str | None) -> None:
        """Follow a helper."""
        if entity_id == self.entity_id:
            return
        self.stop()
        self.entity_id, self._timetable, self.misread = entity_id, None, False
        if entity_id:
            hass = self._context.hass
            self._unfollow = [
                async_track_state_change_event(hass, entity_id, self._changed),
                # Most edits leave the helper's state as it was.
                async_track_state_report_event(hass, entity_id, self._changed),
            ]
            self._context.create_task(self._async_read(entity_id, announce=False))

    def stop(self) -> None:
        """Stop following the helper."""
        while self._unfollow:
            self._unfollow.pop()()

    def outlook(self, at: float) -> Outlook | None:
        """Return the outlook from a time on the wall clock, if the helper is there."""
        if (state := self._state) is None:
            return None
        if self._timetable:
            return self._timetable.outlook(at, dt_util.get_default_time_zone())
        on = state.state == STATE_ON
        level = _level(state.attributes) if on else ECO
        event = state.attributes.get("next_event")
        if not isinstance(event, datetime) or event.timestamp() <= at:
            return Outlook(level)
        return Outlook(level, (event.timestamp(), ECO if on else COMFORT))

    @property
    def _state(self) -> State | None:
        state = self._context.hass.states.get(self.entity_id or "")
        return state if state and state.state in (STATE_ON, STATE_OFF) else None

    @callback
    def _changed(self, _event: object) -> None:
        if self.entity_id:
            self._context.create_task(self._async_read(self.entity_id, announce=True))

    async def _async_read(self, entity_id: str, *, announce: bool) -> None:
        days: list[list[Any]] = []
        timetable = None
        with suppress(HomeAssistantError, *MALFORMED):
            if self._state:
                response: Any = await self._context.hass.services.async_call(
                    "schedule",
                    "get_schedule",
                    {ATTR_ENTITY_ID: entity_id},
                    blocking=True,
                    return_response=True,
                )
                days = [response[entity_id][day] for day in _DAYS]
                blocks = [
                    [Block(b["from"], b["to"], _level(b.get("data", {}))) for b in day]
                    for day in days
                ]
                timetable = Timetable(blocks, ECO)
        if entity_id != self.entity_id or not self._unfollow:
            return
        self._timetable = timetable
        self.misread = any(
            _typed_temperature(data) is not None and _level(data) == COMFORT
            for data in (block.get("data", {}) for day in days for block in day)
        )
        if announce or timetable:
            self._on_change()
