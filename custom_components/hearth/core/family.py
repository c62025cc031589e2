"""What a device family gives the shared code."""

from collections.abc import Awaitable, Callable, Mapping
from dataclasses import dataclass, field

import probatio
from homeassistant.components.repairs import RepairsFlow
from homeassistant.config_entries import ConfigEntry, ConfigSubentryFlow
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant

from .coordinator import HearthConfigEntry, HearthCoordinator
from .flow import FamilyFlow
from .storage import Records


@dataclass(frozen=True, kw_only=True)
class Family:
    """A family. Its `entities` has a module with a `TABLE` for each platform."""

    coordinator: Callable[[HomeAssistant, HearthConfigEntry], HearthCoordinator]
    platforms: tuple[Platform, ...]
    flow: type[FamilyFlow]
    setup_services: Callable[[HomeAssistant], None]
    # Deletes what an entry, given by its ID, keeps apart from its store.
    remove_files: Callable[[HomeAssistant, str], Awaitable[None]] | None = None
    # Sees to the devices of an entry that has been removed, given its stored records.
    leave_safe: (
        Callable[[HomeAssistant, ConfigEntry, Records], Awaitable[None]] | None
    ) = None
    subentry_flows: Mapping[str, type[ConfigSubentryFlow]] = field(default_factory=dict)
    # By a repair's key. Each is given the entry, and the key of the repair's part.
    fix_flows: Mapping[str, Callable[[ConfigEntry, str], RepairsFlow]] = field(
        default_factory=dict
    )
    options: probatio.Schema | None = None
    private_keys: frozenset[str] = frozenset()  # Redacted from diagnostics.
