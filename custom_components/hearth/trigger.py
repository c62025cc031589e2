"""The triggers that the automation editor offers."""

from typing import ClassVar, override

import probatio
from homeassistant.const import ATTR_ENTITY_ID, CONF_OPTIONS
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.helpers.automation import DomainSpec
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.target import (
    TargetSelection,
    async_extract_referenced_entity_ids,
)
from homeassistant.helpers.trigger import (
    ENTITY_STATE_TRIGGER_SCHEMA,
    EntityTargetStateTriggerBase,
    EntityTriggerBase,
    Trigger,
    TriggerActionRunner,
    TriggerNotTriggeredReporter,
)

from .core.alerts import SIGNAL_ALERT_FIRED, Alert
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


class AlertTrigger(EntityTriggerBase):
    """Fires with an alert, and so exactly once, also across drop-outs and restarts."""

    _schema = ENTITY_STATE_TRIGGER_SCHEMA.extend(
        {probatio.Required(CONF_OPTIONS, default={}): KINDS_FIELD}
    )
    _subject = ALERTS
    _kinds: ClassVar[list[str]] = []

    @override
    async def async_attach_runner(
        self,
        run_action: TriggerActionRunner,
        did_not_trigger: TriggerNotTriggeredReporter | None = None,
    ) -> CALLBACK_TYPE:
        hass, kinds = self._hass, self._kinds or self._options.get(CONF_KINDS)

        @callback
        def fired(entry_id: str, alert: Alert, message: str) -> None:
            if kinds and alert.kind not in kinds:
                return
            found = async_extract_referenced_entity_ids(
                hass, TargetSelection(self._target)
            )
            entity_ids = found.referenced | found.indirectly_referenced
            for entity_id in self._subject.among(hass, entity_ids):
                if concerns(hass, entity_id, entry_id, alert):
                    data = {"kind": alert.kind, "message": message}
                    run_action(data | {ATTR_ENTITY_ID: entity_id}, alert.kind)

        return async_dispatcher_connect(hass, SIGNAL_ALERT_FIRED, fired)


def _news_of_meat(kind: str) -> type[Trigger]:
    class MeatTrigger(AlertTrigger):
        _schema = ENTITY_STATE_TRIGGER_SCHEMA
        _subject = MEAT
        _kinds: ClassVar[list[str]] = [kind]

    return MeatTrigger


def _change_to(
    subject: Subject, states: set[str], attribute: str | None = None
) -> type[Trigger]:
    class StateTrigger(EntityTargetStateTriggerBase):
        _domain_specs = {subject.domain: DomainSpec(value_source=attribute)}  # noqa: RUF012
        _to_states = states

        @override
        def entity_filter(self, entities: set[str]) -> set[str]:
            return subject.among(self._hass, entities)

    return StateTrigger


TRIGGERS: dict[str, type[Trigger]] = {
    "meat_done": _news_of_meat("done"),
    "meat_nearly_done": _news_of_meat("nearly_done"),
    "meat_stalled": _change_to(MEAT, {"stall"}),
    "pit_in_trouble": _change_to(PIT, TROUBLE),
    "room_calling_for_heat": _change_to(ROOM, {"heating"}, "hvac_action"),
    "alert": AlertTrigger,
}


async def async_get_triggers(hass: HomeAssistant) -> dict[str, type[Trigger]]:
    """Return the triggers."""
    return TRIGGERS
