"""The conditions that the automation editor offers."""

from typing import ClassVar, override

import probatio
from homeassistant.const import CONF_OPTIONS, CONF_TARGET
from homeassistant.core import HomeAssistant, State
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.automation import DomainSpec
from homeassistant.helpers.condition import (
    ATTR_BEHAVIOR,
    BEHAVIOR_ALL,
    BEHAVIOR_ANY,
    Condition,
    ConditionConfig,
    EntityConditionBase,
    EntityStateConditionBase,
)

from .const import DOMAIN
from .core.automation import (
    ALERTS,
    CONF_KINDS,
    KINDS_FIELD,
    MEAT,
    PIT,
    ROOM,
    TROUBLE,
    Subject,
    concerns,
)

_BEHAVIOR = probatio.Schema(
    {
        probatio.Required(ATTR_BEHAVIOR, default=BEHAVIOR_ANY): probatio.In(
            [BEHAVIOR_ANY, BEHAVIOR_ALL]
        )
    }
)


def _schema(options: probatio.Schema) -> probatio.Schema:
    return probatio.Schema(
        {
            probatio.Required(CONF_TARGET): cv.TARGET_FIELDS,
            probatio.Required(CONF_OPTIONS, default={}): options,
        }
    )


class AlertCondition(EntityConditionBase):
    """Holds from an alert's beginning to its end."""

    _schema = _schema(_BEHAVIOR.extend(KINDS_FIELD))
    _subject = ALERTS
    _fixed_kinds: ClassVar[list[str]] = []

    def __init__(self, hass: HomeAssistant, config: ConditionConfig) -> None:
        super().__init__(hass, config)
        self._domain_specs = {self._subject.domain: DomainSpec()}
        self._kinds = self._fixed_kinds or (config.options or {}).get(CONF_KINDS)

    @property
    @override
    def needs_polling(self) -> bool:
        """Return that an alert can end with no change of state."""
        return True

    @override
    def entity_filter(self, entities: set[str]) -> set[str]:
        return self._subject.among(self._hass, entities)

    @override
    def is_valid_state(self, entity_state: State) -> bool:
        return any(
            concerns(self._hass, entity_state.entity_id, entry.entry_id, alert)
            for entry in self._hass.config_entries.async_loaded_entries(DOMAIN)
            for alert in entry.runtime_data.alerts.active
            if not self._kinds or alert.kind in self._kinds
        )


class NearlyDoneCondition(AlertCondition):
    """Holds while meat is nearly done, which no phase of a cook says."""

    _schema = _schema(_BEHAVIOR)
    _subject = MEAT
    _fixed_kinds: ClassVar[list[str]] = ["nearly_done"]


def _state_is(
    subject: Subject, states: set[str], attribute: str | None = None
) -> type[Condition]:
    class StateCondition(EntityStateConditionBase):
        _domain_specs = {subject.domain: DomainSpec(value_source=attribute)}  # noqa: RUF012
        _states = {*states}  # noqa: RUF012

        @override
        def entity_filter(self, entities: set[str]) -> set[str]:
            return subject.among(self._hass, entities)

    return StateCondition


CONDITIONS: dict[str, type[Condition]] = {
    "meat_is_done": _state_is(MEAT, {"done"}),
    "meat_is_nearly_done": NearlyDoneCondition,
    "meat_is_stalled": _state_is(MEAT, {"stall"}),
    "pit_is_in_trouble": _state_is(PIT, TROUBLE),
    "room_is_calling_for_heat": _state_is(ROOM, {"heating"}, "hvac_action"),
    "alert_is_active": AlertCondition,
}


async def async_get_conditions(hass: HomeAssistant) -> dict[str, type[Condition]]:
    """Return the conditions."""
    return CONDITIONS
