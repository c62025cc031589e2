"""A relay: one room's valve, sensors, button and LED, at the far end of a radio."""

from collections import deque
from collections.abc import Callable, Mapping
from dataclasses import asdict, replace
from datetime import datetime
from typing import TYPE_CHECKING, Any, override

from homeassistant.config_entries import ConfigSubentry
from homeassistant.core import CALLBACK_TYPE, Event, EventStateChangedData, callback
from homeassistant.helpers.event import async_call_later, async_track_state_change_event
from homeassistant.util import dt as dt_util

from ..link import Outage
from ..part import Part
from ..protocols.coheat import (
    LED_STEP_S,
    MAX_LED_S,
    HouseCode,
    LedColor,
    LedPattern,
    Poll,
    Reply,
    Sent,
)
from ..protocols.errors import NoAnswerError, in_range
from ..storage import LEARNT_DELAY_S
from .const import CONF_BUTTON_BOOST, CONF_HOUSE_CODE, CONF_OPTIONS, CONF_WINDOW_ENTITY
from .heating import Heating
from .hub import MANUFACTURER
from .led import Led
from .presses import Presses
from .senses import Senses
from .settings import LIMITS, Settings

if TYPE_CHECKING:
    from .coordinator import CoheatCoordinator

LEAST_OPENING = 15
_REPLY_RATE_POLLS = 50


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
        self._sent: int | None = None
        self._lost = False
        self._replies: deque[bool] = deque(maxlen=_REPLY_RATE_POLLS)
        self._outage = Outage(self.name)
        self._cancels: dict[str, CALLBACK_TYPE] = {}
        coordinator.driver.add(self.code, self)

    @property
    @override
    def available(self) -> bool:
        return self.coordinator.hub.available and not self._lost

    @property
    def settings(self) -> Settings:
        """What the user has chosen."""
        return self.heating.settings

    @property
    def reply_rate(self) -> int | None:
        """The per cent of the latest polls that were answered."""
        replies = self._replies
        return round(100 * sum(replies) / len(replies)) if replies else None

    @override
    def configure(self, subentry: ConfigSubentry) -> None:
        code = HouseCode.parse(subentry.data[CONF_HOUSE_CODE])
        if code != self.code:
            self.coordinator.driver.remove(self.code)
            self.code, self._lost = code, False
            self._forget_readings()
            self.coordinator.driver.add(code, self)
        self.senses.options = subentry.data[CONF_OPTIONS]
        entity_ids = self.senses.entity_ids
        self._keep(
            "senses",
            async_track_state_change_event(self.hass, entity_ids, self._sensed),
        )
        self._time_boost()
        self._time_led()
        self._update(urgent=True)

    @override
    async def async_stop(self) -> None:
        for name in list(self._cancels):
            self._keep(name, None)
        self.coordinator.driver.remove(self.code)
        if self.coordinator.running:
            self.coordinator.hub.note_valve(self.key, is_open=False)

    async def async_change(self, **changes: Any) -> None:
        """Change some of the settings."""
        self._change(**changes)

    async def async_set_boost(self, on: bool) -> None:
        """Start a boost, afresh if one is running, or end it."""
        if on:
            self._start_boost()
        else:
            self._change(boost_until=None)

    def set_led(
        self, color: LedColor, pattern: LedPattern, seconds: float | None
    ) -> None:
        """Light the LED for some time, or with None put it out."""
        until = None if seconds is None else self.coordinator.now() + seconds
        self.led = Led(color, pattern, until)
        self._time_led()
        self.save()
        self.coordinator.driver.request(self.code, urgent=True)
        self.publish()

    # The scheduler's side.

    @property
    def interval_s(self) -> float:
        """The time between polls; none, while the valve is not where it should be."""
        return self.heating.interval_s if self.heating.valve == self.confirmed else 0

    def make_poll(self) -> Poll:
        """Return a poll with the newest settings."""
        self._sent = self.heating.valve
        return self.led.poll(self.code, self._sent, self.coordinator.now())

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
        self.publish()

    def on_miss(self, *, lost: bool) -> None:
        """Learn that a poll got no reply."""
        self._replies.append(False)
        if lost and not self._lost:
            self._lost = True
            self._outage.begin(NoAnswerError())
            self._forget_readings()
            self._update(urgent=False)
        else:
            self.publish()

    def on_link(self) -> None:
        """Learn that the hub was lost, or is back."""
        self._forget_readings()
        self._show()

    def _heard(self) -> None:
        self._lost = False
        self._outage.end()
        self.last_heard = dt_util.utcnow()

    def _forget_readings(self) -> None:
        self.senses.reply = self.confirmed = None
        self._presses.forget_toggle()

    def _pressed(self) -> None:
        self.press_count += 1
        if self.senses.options[CONF_BUTTON_BOOST]:
            self._start_boost()
            self.set_led(LedColor.GREEN, LedPattern.STEADY, LED_STEP_S)

    def _start_boost(self) -> None:
        until = self.coordinator.now() + self.settings.boost_minutes * 60
        self._change(boost_until=until, manual=False)

    def _change(self, **changes: Any) -> None:
        self.heating.settings = replace(self.settings, **changes)
        self._time_boost()
        self.save()
        self._update(urgent=True, by_user=True)

    @callback
    def _sensed(self, event: Event[EventStateChangedData]) -> None:
        self._update(
            urgent=event.data["entity_id"]
            == self.senses.options.get(CONF_WINDOW_ENTITY)
        )

    def _update(self, *, urgent: bool, by_user: bool = False) -> None:
        """Decide the valve anew, and have a new position sent now or in due course."""
        heating = self.heating
        awaiting_reply = self.senses.reply is None and not self._lost
        before = heating.valve
        # After a restart, the first poll carries the last position.
        if by_user or self._sent is not None:
            heating.decide(self.coordinator.now(), awaiting_reply=awaiting_reply)
        if heating.valve != before and urgent:
            self.save()
        self.save(LEARNT_DELAY_S)
        unsent = heating.valve != self._sent and (by_user or self._sent is not None)
        self.coordinator.driver.request(self.code, urgent=urgent and unsent)
        if heating.room_c is not None or not heating.active or self.settings.manual:
            self.issues.clear("no_temperature")
        elif not awaiting_reply:
            self.issues.report("no_temperature", name=self.name)
        self._show()

    def _show(self) -> None:
        is_open = None if self.confirmed is None else self.confirmed >= LEAST_OPENING
        self.coordinator.hub.note_valve(self.key, is_open=not self._lost and is_open)
        self.publish()

    def _time_boost(self) -> None:
        self._time(
            "boost", self.settings.boost_until, lambda: self._change(boost_until=None)
        )

    def _time_led(self) -> None:
        self._time("led", self.led.until, self._led_ran_out)

    def _led_ran_out(self) -> None:
        self.led = replace(self.led, until=None)  # The relay has its own timer.
        self.publish()

    def _time(self, name: str, when: float | None, action: Callable[[], None]) -> None:
        self._keep(name, None)
        if when is not None:
            delay = max(0, when - self.coordinator.now())
            job = callback(lambda _now: action())
            self._keep(name, async_call_later(self.hass, delay, job))

    def _keep(self, name: str, cancel: CALLBACK_TYPE | None) -> None:
        """Replace a timer or a subscription."""
        if old := self._cancels.pop(name, None):
            old()
        if cancel:
            self._cancels[name] = cancel

    @override
    def register(self, **details: Any) -> None:
        hub = self.coordinator.hub
        super().register(serial_number=str(self.code), via_device_id=hub.device_id)

    @override
    def dump(self) -> dict[str, Any]:
        return {
            "settings": asdict(self.settings),
            "valve": self.heating.valve,
            "last_room_c": self.heating.last_room_c,
            "led": asdict(self.led),
            "thermostat": self.heating.thermostat.save(),
            "window": self.senses.detector.save(),
        }

    @override
    def restore(self, record: Mapping[str, Any]) -> None:
        now, heating = self.coordinator.now(), self.heating

        def ending(until: float | None, longest_s: float) -> float | None:
            # The clock may have been set back, and nothing timed may outlast that.
            return min(until, now + longest_s) if until and until > now else None

        settings = Settings(**record["settings"])
        boost_until = ending(settings.boost_until, LIMITS["boost_minutes"][1] * 60)
        heating.settings = replace(settings, boost_until=boost_until)
        heating.valve = in_range(int(record["valve"]), 0, 100)
        if record["last_room_c"] is not None:
            heating.last_room_c = float(record["last_room_c"])
        led = record["led"]
        self.led = Led(
            LedColor(in_range(led["color"], 1, 3)),
            LedPattern(led["pattern"]),
            ending(led["until"], MAX_LED_S),
        )
        heating.thermostat.restore(record["thermostat"])
        self.senses.detector.restore(record["window"])

    @override
    def diagnostics(self) -> dict[str, Any]:
        return {
            "last_reply": self.senses.reply and asdict(self.senses.reply),
            "room_c": self.heating.room_c,
            "window_open": self.senses.window_open,
            "sent_valve": self._sent,
            "confirmed_valve": self.confirmed,
            "reply_rate": self.reply_rate,
            "last_heard": self.last_heard,
        }
