"""A part: one device in the registry, such as a probe, a strip or a hub."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Coroutine, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar

from homeassistant.config_entries import ConfigSubentry
from homeassistant.core import CALLBACK_TYPE
from homeassistant.helpers import device_registry as dr

from ..const import DOMAIN
from .issues import Issues
from .storage import SETTING_DELAY_S

if TYPE_CHECKING:
    import asyncio

    from .coordinator import HearthCoordinator


class Part(ABC):
    """The state and the methods behind one device's entities.

    Entities listen to their part and not to the whole coordinator, so that the cost of
    a change does not grow with the number of parts.
    """

    manufacturer: ClassVar[str]
    model: ClassVar[str]

    def __init__(
        self,
        coordinator: HearthCoordinator,
        key: str,
        name: str,
        subentry: ConfigSubentry | None = None,
    ) -> None:
        self.coordinator = coordinator
        self.hass = coordinator.hass
        self.key = key
        self.name = name
        self.subentry_id = subentry.subentry_id if subentry else None
        self.unique_id = f"{coordinator.config_entry.entry_id}_{key}"
        self.device_id = ""
        self.issues = Issues(self.hass, self.unique_id)
        self.offered: set[tuple[str, str]] = set()  # The entities made so far.
        self._shown: object = None
        self._listeners: list[Callable[[], None]] = []

    @property
    @abstractmethod
    def available(self) -> bool:
        """Whether the part can be reached."""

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
            config_entry_id=self.coordinator.config_entry.entry_id,
            config_subentry_id=self.subentry_id,
            identifiers={(DOMAIN, self.unique_id)},
            manufacturer=self.manufacturer,
            model=self.model,
            name=self.name,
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
        self.coordinator.storage.save_within(within_s)

    def create_task(self, work: Coroutine[Any, Any, None]) -> asyncio.Task[None]:
        """Run something in the background, for no longer than the entry is loaded."""
        entry = self.coordinator.config_entry
        return entry.async_create_background_task(self.hass, work, self.unique_id)
