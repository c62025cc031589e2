"""A part: one device in the registry, such as a probe, a strip or a hub."""

import asyncio
from abc import ABC, abstractmethod
from collections.abc import Awaitable, Callable, Coroutine, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, ClassVar

from homeassistant.config_entries import ConfigEntry, ConfigSubentry
from homeassistant.core import CALLBACK_TYPE, HomeAssistant
from homeassistant.helpers import device_registry as dr

from ..const import DOMAIN
from .alerts import Alerts
from .repairs import Repairs
from .storage import SETTING_DELAY_S, Storage


@dataclass(frozen=True, kw_only=True)
class EntryContext:
    """What the objects of one config entry are handed, in place of its coordinator."""

    hass: HomeAssistant
    entry: ConfigEntry
    storage: Storage
    alerts: Alerts
    now: Callable[[], float]  # Seconds since 1970, by a clock that never jumps.
    poll: Callable[[], Coroutine[Any, Any, None]]
    request_poll: Callable[[], Awaitable[None]]  # The same, but debounced.

    def create_task(self, work: Coroutine[Any, Any, None]) -> asyncio.Task[None]:
        """Run something in the background, for no longer than the entry is loaded."""
        return self.entry.async_create_background_task(self.hass, work, DOMAIN)


class Part(ABC):
    """The state and the methods behind one device's entities.

    Entities listen to their part and not to the whole coordinator, so that the cost of
    a change does not grow with the number of parts.
    """

    manufacturer: ClassVar[str]
    model: ClassVar[str]

    def __init__(
        self,
        context: EntryContext,
        key: str,
        name: str,
        subentry: ConfigSubentry | None = None,
        via_device_id: str | None = None,
    ) -> None:
        self.context = context
        self.hass = context.hass
        self.key = key
        self.name = name
        self.subentry_id = subentry.subentry_id if subentry else None
        self.unique_id = f"{context.entry.entry_id}_{key}"
        self.device_id = ""
        self.repairs = Repairs(
            self.hass, context.entry.entry_id, key, lambda: self.disabled
        )
        self.offered: set[tuple[str, str]] = set()  # The entities made so far.
        self.add_entities: Callable[[], None] = lambda: None  # Those that now apply.
        self._via_device_id = via_device_id
        self._shown: object = None
        self._listeners: list[Callable[[], None]] = []

    @property
    @abstractmethod
    def available(self) -> bool:
        """Whether the part can be reached."""

    @property
    def disabled(self) -> bool:
        """Whether the user has disabled the device."""
        device = dr.async_get(self.hass).async_get(self.device_id)
        return device is not None and device.disabled

    @property
    def removable(self) -> bool:
        """Whether the user may delete the device."""
        return False

    @abstractmethod
    def dump(self) -> dict[str, Any]:
        """Return what must outlive a restart."""

    @abstractmethod
    def restore(self, record: Mapping[str, Any]) -> None:
        """Take back a dump, raising one of `storage.MALFORMED` if it is damaged."""

    @abstractmethod
    def diagnostics(self) -> dict[str, Any]:
        """Return what helps to find a fault, besides the dump."""

    def configure(self, subentry: ConfigSubentry) -> None:  # noqa: B027
        """Follow the part's subentry, when it is added and whenever it changes."""

    async def async_stop(self) -> None:  # noqa: B027
        """End the part's timers, tasks and connections."""

    def register(self, **details: Any) -> None:
        """Create or update the device."""
        device = dr.async_get(self.hass).async_get_or_create(
            config_entry_id=self.context.entry.entry_id,
            config_subentry_id=self.subentry_id,
            identifiers={(DOMAIN, self.unique_id)},
            manufacturer=self.manufacturer,
            model=self.model,
            name=self.name,
            via_device_id=self._via_device_id,
            **details,
        )
        self.device_id = device.id

    def subscribe(self, listener: Callable[[], None]) -> CALLBACK_TYPE:
        """Call a listener on every change, until the returned function is called."""
        self._listeners.append(listener)
        return partial(self._listeners.remove, listener)

    def shown(self) -> object:
        """Return all that the entities show; by default, something new each time."""
        return object()

    def refresh(self, *, force: bool = False) -> None:
        """Have the entities show the part, unless nothing has changed."""
        if (shown := (self.available, self.shown())) != self._shown or force:
            self._shown = shown
            for listener in self._listeners:
                listener()

    def save(self, within_s: float = SETTING_DELAY_S) -> None:
        """Have the part's dump written."""
        self.context.storage.save_within(within_s)
