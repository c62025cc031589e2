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
from homeassistant.core import HomeAssistant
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

    @property
    def entity_ids(self) -> list[str]:
        """The entities to follow."""
        keys = (CONF_TEMPERATURE_ENTITY, CONF_WINDOW_ENTITY)
        return [self.options[key] for key in keys if key in self.options]

    def take(self, reply: Reply, now: float) -> None:
        """Take in a reply."""
        self.reply = reply
        if reply.room_c is None:
            self._detected = False
            return
        if self.options[CONF_WINDOW_DETECTION]:
            self._detected = self.detector.update(now, reply.room_c)
        state = self._hass.states.get(self.options.get(CONF_TEMPERATURE_ENTITY, ""))
        if state and (not self._reference or self._reference[0] != state.last_reported):
            self._reference = state.last_reported, reply.room_c

    @property
    def outside_c(self) -> float | None:
        """The chosen sensor's temperature, if it can be trusted."""
        state = self._hass.states.get(self.options.get(CONF_TEMPERATURE_ENTITY, ""))
        if state is None or self._silent_too_long(state.last_reported):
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

    def _silent_too_long(self, reported: datetime) -> bool:
        """Tell a stuck sensor from a steady room by the relay's own sensor."""
        silence = dt_util.utcnow() - reported
        own = self.reply.room_c if self.reply else None
        if own is not None and self._reference and self._reference[0] == reported:
            drifted = abs(own - self._reference[1]) >= _STUCK_DRIFT_C
            if drifted and silence > _STUCK_AFTER:
                return True
        return silence > _DEAD_AFTER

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
    def window_open(self) -> bool | None:
        """Whether the window is open, by the best source that works."""
        if (outside := self._outside_window) is not None or self.reply is None:
            return outside
        if self.options[CONF_WINDOW_CONTACT]:
            return self.reply.window_open
        return self._detected if self.options[CONF_WINDOW_DETECTION] else None

    @property
    def _outside_window(self) -> bool | None:
        state = self._hass.states.get(self.options.get(CONF_WINDOW_ENTITY, ""))
        return _WINDOW_STATES.get(state.state) if state else None
