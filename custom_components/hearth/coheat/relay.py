"""A relay: a valve, a button and an LED, at the far end of a radio."""

from collections import deque
from collections.abc import Mapping
from dataclasses import asdict, replace
from datetime import datetime
from typing import Any, override

from homeassistant.config_entries import ConfigSubentry
from homeassistant.core import CALLBACK_TYPE, Event, callback
from homeassistant.helpers.entity_registry import EventEntityRegistryUpdatedData
from homeassistant.helpers.event import (
    async_track_entity_registry_updated_event,
)
from homeassistant.util import dt as dt_util

from ..control.thermostat import LEAST_OPENING
from ..control.window import WindowDetector
from ..core.connection import OutageLog
from ..core.part import EntryContext, Part
from ..core.renames import follow_rename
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
from .const import CONF_BUTTON_BOOST, CONF_HOUSE_CODE, CONF_OPTIONS
from .hub import MANUFACTURER, Hub
from .led import Led
from .presses import Presses
from .room import Room
from .timers import Timer

_REPLY_RATE_POLLS = 50


class Relay(Part):
    """A relay. A change takes effect here at once; the scheduler carries it out."""

    manufacturer = MANUFACTURER
    model = "COHEAT relay"

    def __init__(
        self, context: EntryContext, subentry: ConfigSubentry, hub: Hub
    ) -> None:
        key = subentry.subentry_id
        super().__init__(context, key, subentry.title, subentry, hub.device_id)
        self.code = HouseCode.parse(subentry.data[CONF_HOUSE_CODE])
        self.room = Room(context, self._carry_out, self._show)
        self._hub = hub
        self.led = Led()
        self.confirmed: int | None = None
        self.last_heard: datetime | None = None
        self.press_count = 0
        self._presses = Presses()
        self._sent_valve: int | None = None
        self._sent_at: float | None = None
        self._lost = False
        self._replies: deque[bool] = deque(maxlen=_REPLY_RATE_POLLS)
        self._outage = OutageLog(self.name)
        self._led_timer = Timer(context.now, self._led_ran_out)
        self._unfollow: CALLBACK_TYPE | None = None

    @property
    @override
    def available(self) -> bool:
        return self._hub.available and not self._lost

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
        driver = self._hub.driver
        code = HouseCode.parse(subentry.data[CONF_HOUSE_CODE])
        if self._unfollow:
            self._unfollow()
        else:
            driver.add(code, self, self._sent_at)
        if code != self.code:
            driver.remove(self.code)
            self._replace_hardware(code)
            driver.add(code, self)
        self._led_timer.set(self.led.until)
        self.room.configure(subentry.data[CONF_OPTIONS])
        self._unfollow = async_track_entity_registry_updated_event(
            self.hass, self.room.senses.entity_ids, self._renamed
        )

    @callback
    def _renamed(self, event: Event[EventEntityRegistryUpdatedData]) -> None:
        entry = self.context.entry
        subentry = entry.subentries[self.key]
        options = follow_rename(subentry.data[CONF_OPTIONS], event)
        self.hass.config_entries.async_update_subentry(
            entry, subentry, data={**subentry.data, CONF_OPTIONS: options}
        )

    def _replace_hardware(self, code: HouseCode) -> None:
        """Keep what is known of the room, and nothing of the old relay."""
        self.code, self._lost = code, False
        self._sent_at = self.last_heard = None
        self._presses, self.room.senses.detector = Presses(), WindowDetector()
        self._replies.clear()
        self.forget_readings()

    @override
    async def async_stop(self) -> None:
        self.room.stop()
        self._led_timer.stop()
        if self._unfollow:
            self._unfollow()
        self._hub.driver.remove(self.code)
        if self.key not in self.context.entry.subentries:
            self._hub.note_valve(self.key, is_open=False)
            self._hub.refresh()

    def set_led(
        self, color: LedColor, pattern: LedPattern, seconds: float | None
    ) -> None:
        """Light the LED for some time, or with None put it out."""
        until = None if seconds is None else self.context.now() + seconds
        if (led := Led(color, pattern, until)) != self.led:
            self.led = led
            self._led_timer.set(until)
            self.save()
            self._hub.driver.request(self.code, urgent=True)
            self.refresh()

    def _led_ran_out(self) -> None:
        self.led = replace(self.led, until=None)  # The relay has its own timer.
        self.refresh()

    @property
    def interval_s(self) -> float:
        """The time between polls; none, while the valve is not where it should be."""
        heating = self.room.heating
        return heating.interval_s if heating.valve == self.confirmed else 0

    def make_poll(self) -> Poll:
        """Return a poll with the newest settings."""
        self._sent_valve = self.room.heating.valve
        return self.led.poll(self.code, self._sent_valve, self.context.now())

    def on_sent(self, sent: Sent) -> None:
        """Keep the time, so that a restart does not move the relay's deadline."""
        self._sent_at = sent.at

    def on_reply(self, reply: Reply, answers: Sent | None) -> None:
        """Take a reply."""
        self._heard()
        if answers:
            self.confirmed = answers.poll.valve
            self._replies.append(True)
        pressed = self._presses.reply(reply, answers, self.context.now())
        self.room.take_reply(reply)
        if pressed:
            self._pressed()
            self.refresh()

    def on_alert(self) -> None:
        """Take an alert."""
        self._heard()
        if self._presses.alert(self.context.now()):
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
        else:
            self.refresh()

    def forget_readings(self) -> None:
        """Trust nothing that the relay has said, until it answers again."""
        self.confirmed = None
        self.room.forget_reply(lost=self._lost)
        self._note_valve()

    def _heard(self) -> None:
        self._lost = False
        self._outage.end()
        self.last_heard = dt_util.utcnow()

    def _pressed(self) -> None:
        self.press_count += 1
        if self.room.senses.options[CONF_BUTTON_BOOST]:
            self.room.start_boost()
            self.set_led(LedColor.GREEN, LedPattern.STEADY, LED_STEP_S)

    def _carry_out(self, urgent: bool) -> None:
        """Have a new position sent, now or in due course."""
        unsent = self.room.heating.valve != self._sent_valve
        self._hub.driver.request(self.code, urgent=urgent and unsent)

    def _show(self) -> None:
        if self.room.heating.blind:
            self.repairs.report("no_temperature", name=self.name)
        elif not self.room.awaiting_reply:
            self.repairs.clear("no_temperature")
        self._note_valve()
        self._hub.refresh()
        self.refresh()

    def _note_valve(self) -> None:
        is_open = not self._lost and self.valve_open
        self._hub.note_valve(self.key, is_open=is_open)

    @override
    def register(self, **details: Any) -> None:
        super().register(serial_number=str(self.code))

    @override
    def dump(self) -> dict[str, Any]:
        return self.room.dump() | {
            "sent_at": self._sent_at,
            "led": asdict(self.led),
        }

    @override
    def restore(self, record: Mapping[str, Any]) -> None:
        now = self.context.now()
        self.room.restore(record)
        if record["sent_at"] is not None:
            self._sent_at = min(now, in_range(record["sent_at"], 0, 1e11))
        self.led = Led.restored(record["led"], now)

    @override
    def diagnostics(self) -> dict[str, Any]:
        return {
            "last_reply": self.room.senses.reply and asdict(self.room.senses.reply),
            "room_c": self.room.heating.room_c,
            "window_open": self.room.senses.window_open,
            "sent_valve": self._sent_valve,
            "confirmed_valve": self.confirmed,
            "reply_rate": self.reply_rate,
            "last_heard": self.last_heard,
        }
