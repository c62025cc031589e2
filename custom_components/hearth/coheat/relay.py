"""A relay: one room's valve, sensors, button and LED, at the far end of a radio."""

from collections import deque
from collections.abc import Mapping
from dataclasses import asdict, replace
from datetime import datetime
from typing import TYPE_CHECKING, Any, override

from homeassistant.config_entries import ConfigSubentry
from homeassistant.core import CALLBACK_TYPE, Event, EventStateChangedData, callback
from homeassistant.helpers.entity_registry import EventEntityRegistryUpdatedData
from homeassistant.helpers.event import (
    async_track_entity_registry_updated_event,
    async_track_state_change_event,
)
from homeassistant.util import dt as dt_util

from ..control.thermostat import LEAST_OPENING
from ..control.window import WindowDetector
from ..core.connection import Outage
from ..core.part import Part
from ..core.storage import LEARNT_DELAY_S
from ..protocols.coheat import (
    LED_STEP_S,
    HouseCode,
    LedColor,
    LedPattern,
    Poll,
    Reply,
    Sent,
)
from ..protocols.errors import NoAnswerError, in_range
from .const import CONF_BUTTON_BOOST, CONF_HOUSE_CODE, CONF_OPTIONS, CONF_WINDOW_ENTITY
from .heating import Heating
from .hub import MANUFACTURER
from .led import Led
from .presses import Presses
from .senses import Senses
from .settings import SAFE_VALVE, Settings
from .timers import Timer

if TYPE_CHECKING:
    from .coordinator import CoheatCoordinator

_REPLY_RATE_POLLS = 50
_URGENT_DELAY_S = 60  # At start-up, every relay's first reply may move its valve.
_STEADY_DELAY_S = 3600  # Between writes of the store, while no valve moves.


class Relay(Part):
    """A relay. A change takes effect here at once; the scheduler carries it out."""

    manufacturer = MANUFACTURER
    model = "COHEAT relay"
    coordinator: CoheatCoordinator

    def __init__(
        self, coordinator: CoheatCoordinator, subentry: ConfigSubentry
    ) -> None:
        super().__init__(coordinator, subentry.subentry_id, subentry.title, subentry)
        self.code = HouseCode.parse(subentry.data[CONF_HOUSE_CODE])
        self.senses = Senses(self.hass)
        self.heating = Heating(self.senses)
        self.led = Led()
        self.confirmed: int | None = None
        self.last_heard: datetime | None = None
        self.press_count = 0
        self._presses = Presses()
        self._sent_valve: int | None = None
        self._sent_at: float | None = None
        self._lost = False
        self._replies: deque[bool] = deque(maxlen=_REPLY_RATE_POLLS)
        self._outage = Outage(self.name)
        self._boost_timer = Timer(coordinator.now, self._end_boost)
        self._led_timer = Timer(coordinator.now, self._led_ran_out)
        self._following: list[CALLBACK_TYPE] = []

    @property
    @override
    def available(self) -> bool:
        return self.coordinator.hub.available and not self._lost

    @property
    def settings(self) -> Settings:
        """What the user has chosen."""
        return self.heating.settings

    @property
    def valve_open(self) -> bool | None:
        """Whether the confirmed position lets water through."""
        return None if self.confirmed is None else self.confirmed >= LEAST_OPENING

    @property
    def reply_rate(self) -> int | None:
        """The per cent of the latest polls that were answered."""
        replies = self._replies
        return round(100 * sum(replies) / len(replies)) if replies else None

    @override
    def configure(self, subentry: ConfigSubentry) -> None:
        driver = self.coordinator.driver
        code = HouseCode.parse(subentry.data[CONF_HOUSE_CODE])
        if not self._following:
            driver.add(code, self, self._sent_at)
        self._unfollow()
        if code != self.code:
            driver.remove(self.code)
            self._replace_hardware(code)
            driver.add(code, self)
        self.senses.options = subentry.data[CONF_OPTIONS]
        hass, entity_ids = self.hass, self.senses.entity_ids
        self._following = [
            async_track_state_change_event(hass, entity_ids, self._sensed),
            async_track_entity_registry_updated_event(hass, entity_ids, self._renamed),
        ]
        self._boost_timer.set(self.settings.boost_until)
        self._led_timer.set(self.led.until)
        self._update(urgent=True)

    def _unfollow(self) -> None:
        while self._following:
            self._following.pop()()

    @callback
    def _renamed(self, event: Event[EventEntityRegistryUpdatedData]) -> None:
        """Keep to a chosen sensor when the user gives it another entity ID."""
        if old := event.data.get("old_entity_id"):
            entry = self.coordinator.config_entry
            subentry = entry.subentries[self.key]
            options = {
                key: event.data["entity_id"] if value == old else value
                for key, value in self.senses.options.items()
            }
            self.hass.config_entries.async_update_subentry(
                entry, subentry, data={**subentry.data, CONF_OPTIONS: options}
            )

    def _replace_hardware(self, code: HouseCode) -> None:
        """Keep what is known of the room, and nothing of the old relay."""
        self.code, self._lost = code, False
        self._sent_at = self.last_heard = None
        self._presses, self.senses.detector = Presses(), WindowDetector()
        self._replies.clear()
        self.forget_readings()

    @override
    async def async_stop(self) -> None:
        self._boost_timer.stop()
        self._led_timer.stop()
        self._unfollow()
        self.coordinator.driver.remove(self.code)
        if self.coordinator.running:
            self.coordinator.hub.note_valve(self.key, is_open=False)
            self.coordinator.hub.refresh()

    # The user's side.

    async def async_change(self, **changes: Any) -> None:
        """Change some of the settings."""
        self._change(**changes)

    async def async_set_boost(self, on: bool) -> None:
        """Start a boost, afresh if one is running, or end it."""
        (self._start_boost if on else self._end_boost)()

    def set_led(
        self, color: LedColor, pattern: LedPattern, seconds: float | None
    ) -> None:
        """Light the LED for some time, or with None put it out."""
        until = None if seconds is None else self.coordinator.now() + seconds
        if (led := Led(color, pattern, until)) != self.led:
            self.led = led
            self._led_timer.set(until)
            self.save()
            self.coordinator.driver.request(self.code, urgent=True)
            self.refresh()

    def _led_ran_out(self) -> None:
        self.led = replace(self.led, until=None)  # The relay has its own timer.
        self.refresh()

    def _start_boost(self) -> None:
        until = self.coordinator.now() + self.settings.boost_minutes * 60
        self._change(boost_until=until, boost_target=None)

    def _end_boost(self) -> None:
        self._change(boost_until=None)

    def _change(self, **changes: Any) -> None:
        # An automation may well repeat itself every minute.
        if (settings := replace(self.settings, **changes)) != self.settings:
            self.heating.settings = settings
            self._boost_timer.set(settings.boost_until)
            self.save()
            self._update(urgent=True, by_user=True)

    # The scheduler's side.

    @property
    def interval_s(self) -> float:
        """The time between polls; none, while the valve is not where it should be."""
        return self.heating.interval_s if self.heating.valve == self.confirmed else 0

    def make_poll(self) -> Poll:
        """Return a poll with the newest settings."""
        self._sent_valve = self.heating.valve
        return self.led.poll(self.code, self._sent_valve, self.coordinator.now())

    def on_sent(self, sent: Sent) -> None:
        """Keep the time, so that a restart does not move the relay's deadline."""
        self._sent_at = sent.at

    def on_reply(self, reply: Reply, answers: Sent | None) -> None:
        """Take a reply."""
        now = self.coordinator.now()
        news = self.senses.reply is None
        window_open = self.senses.window_open
        self.senses.take(reply, now)
        self._heard()
        if answers:
            self.confirmed = answers.poll.valve
            self._replies.append(True)
        if self._presses.reply(reply, answers, now):
            self._pressed()
        self._update(urgent=news or self.senses.window_open != window_open)

    def on_alert(self) -> None:
        """Take an alert."""
        self._heard()
        if self._presses.alert(self.coordinator.now()):
            self._pressed()
        self.refresh()

    def on_miss(self, *, lost: bool) -> None:
        """Learn that a poll got no reply."""
        self._replies.append(False)
        if lost and not self._lost:
            self._lost = True
            self._outage.begin(NoAnswerError())
            self._presses.expect_restart()
            self.forget_readings()
            self._update(urgent=False)
        else:
            self.refresh()

    def forget_readings(self) -> None:
        """Trust nothing that the relay has said, until it answers again."""
        self.senses.reply = self.confirmed = None
        self._note_valve()

    def _heard(self) -> None:
        self._lost = False
        self._outage.end()
        self.last_heard = dt_util.utcnow()

    def _pressed(self) -> None:
        self.press_count += 1
        if self.senses.options[CONF_BUTTON_BOOST]:
            self._start_boost()
            self.set_led(LedColor.GREEN, LedPattern.STEADY, LED_STEP_S)

    # Both sides end here.

    @callback
    def _sensed(self, event: Event[EventStateChangedData]) -> None:
        window = self.senses.options.get(CONF_WINDOW_ENTITY)
        self._update(urgent=event.data["entity_id"] == window)

    def _update(self, *, urgent: bool, by_user: bool = False) -> None:
        """Decide the valve anew, and have a new position sent now or in due course."""
        heating, before = self.heating, self.heating.valve
        awaiting_reply = self.senses.reply is None and not self._lost
        # Until the relay has answered, its polls carry the last position.
        if by_user or not awaiting_reply:
            heating.decide(self.coordinator.now(), awaiting_reply=awaiting_reply)
            unsent = heating.valve != self._sent_valve
            self.coordinator.driver.request(self.code, urgent=urgent and unsent)
        if heating.valve == before:
            self.save(_STEADY_DELAY_S)
        elif before == SAFE_VALVE and urgent:
            self.save()  # Or after a power cut, the first poll would carry the default.
        else:
            self.save(_URGENT_DELAY_S if urgent else LEARNT_DELAY_S)
        if heating.blind:
            self.issues.report("no_temperature", name=self.name)
        else:
            self.issues.clear("no_temperature")
        self._note_valve()
        self.coordinator.hub.refresh()
        self.refresh()

    def _note_valve(self) -> None:
        is_open = not self._lost and self.valve_open
        self.coordinator.hub.note_valve(self.key, is_open=is_open)

    @override
    def register(self, **details: Any) -> None:
        hub = self.coordinator.hub
        super().register(serial_number=str(self.code), via_device_id=hub.device_id)

    @override
    def dump(self) -> dict[str, Any]:
        return self.heating.dump() | {
            "sent_at": self._sent_at,
            "led": asdict(self.led),
            "window": self.senses.detector.save(),
        }

    @override
    def restore(self, record: Mapping[str, Any]) -> None:
        now = self.coordinator.now()
        self.heating.restore(record, now)
        if record["sent_at"] is not None:
            self._sent_at = min(now, in_range(record["sent_at"], 0, 1e11))
        self.led = Led.restored(record["led"], now)
        self.senses.detector.restore(record["window"])

    @override
    def diagnostics(self) -> dict[str, Any]:
        return {
            "last_reply": self.senses.reply and asdict(self.senses.reply),
            "room_c": self.heating.room_c,
            "window_open": self.senses.window_open,
            "sent_valve": self._sent_valve,
            "confirmed_valve": self.confirmed,
            "reply_rate": self.reply_rate,
            "last_heard": self.last_heard,
        }
