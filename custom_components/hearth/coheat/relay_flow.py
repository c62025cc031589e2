"""Add a relay, by its house code or by a press of its button, or change one."""

import asyncio
from typing import Any, override

import probatio
from homeassistant.config_entries import SubentryFlowResult
from homeassistant.const import CONF_NAME, Platform
from homeassistant.data_entry_flow import SectionConfig, section
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.selector import (
    BooleanSelector,
    EntitySelector,
    EntitySelectorConfig,
    SelectSelector,
    SelectSelectorConfig,
    SelectSelectorMode,
    TextSelector,
)

from ..core.errors import RefusedError
from ..core.flow import PartFlow, show_form
from ..core.parsing import parse_name
from ..protocols.coheat import MAX_RELAYS, HouseCode
from ..protocols.errors import DeviceError
from .const import (
    CONF_BUTTON_BOOST,
    CONF_HOUSE_CODE,
    CONF_OPTIONS,
    CONF_TEMPERATURE_ENTITY,
    CONF_WINDOW_CONTACT,
    CONF_WINDOW_DETECTION,
    CONF_WINDOW_ENTITY,
    DEFAULT_OPTIONS,
)
from .coordinator import CoheatCoordinator

_LISTEN_S = 90  # A relay repeats its alert about every minute.
_RECENT_S = 15 * 60


def _options(own: list[str]) -> probatio.Schema:
    """Leave out the relay's own entities: a window that follows itself never shuts."""
    return probatio.Schema(
        {
            probatio.Optional(CONF_TEMPERATURE_ENTITY): EntitySelector(
                EntitySelectorConfig(
                    domain=Platform.SENSOR,
                    device_class="temperature",
                    exclude_entities=own,
                )
            ),
            probatio.Optional(CONF_WINDOW_ENTITY): EntitySelector(
                EntitySelectorConfig(
                    domain=[Platform.BINARY_SENSOR, "input_boolean"],
                    exclude_entities=own,
                )
            ),
            **{
                probatio.Required(key, default=DEFAULT_OPTIONS[key]): BooleanSelector()
                for key in (
                    CONF_WINDOW_CONTACT,
                    CONF_WINDOW_DETECTION,
                    CONF_BUTTON_BOOST,
                )
            },
        }
    )


class RelayFlow(PartFlow):
    """The steps of a relay."""

    _typed: dict[str, Any]
    _listening: asyncio.Task[list[str]] | None = None

    @override
    async def async_form(self, user_input: dict[str, Any] | None) -> SubentryFlowResult:
        """Ask for the relay. Nothing is sent: every poll would move its valve."""
        if user_input is None:
            return self._show(self.values)
        try:
            name = parse_name(user_input[CONF_NAME])
            if not user_input.get(CONF_HOUSE_CODE, "").strip():
                self._typed = user_input
                return await self.async_step_listen()
            kept = self.values.get(CONF_OPTIONS, DEFAULT_OPTIONS)
            data = {
                CONF_HOUSE_CODE: str(HouseCode.parse(user_input[CONF_HOUSE_CODE])),
                CONF_OPTIONS: dict(user_input.get(CONF_OPTIONS, kept)),
            }
            return self.finish(name, data, CONF_HOUSE_CODE, MAX_RELAYS)
        except DeviceError as err:
            return self._show(user_input, err)

    async def async_step_listen(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Wait for a press."""
        if self._listening is None:
            self._listening = self.hass.async_create_background_task(
                self._async_listen(), "hearth listen for a relay"
            )
        if self._listening.done():
            return self.async_show_progress_done(next_step_id="heard")
        return self.async_show_progress(
            step_id="listen", progress_action="listen", progress_task=self._listening
        )

    async def async_step_heard(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Go back to the form with the code heard, for the user to confirm."""
        codes = self._listening.result() if self._listening else []
        self._listening = None
        if not codes:
            return self._show(self._typed, RefusedError("nothing_heard"))
        return self._show(self._typed | {CONF_HOUSE_CODE: codes[0]})

    async def _async_listen(self) -> list[str]:
        for waited_s in range(1, _LISTEN_S):
            await asyncio.sleep(1)
            if codes := self._heard(waited_s):
                return codes
        return []

    def _heard(self, within_s: float) -> list[str]:
        """Return the strangers whose buttons were pressed lately, the latest first."""
        entry = self._get_entry()
        # An entry has no coordinator while it reloads.
        coordinator: CoheatCoordinator | None = getattr(entry, "runtime_data", None)
        taken = {relay.data[CONF_HOUSE_CODE] for relay in entry.subentries.values()}
        return (
            [
                str(code)
                for code, when in reversed(coordinator.hub.heard.items())
                if coordinator.now() - when <= within_s and str(code) not in taken
            ]
            if coordinator
            else []
        )

    @property
    def _own_entities(self) -> list[str]:
        subentry, entry_id = self.subentry, self._get_entry().entry_id
        return [
            entity.entity_id
            for entity in er.async_entries_for_config_entry(
                er.async_get(self.hass), entry_id
            )
            if subentry and entity.config_subentry_id == subentry.subentry_id
        ]

    def _show(
        self, values: dict[str, Any], error: DeviceError | None = None
    ) -> SubentryFlowResult:
        heard = self._heard(_RECENT_S)
        picker = SelectSelectorConfig(
            options=heard, custom_value=True, mode=SelectSelectorMode.DROPDOWN
        )
        schema = probatio.Schema(
            {
                probatio.Required(CONF_NAME): TextSelector(),
                probatio.Optional(CONF_HOUSE_CODE): (
                    SelectSelector(picker) if heard else TextSelector()
                ),
                probatio.Optional(CONF_OPTIONS): section(
                    _options(self._own_entities),
                    SectionConfig(collapsed=self.subentry is None),
                ),
            }
        )
        return show_form(self, self.form_step, schema, values, error)
