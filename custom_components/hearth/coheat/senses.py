"""A room's temperature and window: from the relay, or from other entities."""

from collections.abc import Mapping
from datetime import datetime, timedelta
from typing import Any

from homeassistant.const import (
    ATTR_UNIT_OF_MEASUREMENT,
    STATE_CLOSED,
    STATE_OFF,
    STATE_ON,
    STATE_OPEN,
    UnitOfTemperature,
)
from homeassistant.core import HomeAssistant, State
from homeassistant.exceptions import HomeAssistantError
from homeassistant.util import dt as dt_util
from homeassistant.util.unit_conversion import TemperatureConverter

from ..control.window import WindowDetector
from ..protocols.coheat import Reply
from .const import (
    CONF_TEMPERATURE_ENTITY,
    CONF_WINDOW_CONTACT,
    CONF_WINDOW_DETECTION,
    CONF_WINDOW_ENTITY,
    DEFAULT_OPTIONS,
)

_PLAUSIBLE_C = (-20, 50)
# Many sensors report only changes, so silence alone takes a day to condemn one.
_DEAD_AFTER = timedelta(hours=24)
_STUCK_AFTER = timedelta(hours=2)
_STUCK_DRIFT_C = 2
_WINDOW_STATES = {
    STATE_ON: True,
    STATE_OPEN: True,
    STATE_OFF: False,
    STATE_CLOSED: False,
}


class Senses:
    """Prefers the entities that the user has chosen, for as long as they work."""

    def __init__(self, hass: HomeAssistant) -> None:
        self.options: Mapping[str, Any] = DEFAULT_OPTIONS
        self.reply: Reply | None = None  # None while the relay is not answering.
        self.detector = WindowDetector()
        self._hass = hass
        self._detected = False
        # When the outside sensor last reported, and what the relay read about then.
        self._reference: tuple[datetime, float] | None = None
        # The report at which it stuck. Only a newer one earns it trust again.
        self._stuck_at: datetime | None = None

    @property
    def entity_ids(self) -> list[str]:
        """The entities to follow."""
        keys = (CONF_TEMPERATURE_ENTITY, CONF_WINDOW_ENTITY)
        return [self.options[key] for key in keys if key in self.options]

    def take(self, reply: Reply, now: float) -> None:
        """Take in a reply."""
        self.reply = reply
        self._detected = False
        if reply.room_c is None:
            return
        if self.options[CONF_WINDOW_DETECTION]:
            self._detected = self.detector.update(now, reply.room_c)
        if state := self._state(CONF_TEMPERATURE_ENTITY):
            self._watch(state.last_reported, reply.room_c)

    def _watch(self, reported: datetime, own_c: float) -> None:
        """Tell a stuck sensor from a steady room by the relay's own sensor."""
        if not self._reference or self._reference[0] != reported:
            self._reference, self._stuck_at = (reported, own_c), None
        elif (
            abs(own_c - self._reference[1]) >= _STUCK_DRIFT_C
            and dt_util.utcnow() - reported > _STUCK_AFTER
        ):
            self._stuck_at = reported

    def _state(self, option: str) -> State | None:
        entity_id = self.options.get(option)
        return self._hass.states.get(entity_id) if entity_id else None

    @property
    def outside_c(self) -> float | None:
        """The chosen sensor's temperature, if it can be trusted."""
        state = self._state(CONF_TEMPERATURE_ENTITY)
        if (
            state is None
            or state.last_reported == self._stuck_at
            or dt_util.utcnow() - state.last_reported > _DEAD_AFTER
        ):
            return None
        system_unit = self._hass.config.units.temperature_unit
        unit = state.attributes.get(ATTR_UNIT_OF_MEASUREMENT, system_unit)
        try:
            celsius = TemperatureConverter.convert(
                float(state.state), unit, UnitOfTemperature.CELSIUS
            )
        except ValueError, HomeAssistantError:
            return None
        return celsius if _PLAUSIBLE_C[0] <= celsius <= _PLAUSIBLE_C[1] else None

    @property
    def has_window(self) -> bool:
        """Whether anything tells of the window."""
        keys = (CONF_WINDOW_ENTITY, CONF_WINDOW_CONTACT, CONF_WINDOW_DETECTION)
        return any(self.options.get(key) for key in keys)

    @property
    def uses_contact(self) -> bool:
        """Whether it takes a poll to learn of the window."""
        return self.options[CONF_WINDOW_CONTACT] and self._outside_window is None

    @property
    def uses_reading(self) -> bool:
        """Whether it takes a poll to learn of the room's temperature."""
        return self.options[CONF_WINDOW_DETECTION] or self.outside_c is None

    @property
    def window_open(self) -> bool | None:
        """Whether the window is open, by the best source that works."""
        if (outside := self._outside_window) is not None or self.reply is None:
            return outside
        if self.options[CONF_WINDOW_CONTACT]:
            return self.reply.window_open
        return self._detected if self.options[CONF_WINDOW_DETECTION] else None

    @property
    def _outside_window(self) -> bool | None:
        state = self._state(CONF_WINDOW_ENTITY)
        return _WINDOW_STATES.get(state.state) if state else None
