"""Add a relay, by its house code or by a press of its button, or change one."""

import asyncio
from typing import Any, override

import probatio
from homeassistant.config_entries import SubentryFlowResult
from homeassistant.const import CONF_NAME, Platform, UnitOfTime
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

from ..const import DOMAIN
from ..core.errors import RefusedError
from ..core.flow import PartFlow, show_form, whole_number
from ..core.markdown import plain
from ..core.parsing import parse_name
from ..protocols.coheat import MAX_RELAYS, HouseCode
from ..protocols.errors import DeviceError
from .const import (
    CONF_BUTTON_BOOST,
    CONF_FOLLOWS,
    CONF_HOUSE_CODE,
    CONF_OPTIMUM_START,
    CONF_OPTIONS,
    CONF_SCHEDULE,
    CONF_TEMPERATURE_ENTITY,
    CONF_WINDOW_CONTACT,
    CONF_WINDOW_DELAY,
    CONF_WINDOW_DETECTION,
    CONF_WINDOW_ENTITY,
    DEFAULT_OPTIONS,
)
from .coordinator import CoheatCoordinator
from .follows import leads_to, thermostat_of
from .windows import as_list

_LISTEN_S = 90  # A relay repeats its alert about every minute.
_RECENT_S = 15 * 60


class _OneOrMore(EntitySelector):
    """Takes several entities, or one that is not in a list."""

    @override
    def __call__(self, data: Any) -> str | list[str]:
        chosen = super().__call__(as_list(data))
        return chosen[0] if data and isinstance(data, str) else chosen


def _options(own: list[str]) -> probatio.Schema:
    """Leave out the relay's own entities: a window that follows itself never shuts."""

    def usual(key: str) -> probatio.Required:
        return probatio.Required(key, default=DEFAULT_OPTIONS[key])

    return probatio.Schema(
        {
            probatio.Optional(CONF_SCHEDULE): EntitySelector(
                EntitySelectorConfig(domain="schedule")
            ),
            usual(CONF_OPTIMUM_START): BooleanSelector(),
            probatio.Optional(CONF_FOLLOWS): EntitySelector(
                EntitySelectorConfig(domain=Platform.CLIMATE, integration=DOMAIN)
            ),
            probatio.Optional(CONF_TEMPERATURE_ENTITY): EntitySelector(
                EntitySelectorConfig(
                    domain=Platform.SENSOR,
                    device_class="temperature",
                    exclude_entities=own,
                )
            ),
            probatio.Optional(CONF_WINDOW_ENTITY): _OneOrMore(
                EntitySelectorConfig(
                    domain=[Platform.BINARY_SENSOR, "input_boolean"],
                    exclude_entities=own,
                    multiple=True,
                )
            ),
            usual(CONF_WINDOW_DELAY): whole_number(0, 600, UnitOfTime.SECONDS),
            usual(CONF_WINDOW_CONTACT): BooleanSelector(),
            usual(CONF_WINDOW_DETECTION): BooleanSelector(),
            usual(CONF_BUTTON_BOOST): BooleanSelector(),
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
            return self._show(self._as_form(self.values))
        try:
            name = parse_name(user_input[CONF_NAME])
            if not user_input.get(CONF_HOUSE_CODE, "").strip():
                self._typed = user_input
                return await self.async_step_listen()
            options = self.values.get(CONF_OPTIONS, DEFAULT_OPTIONS)
            if CONF_OPTIONS in user_input:
                options = self._read_options(user_input[CONF_OPTIONS])
            data = {
                CONF_HOUSE_CODE: str(HouseCode.parse(user_input[CONF_HOUSE_CODE])),
                CONF_OPTIONS: dict(options),
            }
            return self.finish(name, data, CONF_HOUSE_CODE, MAX_RELAYS)
        except DeviceError as err:
            return self._show(user_input, err)

    def _read_options(self, typed: dict[str, Any]) -> dict[str, Any]:
        """Store a followed thermostat by its relay, which no renaming changes."""
        if CONF_FOLLOWS not in typed:
            return typed
        entity = er.async_get(self.hass).async_get(typed[CONF_FOLLOWS])
        follows = {
            key: relay.data[CONF_OPTIONS].get(CONF_FOLLOWS)
            for key, relay in self._get_entry().subentries.items()
        }
        if entity is None or (leader := entity.config_subentry_id) not in follows:
            raise RefusedError("follows_elsewhere")
        if self.subentry and self.subentry.subentry_id in leads_to(leader, follows):
            raise RefusedError("follows_itself")
        return typed | {CONF_FOLLOWS: leader}

    def _as_form(self, stored: dict[str, Any]) -> dict[str, Any]:
        """Return stored data as the form's fields take it."""
        if CONF_OPTIONS not in stored:
            return stored
        options = dict(stored[CONF_OPTIONS])
        if CONF_WINDOW_ENTITY in options:
            options[CONF_WINDOW_ENTITY] = as_list(options[CONF_WINDOW_ENTITY])
        key = options.pop(CONF_FOLLOWS, None)
        if key and (leader := thermostat_of(self.hass, self._get_entry(), key)):
            options[CONF_FOLLOWS] = leader
        return stored | {CONF_OPTIONS: options}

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
        return self._show(self._typed | {CONF_HOUSE_CODE: codes[0]}, step="found")

    async def async_step_found(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Take the form that says which code was found."""
        return await self.async_form(user_input)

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
        self,
        values: dict[str, Any],
        error: DeviceError | None = None,
        step: str | None = None,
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
        code = plain(values.get(CONF_HOUSE_CODE, ""))
        return show_form(self, step or self.form_step, schema, values, error, code=code)
