"""The flows that mend a repair."""

from homeassistant.components.repairs import ConfirmRepairFlow, RepairsFlow
from homeassistant.core import HomeAssistant

from .families import family_of


async def async_create_fix_flow(
    hass: HomeAssistant, issue_id: str, data: dict[str, str | int | float | None] | None
) -> RepairsFlow:
    """Return the family's flow for a repair. Without one, the user only confirms it."""
    data = data or {}
    entry = hass.config_entries.async_get_entry(str(data.get("entry_id")))
    if entry and (flow := family_of(entry).fix_flows.get(str(data["key"]))):
        return flow(entry, str(data["part"]))
    return ConfirmRepairFlow()
