"""Alerts: tell the user once of each condition, whatever restarts in between."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import asdict, dataclass, field
from datetime import datetime
from functools import partial
from typing import Any

from homeassistant.components import persistent_notification as notifications
from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.core import CALLBACK_TYPE, CoreState, HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.helpers.event import async_call_later
from homeassistant.helpers.start import async_at_started
from homeassistant.helpers.translation import async_get_translations
from homeassistant.util.signal_type import SignalType

from ..const import DOMAIN
from .markdown import plain
from .notifier import Notifier

SIGNAL_ALERTS_CHANGED: SignalType[()] = SignalType(f"{DOMAIN}_alerts_changed")
# With the entry's ID and the message.
SIGNAL_ALERT_FIRED: SignalType[str, Alert, str] = SignalType(f"{DOMAIN}_alert_fired")
REPEAT_S = 10 * 60
REPEAT_FOR_S = 60 * 60
_RETRY_S = 15
_AUTOMATIONS_S = 2  # They attach their triggers only once Home Assistant has started.


@dataclass(kw_only=True)
class Alert:
    """A condition that has begun, and who has been told of it."""

    source: str  # The key of its part.
    key: str  # Its message is `alert_KEY`, among the translations of exceptions.
    kind: str
    placeholders: dict[str, str]
    began: float
    repeat: bool = False  # Until it is acknowledged.
    outlives_entry: bool = False  # Its notification stays if the entry is removed.
    repeats: int = 0
    fired: bool = False
    dismissed: bool = False
    acknowledged: bool = False
    due: bool = True  # For every notify entity that is not among the `told`.
    told: list[str] = field(default_factory=list)

    def notification_id(self, entry_id: str) -> str:
        """Return the ID of its notification in Home Assistant."""
        return f"{DOMAIN}_{entry_id}_{self.source}_{self.key}"


class Alerts:
    """An entry's alerts. `begin` and `end` can be called at every reading."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry,
        now: Callable[[], float],
        save: Callable[[], None],
    ) -> None:
        self._hass = hass
        self._entry = entry
        self._now = now
        self._save = save
        self._active: dict[tuple[str, str], Alert] = {}
        self._texts: dict[str, str] = {}
        self._notifier = Notifier(hass, entry)
        self._listeners: list[Callable[[Alert], None]] = []
        self._automations_ready = False
        self._stopped = False
        self._cancel_timer: CALLBACK_TYPE | None = None

    @property
    def active(self) -> list[Alert]:
        """Those that have begun and not ended, the oldest first."""
        return list(self._active.values())

    def is_active(self, source: str, key: str) -> bool:
        """Return whether an alert has begun and not ended."""
        return (source, key) in self._active

    def begin(
        self,
        source: str,
        key: str,
        *,
        kind: str | None = None,
        repeat: bool = False,
        outlives_entry: bool = False,
        **placeholders: str,
    ) -> None:
        """Begin an alert. If it has begun, only give its repeats the new figures."""
        if alert := self._active.get((source, key)):
            if alert.placeholders != placeholders:
                alert.placeholders = placeholders
                self._show()
            return
        alert = Alert(
            source=source,
            key=str(key),
            kind=str(kind or key),
            placeholders=placeholders,
            began=self._now(),
            repeat=repeat,
            outlives_entry=outlives_entry,
        )
        self._notify(alert)
        self._active[source, key] = alert
        self._save()
        self._show()
        for listener in self._listeners:
            listener(alert)
        self._deliver()

    def end(self, source: str, key: str) -> None:
        """End an alert, if it has begun."""
        if alert := self._active.pop((source, key), None):
            self._save()
            self._show()
            entry_id = self._entry.entry_id
            notifications.async_dismiss(self._hass, alert.notification_id(entry_id))

    def keep_only(self, sources: Collection[str]) -> None:
        """End the alerts of parts that are gone."""
        for source, key in list(self._active):
            if source not in sources:
                self.end(source, key)

    def acknowledge(self) -> None:
        """Stop repeating the alerts that there are."""
        for alert in self._active.values():
            alert.repeat, alert.acknowledged = False, True
        self._save()
        self._show()

    def message(self, alert: Alert, escape: Callable[[str], str] = str) -> str:
        """Return an alert's message, in Home Assistant's language."""
        text = self._texts[f"component.{DOMAIN}.exceptions.alert_{alert.key}.message"]
        return text.format_map({k: escape(v) for k, v in alert.placeholders.items()})

    def subscribe(self, listener: Callable[[Alert], None]) -> None:
        """Call a listener once with each alert, as it begins."""
        self._listeners.append(listener)

    async def async_load_texts(self) -> None:
        """Load the messages, at set-up and when the language changes."""
        self._texts = await async_get_translations(
            self._hass, self._hass.config.language, "exceptions", [DOMAIN]
        )

    def start(self) -> None:
        """Take up the telling where it was left, once the entities are there."""
        hass, on_unload = self._hass, self._entry.async_on_unload
        on_unload(notifications.async_register_callback(hass, self._note_dismissal))
        self._notifier.start()
        for alert in self._active.values():
            if not alert.dismissed:
                self._notify(alert)  # Home Assistant forgets them when it restarts.
        if hass.state is CoreState.running:
            self._ready()
            return

        @callback
        def started(_hass: HomeAssistant) -> None:
            on_unload(async_call_later(hass, _AUTOMATIONS_S, self._ready))

        on_unload(async_at_started(hass, started))
        self._deliver()

    async def async_stop(self) -> None:
        """Give the last messages a moment to go. The rest wait for the next start."""
        self._stopped = True
        self._set_timer(wanted=False)
        await self._notifier.async_stop()

    @callback
    def _ready(self, _now: datetime | None = None) -> None:
        self._automations_ready = True
        self._deliver()

    @callback
    def _deliver(self, _now: datetime | None = None) -> None:
        """Compare who should have been told with who has been, and put it right."""
        if self._stopped:
            return
        hass, entry = self._hass, self._entry
        listening = (
            self._automations_ready
            and hass.state is CoreState.running
            and entry.state is not ConfigEntryState.UNLOAD_IN_PROGRESS
        )
        for alert in self.active:
            self._repeat(alert)
            if listening and not alert.fired:
                alert.fired = True
                self._save()
                async_dispatcher_send(
                    hass, SIGNAL_ALERT_FIRED, entry.entry_id, alert, self.message(alert)
                )
            if alert.due:
                self._send(alert)
        self._set_timer(wanted=any(a.due or a.repeat for a in self._active.values()))

    def _repeat(self, alert: Alert) -> None:
        age_s = self._now() - alert.began
        if alert.repeat and age_s // REPEAT_S > alert.repeats:
            alert.repeats = int(age_s // REPEAT_S)
            alert.repeat = age_s < REPEAT_FOR_S
            if age_s < REPEAT_FOR_S + REPEAT_S:
                alert.due, alert.told = True, []
            self._save()

    def _send(self, alert: Alert) -> None:
        untold = [t for t in self._notifier.targets if t not in alert.told]
        alert.due = bool(untold)
        for target in untold:
            told = partial(self._note_told, alert, target)
            self._notifier.send(target, self.message(alert), id(alert), told)

    def _note_told(self, alert: Alert, target: str) -> None:
        alert.told.append(target)
        alert.due = not set(self._notifier.targets) <= set(alert.told)
        self._save()

    def _set_timer(self, *, wanted: bool) -> None:
        if self._cancel_timer:
            self._cancel_timer()
            self._cancel_timer = None
        if wanted:
            self._cancel_timer = async_call_later(self._hass, _RETRY_S, self._deliver)

    def _show(self) -> None:
        async_dispatcher_send(self._hass, SIGNAL_ALERTS_CHANGED)

    def _notify(self, alert: Alert) -> None:
        notifications.async_create(
            self._hass,
            self.message(alert, plain),
            self._entry.title,
            alert.notification_id(self._entry.entry_id),
        )

    @callback
    def _note_dismissal(
        self, change: notifications.UpdateType, changed: Mapping[str, object]
    ) -> None:
        if change is notifications.UpdateType.REMOVED:
            for alert in self._active.values():
                if alert.notification_id(self._entry.entry_id) in changed:
                    alert.dismissed = True
                    self._save()

    def dump(self) -> dict[str, Any]:
        """Return what must outlive a restart."""
        return {"active": [asdict(alert) for alert in self._active.values()]}

    def restore(self, record: Mapping[str, Any]) -> None:
        """Take back a dump, raising one of `storage.MALFORMED` if it is damaged."""
        for fields in record["active"]:
            alert = Alert(**fields)
            alert.began = min(float(alert.began), self._now())
            alert.repeats, alert.told = int(alert.repeats), list(alert.told)
            self.message(alert)
            self._active[alert.source, alert.key] = alert


def withdraw(hass: HomeAssistant, entry_id: str, record: Mapping[str, Any]) -> None:
    """Withdraw the notifications of an entry that has been removed."""
    for fields in record["active"]:
        if not (alert := Alert(**fields)).outlives_entry:
            notifications.async_dismiss(hass, alert.notification_id(entry_id))
