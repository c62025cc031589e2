"""What the triggers and the conditions share: which entities they apply to."""

from collections.abc import Iterable
from typing import NamedTuple

import probatio
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers import entity_registry as er

from ..const import DOMAIN
from ..control.guard import Status
from .alerts import Alert

CONF_KINDS = "kinds"
TROUBLE = {str(status) for status in Status} - {
    Status.OFF,
    Status.LIGHTING,
    Status.OK,
    Status.LID_OPEN,
}
KINDS_FIELD = {probatio.Optional(CONF_KINDS): probatio.All(cv.ensure_list, [cv.string])}


class Subject(NamedTuple):
    """The kind of entity that stands for what a trigger or a condition is about."""

    domain: str
    translation_key: str

    def among(self, hass: HomeAssistant, entity_ids: Iterable[str]) -> set[str]:
        """Return the entities that are of this kind."""
        return {
            entity.entity_id
            for entity in map(er.async_get(hass).async_get, entity_ids)
            if entity
            and (entity.platform, entity.domain, entity.translation_key)
            == (DOMAIN, *self)
        }


MEAT = Subject(Platform.SENSOR, "cook_phase")
PIT = Subject(Platform.SENSOR, "pit_status")
ROOM = Subject(Platform.CLIMATE, "room")
ALERTS = Subject(Platform.EVENT, "alert")


def concerns(hass: HomeAssistant, entity_id: str, entry_id: str, alert: Alert) -> bool:
    """Return whether an alert is of an entity's part; or, for Alert, of its entry."""
    entity = er.async_get(hass).entities[entity_id]
    if entity.translation_key == ALERTS.translation_key:
        return entity.config_entry_id == entry_id
    return entity.unique_id.startswith(f"{entry_id}_{alert.source}_")
