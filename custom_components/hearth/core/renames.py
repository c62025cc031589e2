"""Keep to a chosen entity when the user gives it another entity ID."""

from collections.abc import Mapping
from typing import Any

from homeassistant.core import Event
from homeassistant.helpers.entity_registry import EventEntityRegistryUpdatedData


def follow_rename(
    options: Mapping[str, Any], event: Event[EventEntityRegistryUpdatedData]
) -> dict[str, Any]:
    """Return options with the new ID in place of the old, in lists too."""
    old = event.data.get("old_entity_id")

    def follow(value: Any) -> Any:
        if isinstance(value, list):
            return [follow(item) for item in value]
        return event.data["entity_id"] if old and value == old else value

    return {key: follow(value) for key, value in options.items()}
