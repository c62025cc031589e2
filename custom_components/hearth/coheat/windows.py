"""A relay's windows: chosen entities, a wired contact, or a fall in its reading."""

from collections.abc import Callable, Mapping
from typing import Any

from homeassistant.const import (
    ATTR_ENTITY_ID,
    STATE_CLOSED,
    STATE_OFF,
    STATE_ON,
    STATE_OPEN,
)
from homeassistant.core import (
    CALLBACK_TYPE,
    Event,
    EventStateChangedData,
    HomeAssistant,
    callback,
)
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.event import async_track_state_change_event

from ..const import DOMAIN
from ..control.heating.watch import Lasting
from ..control.window import WindowDetector
from ..protocols.coheat import Reply
from .const import (
    CONF_OPTIONS,
    CONF_WINDOW_CONTACT,
    CONF_WINDOW_DELAY,
    CONF_WINDOW_DETECTION,
    CONF_WINDOW_ENTITY,
    DEFAULT_OPTIONS,
)

_STATES = {STATE_ON: True, STATE_OPEN: True, STATE_OFF: False, STATE_CLOSED: False}
_POLL_JITTER_S = 3


def as_list(chosen: Any) -> list[str]:
    """Return the window option, which may be one entity ID, as a list."""
    if not chosen:
        return []
    return list(chosen) if isinstance(chosen, list) else [chosen]


class Windows:
    """Open if any is. Heating pauses once one has been open for the delay."""

    def __init__(
        self, hass: HomeAssistant, key: str, on_change: Callable[[], None]
    ) -> None:
        self.detector = WindowDetector()
        self.open: bool | None = None
        self.pausing = False
        self._hass = hass
        self._key = key
        self._on_change = on_change
        self._options: Mapping[str, Any] = DEFAULT_OPTIONS
        self._sources: list[str] = []
        self._watched: set[str] = set()
        self._unfollow: CALLBACK_TYPE = lambda: None
        self._entity_open, self._contact_open = Lasting(), Lasting()
        self._contact_lasted = self._detected = False

    @property
    def exists(self) -> bool:
        """Whether anything tells of a window."""
        keys = (CONF_WINDOW_ENTITY, CONF_WINDOW_CONTACT, CONF_WINDOW_DETECTION)
        return any(self._options.get(key) for key in keys)

    @property
    def due(self) -> float | None:
        """When an entity that is open will have been so for the delay."""
        since = self._entity_open.since_s
        return None if since is None or self.pausing else since + self._delay_s

    @property
    def confirm_in_s(self) -> float | None:
        """How soon to poll, to see whether a contact that was open still is."""
        unsure = self._contact_open.since_s is not None and not self.pausing
        return self._delay_s if unsure else None

    @property
    def _delay_s(self) -> float:
        return float(self._options[CONF_WINDOW_DELAY])

    def configure(self, options: Mapping[str, Any]) -> None:
        """Follow the chosen entities."""
        self._options = options
        self._find_sources()

    def stop(self) -> None:
        """Stop following entities."""
        self._unfollow()

    def take(self, reply: Reply, now: float) -> None:
        """Take in a reply."""
        options = self._options
        self._detected = (
            options[CONF_WINDOW_DETECTION]
            and reply.room_c is not None
            and self.detector.update(now, reply.room_c)
        )
        self._contact_lasted = self._contact_open.held(
            now,
            options[CONF_WINDOW_CONTACT] and reply.window_open,
            self._delay_s - _POLL_JITTER_S,
        )

    def update(self, now: float, reply: Reply | None, *, waiting: bool) -> None:
        """Set `open` and `pausing`. A pause outlasts a wait for what caused it."""
        found = (self._hass.states.get(source) for source in self._sources)
        states = [_STATES.get(state.state) if state else None for state in found]
        lasted = self._entity_open.held(now, any(states), self._delay_s)
        if self._options[CONF_WINDOW_CONTACT]:
            states.append(reply.window_open if reply else None)
            lasted |= reply is not None and self._contact_lasted
        elif self._options[CONF_WINDOW_DETECTION] and set(states) <= {None}:
            states = [self._detected if reply else None]
            lasted = self._detected
        self.open = None if set(states) <= {None} else any(states)
        if self.open:
            self.pausing |= lasted
        elif not waiting or None not in states:
            self.pausing = False

    @callback
    def _changed(self, event: Event[EventStateChangedData]) -> None:
        new = event.data["new_state"]
        if event.data["old_state"] is None and new and _STATES.get(new.state):
            self._entity_open.since_s = 0  # It was open before it could say so.
        self._find_sources()
        self._on_change()

    def _find_sources(self) -> None:
        """Take apart whatever holds our own Window entity, or it would never shut."""
        sources, watched = [], set()
        queue = as_list(self._options.get(CONF_WINDOW_ENTITY))
        while queue:
            if (entity_id := queue.pop()) in watched or self._is_own(entity_id):
                continue
            watched.add(entity_id)
            if self._holds_own(entity_id, set()):
                queue += self._members(entity_id)
            else:
                sources.append(entity_id)
        self._sources = sources
        if watched != self._watched:
            self._unfollow()
            self._watched = watched
            self._unfollow = async_track_state_change_event(
                self._hass, watched, self._changed
            )

    def _window_entry(self, entity_id: str) -> er.RegistryEntry | None:
        """Return the registry's entry, if this is any relay's Window entity."""
        entry = er.async_get(self._hass).async_get(entity_id)
        ours = entry and entry.platform == DOMAIN
        return entry if entry and ours and entry.unique_id.endswith("_window") else None

    def _is_own(self, entity_id: str) -> bool:
        entry = self._window_entry(entity_id)
        return entry is not None and entry.config_subentry_id == self._key

    def _members(self, entity_id: str) -> list[str]:
        """Return what a group, or another relay's Window entity, is made of."""
        if window := self._window_entry(entity_id):
            hub = self._hass.config_entries.async_get_entry(
                window.config_entry_id or ""
            )
            relay = hub.subentries.get(window.config_subentry_id or "") if hub else None
            return as_list(relay and relay.data[CONF_OPTIONS].get(CONF_WINDOW_ENTITY))
        state = self._hass.states.get(entity_id)
        members = state.attributes.get(ATTR_ENTITY_ID) if state else None
        if not isinstance(members, list | tuple):
            return []
        return [member for member in members if isinstance(member, str)]

    def _holds_own(self, entity_id: str, seen: set[str]) -> bool:
        seen.add(entity_id)
        return any(
            self._is_own(member) or self._holds_own(member, seen)
            for member in self._members(entity_id)
            if member not in seen
        )
