"""Find whose room a relay heats, when it follows another."""

from collections.abc import Mapping

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er

from ..const import DOMAIN


def leads_to(key: str | None, follows: Mapping[str, str | None]) -> list[str]:
    """Return a relay, the one that it follows, and so on, each at most once."""
    chain: list[str] = []
    while key is not None and key in follows and key not in chain:
        chain.append(key)
        key = follows[key]
    return chain


def leader_of(key: str, follows: Mapping[str, str | None]) -> str:
    """Return the end of a relay's chain. In a circle, all agree on one of them."""
    chain = leads_to(key, follows)
    again = follows[chain[-1]]
    return min(chain[chain.index(again) :]) if again and again in chain else chain[-1]


def thermostat_of(hass: HomeAssistant, entry: ConfigEntry, key: str) -> str | None:
    """Return the ID of a relay's climate entity."""
    unique_id = f"{entry.entry_id}_{key}_thermostat"
    return er.async_get(hass).async_get_entity_id(Platform.CLIMATE, DOMAIN, unique_id)
