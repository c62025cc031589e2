"""The config flow: a menu that leads to each family's steps."""

from collections.abc import Mapping
from typing import Any, override

from homeassistant.config_entries import (
    ConfigEntry,
    ConfigFlowResult,
    ConfigSubentryFlow,
    OptionsFlow,
)
from homeassistant.core import callback

from .const import CONF_FAMILY, DOMAIN
from .core.flow import FamilyFlow, show_form
from .families import FAMILIES, family_of

_STEPS = [family.flow for family in FAMILIES.values()]


class HearthConfigFlow(*_STEPS, FamilyFlow, domain=DOMAIN):  # type: ignore[misc]
    """Has the steps of every family, whose names begin with the family's."""

    VERSION = 1

    @override
    async def async_step_user(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask which family to add."""
        return self.async_show_menu(step_id="user", menu_options=list(FAMILIES))

    async def async_step_reconfigure(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Go through the family's steps again."""
        return await self._async_resume(self._get_reconfigure_entry().data, "")

    async def async_step_reauth(self, data: Mapping[str, Any]) -> ConfigFlowResult:
        """Ask again for the family's credentials."""
        return await self._async_resume(data, "_credentials")

    async def _async_resume(
        self, data: Mapping[str, Any], step: str
    ) -> ConfigFlowResult:
        self.data = dict(data)
        result: ConfigFlowResult = await getattr(
            self, f"async_step_{data[CONF_FAMILY]}{step}"
        )()
        return result

    @classmethod
    @callback
    @override
    def async_get_supported_subentry_types(
        cls, config_entry: ConfigEntry
    ) -> dict[str, type[ConfigSubentryFlow]]:
        """Return the kinds of part that can be added to an entry."""
        return dict(family_of(config_entry).subentry_flows)

    @classmethod
    @callback
    @override
    def async_supports_options_flow(cls, config_entry: ConfigEntry) -> bool:
        """Return whether the entry's family has options."""
        return family_of(config_entry).options is not None

    @staticmethod
    @callback
    @override
    def async_get_options_flow(config_entry: ConfigEntry) -> OptionsFlow:
        """Return the options flow."""
        return HearthOptionsFlow()


class HearthOptionsFlow(OptionsFlow):
    """One form, with the options of the entry's family."""

    async def async_step_init(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Show or take the options."""
        if user_input is not None:
            return self.async_create_entry(data=user_input)
        schema = family_of(self.config_entry).options
        return show_form(self, "init", schema, self.config_entry.options)
