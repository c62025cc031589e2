"""What the families' flow steps share."""

from abc import ABC, abstractmethod
from collections.abc import AsyncIterator, Iterable, Mapping
from contextlib import asynccontextmanager
from typing import Any

import probatio
from homeassistant.config_entries import (
    SOURCE_RECONFIGURE,
    ConfigEntry,
    ConfigEntryState,
    ConfigFlow,
    ConfigFlowResult,
    ConfigSubentry,
    ConfigSubentryData,
    ConfigSubentryFlow,
    SubentryFlowResult,
)
from homeassistant.const import CONF_NAME, Platform
from homeassistant.data_entry_flow import FlowHandler
from homeassistant.helpers.selector import (
    EntitySelector,
    EntitySelectorConfig,
    NumberSelector,
    NumberSelectorConfig,
    NumberSelectorMode,
    SelectSelector,
    SelectSelectorConfig,
    SelectSelectorMode,
)

from ..const import CONF_NOTIFY
from ..protocols.errors import DeviceError
from .errors import RefusedError
from .markdown import plain


def whole_number(minimum: int, maximum: int, unit: str | None = None) -> Any:
    """Return a form field for a whole number."""
    config = NumberSelectorConfig(min=minimum, max=maximum, mode=NumberSelectorMode.BOX)
    if unit:
        config["unit_of_measurement"] = unit
    return probatio.All(NumberSelector(config), probatio.Coerce(int))


def choice(key: str, options: Iterable[str]) -> SelectSelector:
    """Return a form field for one of a few translated options."""
    return SelectSelector(
        SelectSelectorConfig(
            options=[str(option) for option in options],
            translation_key=key,
            mode=SelectSelectorMode.LIST,
        )
    )


PORT = whole_number(1, 65535)
ALERT_OPTIONS = probatio.Schema(
    {
        probatio.Optional(CONF_NOTIFY): EntitySelector(
            EntitySelectorConfig(domain=Platform.NOTIFY, multiple=True)
        )
    }
)


def show_form[ResultT: Any](
    flow: FlowHandler[Any, ResultT, Any],
    step_id: str,
    schema: probatio.Schema | None,
    values: Mapping[str, Any] | None = None,
    error: DeviceError | None = None,
    **placeholders: str,
) -> ResultT:
    """Show a form that keeps what was typed, and says what was wrong with it."""
    details = error.details if error else {}
    return flow.async_show_form(
        step_id=step_id,
        data_schema=flow.add_suggested_values_to_schema(
            schema or probatio.Schema({}), values
        ),
        errors={"base": error.reason} if error else None,
        description_placeholders=placeholders
        | {k: plain(v) for k, v in details.items()},
    )


class FamilyFlow(ConfigFlow):
    """A family's steps. The same ones add an entry and reconfigure it."""

    def __init__(self) -> None:
        self.data: dict[str, Any] = {}  # What the steps have settled so far.

    @property
    def entry(self) -> ConfigEntry | None:
        """The entry that is being changed, if this flow is not adding one."""
        return self.hass.config_entries.async_get_entry(
            self.context.get("entry_id", "")
        )

    @property
    def other_entries(self) -> list[ConfigEntry]:
        """Every entry but the one that is being changed."""
        entries = self._async_current_entries(include_ignore=False)
        return [entry for entry in entries if entry is not self.entry]

    def refuse_duplicate(self, *keys: str) -> None:
        """Abort if another entry has the same values for these keys."""
        self._async_abort_entries_match({key: self.data[key] for key in keys})

    @asynccontextmanager
    async def async_device_released(self) -> AsyncIterator[None]:
        """Unload the entry for a test of a device that takes one client at a time."""
        entry = self.entry
        if entry is None or entry.state is not ConfigEntryState.LOADED:
            yield
            return
        await self.hass.config_entries.async_unload(entry.entry_id)
        try:
            yield
        finally:
            self.hass.config_entries.async_schedule_reload(entry.entry_id)

    def finish(
        self, title: str, subentries: Iterable[ConfigSubentryData] = ()
    ) -> ConfigFlowResult:
        """Make the entry, or update it."""
        if (entry := self.entry) is None:
            return self.async_create_entry(
                title=title, data=self.data, subentries=subentries
            )
        changed = self.hass.config_entries.async_update_entry(entry, data=self.data)
        if not changed or not entry.update_listeners:
            self.hass.config_entries.async_schedule_reload(entry.entry_id)
        return self.async_abort(reason=f"{self.source}_successful")


class PartFlow(ConfigSubentryFlow, ABC):
    """Adds or reconfigures a part that is a subentry, with the same form."""

    @property
    def subentry(self) -> ConfigSubentry | None:
        """The subentry that is being changed, if this flow is not adding one."""
        changing = self.source == SOURCE_RECONFIGURE
        return self._get_reconfigure_subentry() if changing else None

    @property
    def siblings(self) -> list[ConfigSubentry]:
        """Every subentry but the one that is being changed."""
        subentries = self._get_entry().subentries.values()
        return [other for other in subentries if other is not self.subentry]

    @property
    def values(self) -> dict[str, Any]:
        """What the form starts with."""
        subentry = self.subentry
        return {CONF_NAME: subentry.title, **subentry.data} if subentry else {}

    @property
    def form_step(self) -> str:
        """The ID of the step that shows the form."""
        return "reconfigure" if self.subentry else "user"

    async def async_step_user(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Add a part."""
        if self._get_entry().state is not ConfigEntryState.LOADED:
            return self.async_abort(reason="entry_not_loaded")
        return await self.async_form(user_input)

    async def async_step_reconfigure(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Change a part, which keeps its entities."""
        return await self.async_step_user(user_input)

    @abstractmethod
    async def async_form(self, user_input: dict[str, Any] | None) -> SubentryFlowResult:
        """Show or take the family's form."""

    def finish(
        self, title: str, data: Mapping[str, Any], key: str, limit: int
    ) -> SubentryFlowResult:
        """Make or update the subentry, unless another has the same value for a key."""
        if any(other.data[key] == data[key] for other in self.siblings):
            return self.async_abort(reason="already_configured")
        if len(self.siblings) >= limit:
            raise RefusedError("too_many_parts", maximum=limit)
        if subentry := self.subentry:
            entry = self._get_entry()
            return self.async_update_and_abort(entry, subentry, title=title, data=data)
        return self.async_create_entry(title=title, data=data)
