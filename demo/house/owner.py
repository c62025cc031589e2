"""Do from inside Home Assistant what its owner would do in the browser."""

from typing import Any

from homeassistant.config_entries import SOURCE_USER
from homeassistant.core import HomeAssistant
from homeassistant.data_entry_flow import FlowResultType

from demo.api import HassError, Json


class Owner:
    """Goes through flows and performs actions, as `demo.api.Api` does from outside."""

    def __init__(self, hass: HomeAssistant) -> None:
        self._hass = hass
        self._entries = hass.config_entries

    async def call(self, action: str, /, **data: Any) -> None:
        """Perform an action such as `light.turn_on`."""
        domain, service = action.split(".")
        await self._hass.services.async_call(domain, service, data, blocking=True)

    async def add_entry(self, domain: str, answers: dict[str, Json]) -> str:
        """Run a config flow, given the input for each step ID; return the entry ID."""
        result = await _run_flow(self._entries.flow, domain, answers)
        if next_flow := result.get("next_flow"):
            self._entries.subentries.async_abort(next_flow[1])
        return str(result["result"].entry_id)

    async def add_subentry(
        self, entry_id: str, kind: str, answers: dict[str, Json]
    ) -> None:
        """Run a subentry flow, given the input for each step ID."""
        await _run_flow(self._entries.subentries, (entry_id, kind), answers)

    async def set_options(self, entry_id: str, **options: Any) -> None:
        """Go through the options form."""
        await _run_flow(self._entries.options, entry_id, {"init": options})

    def set_polling(self, entry_id: str, enabled: bool) -> None:
        """Switch polling in an entry's system options."""
        entry = self._entries.async_get_known_entry(entry_id)
        self._entries.async_update_entry(entry, pref_disable_polling=not enabled)


async def _run_flow(flows: Any, handler: object, answers: dict[str, Json]) -> Json:
    step: Json = await flows.async_init(handler, context={"source": SOURCE_USER})
    while step["type"] is not FlowResultType.CREATE_ENTRY:
        if step.get("errors") or step.get("step_id") not in answers:
            raise HassError(f"The flow did not finish: {step}")
        step = await flows.async_configure(step["flow_id"], answers[step["step_id"]])
    return step
