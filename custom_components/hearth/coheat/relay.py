"""A relay: a valve, a button and an LED, at the far end of a radio."""

from collections.abc import Mapping
from dataclasses import asdict, replace
from functools import partial
from typing import Any, override

from homeassistant.config_entries import ConfigSubentry
from homeassistant.core import CALLBACK_TYPE, Event, callback
from homeassistant.helpers.entity_registry import EventEntityRegistryUpdatedData
from homeassistant.helpers.event import (
    async_track_entity_registry_updated_event,
)
from homeassistant.util import dt as dt_util

from ..control.heating.room import SAFE_VALVE, Status
from ..control.heating.valve import Exercise, Valve
from ..control.thermostat import LEAST_OPENING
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
from ..protocols.errors import in_range
from .const import (
    CONF_BUTTON_BOOST,
    CONF_FOLLOWS,
    CONF_HOUSE_CODE,
    CONF_OPTIONS,
    DEFAULT_OPTIONS,
)
from .hub import MANUFACTURER, Hub
from .led import Led
from .presses import Presses
from .reception import Reception
from .removal import LastPoll, tell_valve_left, withdraw_valve_left
from .room import Room
from .senses import Senses
from .timers import Timer

_WATCH_S = 120  # A relay that restarts shuts its valve, and syncs for about this long.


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
        self.options: Mapping[str, Any] = DEFAULT_OPTIONS
        self.senses = Senses(context, key, self._sensed)
        self.own_room = Room(context, key, self.repairs, hub.house, self._changed)
        self.room = self.own_room  # Or another relay's, if this one follows it.
        self._valve = Valve()
        self._exercise = Exercise(context.now())
        self._exercise_timer = Timer(context.now, self._exercise_on)
        self.reception = Reception(
            context, key, self.senses, self.repairs, hub.house.alarms
        )
        self._hub = hub
        self.led = Led()
        self.confirmed: int | None = None
        self.press_count = 0
        self._presses = Presses()
        self._sent_valve: int | None = None
        self._sent_at: float | None = None
        self._led_timer = Timer(context.now, self._led_ran_out)
        self._unfollow: CALLBACK_TYPE | None = None

    @property
    @override
    def available(self) -> bool:
        return self._hub.available and not self.senses.lost

    @property
    def valve_open(self) -> bool | None:
        """Whether the confirmed position lets water through, and not for exercise."""
        if self.confirmed is None:
            return None
        idle = self._exercise.position is not None and not self.room.heating.valve
        return self.confirmed >= LEAST_OPENING and not idle

    @property
    def status(self) -> Status:
        """Why the valve is where it is."""
        exercising = self._exercise.position is not None
        return Status.EXERCISING if exercising else self.room.status

    @property
    def offset_c(self) -> float:
        """The correction for the relay's own sensor, whichever room it is in."""
        return self.own_room.controls.settings.offset

    @property
    def floor(self) -> int:
        """How far the boiler keeps the valve open."""
        return self._valve.floor

    @property
    def follows(self) -> str | None:
        """The key of the relay whose room this one is to heat."""
        return self.options.get(CONF_FOLLOWS)

    @property
    def _position(self) -> int:
        """The position to send."""
        stroke = self._exercise.position
        wanted = self.room.heating.valve if stroke is None else stroke
        return self._on_air(max(wanted, self._valve.floor))

    def _on_air(self, position: int) -> int:
        return Poll(self.code, position).valve_on_air

    @property
    def _leave_safe(self) -> bool:
        """Whether to move the valve on removal: not if it was set by hand."""
        reachable = self.senses.ever_heard and not self.senses.lost
        return reachable and not self.room.settings.by_hand

    @override
    def configure(self, subentry: ConfigSubentry) -> None:
        driver = self._hub.driver
        code = HouseCode.parse(subentry.data[CONF_HOUSE_CODE])
        if self._unfollow:
            self._unfollow()
        else:
            driver.add(code, self, self._sent_at)
            self._hub.house.boiler.add(self._valve, self._request)
        if code != self.code:
            self._let_go(move=False)  # The old code may have been a neighbour's.
            self._replace_hardware(code)
            driver.add(code, self)
        withdraw_valve_left(self.hass, self.context.entry, code)
        self._led_timer.set(self.led.until)
        self.options = DEFAULT_OPTIONS | subentry.data[CONF_OPTIONS]
        self.senses.configure(self.options)
        self.own_room.configure(self.name, self.options)
        chosen = self.senses.entity_ids + self.own_room.schedule.entity_ids
        self._unfollow = async_track_entity_registry_updated_event(
            self.hass, chosen, self._renamed
        )
        if self.room is not self.own_room:
            self.room.update(urgent=True)

    def join(self, room: Room) -> None:
        """Heat a room. Left on its own, a relay goes on with the settings it had."""
        if room is self.own_room and room is not self.room:
            room.controls.inherit(self.room.controls)
        self.room = room

    def _changed(self) -> None:
        self.room.update(urgent=True)

    def _sensed(self, urgent: bool) -> None:
        self.room.update(urgent=urgent)

    @callback
    def _renamed(self, event: Event[EventEntityRegistryUpdatedData]) -> None:
        entry = self.context.entry
        subentry = entry.subentries[self.key]
        self.own_room.controls.follow_rename(event)
        options = follow_rename(subentry.data[CONF_OPTIONS], event)
        self.hass.config_entries.async_update_subentry(
            entry, subentry, data={**subentry.data, CONF_OPTIONS: options}
        )

    def _replace_hardware(self, code: HouseCode) -> None:
        """Keep what is known of the room, and nothing of the old relay."""
        self.code, self._sent_at, self._presses = code, None, Presses()
        self._valve.forget()
        self.senses.replace_relay()
        self.reception.reset()
        self.forget_readings()

    def _let_go(self, *, move: bool) -> None:
        """Stop polling, perhaps after moving the valve, and say where it stays."""
        tell = partial(
            tell_valve_left, self.hass, self.context.entry, self.code, self.name
        )
        self._hub.driver.remove(self.code)
        if self.senses.ever_heard:
            tell(self._valve.last_sent)
        if move:
            LastPoll(self._hub.driver, self.code, partial(tell, SAFE_VALVE)).start()

    @override
    async def async_stop(self) -> None:
        self.own_room.stop()
        self.senses.stop()
        self._led_timer.stop()
        self._exercise_timer.stop()
        if self._unfollow:
            self._unfollow()
        if self.key in self.context.entry.subentries:
            self._hub.driver.remove(self.code)
        else:
            self._let_go(move=self._leave_safe)
            self._hub.house.forget(self.key, self._valve)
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
        if self._position != self.confirmed:
            return 0
        usual_s = self.room.interval_s(self.senses)
        watched = self._hub.house.boiler.hangs_on(self._valve)
        return min(usual_s, _WATCH_S) if watched else usual_s

    def make_poll(self) -> Poll:
        """Return a poll with the newest settings."""
        self._sent_valve = self._position
        self._valve.sent(self._sent_valve)
        return self.led.poll(self.code, self._sent_valve, self.context.now())

    def on_sent(self, sent: Sent) -> None:
        """Keep the time, so that a restart does not move the relay's deadline."""
        self._sent_at = sent.at

    def on_reply(self, reply: Reply, answers: Sent | None) -> None:
        """Take a reply."""
        self.reception.heard(answer=answers is not None)
        if answers:
            self.confirmed = answers.poll.valve
        now = self.context.now()
        position = answers.poll.valve if answers else None
        self._valve.answered(now, position, syncing=reply.syncing)
        pressed = self._presses.reply(reply, answers, now)
        self.senses.take(reply)
        if pressed:
            self._pressed()
            self.refresh()

    def on_alert(self) -> None:
        """Take an alert."""
        self.reception.heard(answer=False)
        if self._presses.alert(self.context.now()):
            self._pressed()
        self.refresh()

    def on_miss(self, *, lost: bool) -> None:
        """Learn that a poll got no reply."""
        if self.reception.missed(lost=lost):
            self._valve.lost = True
            self._presses.expect_restart()
            self.forget_readings()
        elif lost:
            self.room.update()  # With no replies, nothing else lets its time pass.
        else:
            self.refresh()

    def forget_readings(self) -> None:
        """Trust nothing that the relay has said, until it answers again."""
        self.confirmed = self.senses.reply = None
        if self.senses.lost:
            self.room.update()
        self._note_valve()

    def _pressed(self) -> None:
        self.press_count += 1
        if self.options[CONF_BUTTON_BOOST]:
            self.room.controls.start_boost()
            self.set_led(LedColor.GREEN, LedPattern.STEADY, LED_STEP_S)

    def take_decision(self) -> None:
        """Work out what the room's decision means for this valve."""
        wanted, exercise = self._on_air(self.room.heating.valve), self._exercise
        # A valve that is held by hand may be on a radiator that has been taken off.
        free = not self.room.settings.manual and not self._valve.syncing
        now, hour = self.context.now(), dt_util.now().hour
        exercise.update(now, hour, wanted, self.confirmed, free=free)
        self._exercise_timer.set(exercise.due_s)
        self._valve.calling = self.room.heating.calling
        self._valve.wanted = 0 if exercise.position == 0 else wanted

    def _exercise_on(self) -> None:
        self.room.update()

    def carry_out(self, *, urgent: bool) -> None:
        """Have a new position sent, now or in due course, and show the room."""
        self._request(urgent)
        self._note_valve()
        self._hub.refresh()
        self.refresh()

    def _request(self, urgent: bool) -> None:
        unsent = self._position != self._sent_valve
        self._hub.driver.request(self.code, urgent=urgent and unsent)

    def _note_valve(self) -> None:
        is_open = not self.senses.lost and self.valve_open
        self._hub.note_valve(self.key, is_open=is_open)

    @override
    def register(self, **details: Any) -> None:
        super().register(serial_number=str(self.code))

    @override
    def dump(self) -> dict[str, Any]:
        return (
            self.own_room.dump()
            | self.senses.dump()
            | {
                "last_sent": self._valve.last_sent,
                "leave_safe": self._leave_safe,
                "exercise": self._exercise.save(),
                "sent_at": self._sent_at,
                "led": asdict(self.led),
            }
        )

    @override
    def restore(self, record: Mapping[str, Any]) -> None:
        now = self.context.now()
        self.senses.ever_heard = True  # Unless the record is whole, and says not.
        self.own_room.restore(record)
        self.senses.restore(record)
        self._valve.sent(in_range(int(record.get("last_sent", 0)), 0, 100))
        self._exercise.restore(record.get("exercise", {}), now)
        if record["sent_at"] is not None:
            self._sent_at = min(now, in_range(record["sent_at"], 0, 1e11))
        self.led = Led.restored(record["led"], now)

    @override
    def diagnostics(self) -> dict[str, Any]:
        return {
            "last_reply": self.senses.reply and asdict(self.senses.reply),
            "room_c": self.room.room_c,
            "window_open": self.senses.window.open,
            "status": self.status,
            "sure_opening": self._valve.opening(self.context.now()),
            "sent_valve": self._sent_valve,
            "confirmed_valve": self.confirmed,
            "reply_rate": self.reception.reply_rate,
            "last_heard": self.reception.last_heard,
        }
