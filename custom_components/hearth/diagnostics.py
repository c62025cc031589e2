"""Diagnostics for any family."""

from typing import Any

from homeassistant.components.diagnostics import async_redact_data
from homeassistant.core import HomeAssistant

from .core.coordinator import HearthConfigEntry
from .families import family_of


async def async_get_config_entry_diagnostics(
    hass: HomeAssistant, entry: HearthConfigEntry
) -> dict[str, Any]:
    """Return an entry's settings and the state of its parts, without its secrets."""
    coordinator = getattr(entry, "runtime_data", None)  # None if set-up has failed.
    report = {
        "data": dict(entry.data),
        "options": dict(entry.options),
        "subentries": {key: dict(sub.data) for key, sub in entry.subentries.items()},
        "parts": {
            key: {
                "model": part.model,
                "available": part.available,
                "stored": part.dump(),
                **part.diagnostics(),
            }
            for key, part in (coordinator.data if coordinator else {}).items()
        },
        "alerts": coordinator and coordinator.alerts.dump(),
    }
    return async_redact_data(report, family_of(entry).private_keys)
