"""What the user wants of a room, under its schedule and the house's mode."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, replace
from datetime import datetime
from typing import Any, Self

from homeassistant.components.climate.const import HVACMode
from homeassistant.core import Event
from homeassistant.helpers.entity_registry import EventEntityRegistryUpdatedData
from homeassistant.util import dt as dt_util

from ..control.heating.away import Away, HouseMode
from ..control.heating.room import Change, Status, Wish
from ..control.heating.timetable import Level, Outlook
from ..control.thermostat import LONGEST_LEAD_S
from ..core.part import EntryContext
from ..core.renames import follow_rename
from ..core.storage import LEARNT_DELAY_S, SETTING_DELAY_S
from .const import START_UP_S
from .scenes import BoostMemory
from .schedule import Schedule
from .settings import BOOST, ECO, FROST, NO_PRESET, NOT_HELD, Settings
from .timers import still_running, wall_clock

_SAME_C = 0.05


class Controls:
    """A room's settings, and every way to change them."""

    def __init__(
        self, context: EntryContext, schedule: Schedule, on_change: Callable[[], None]
    ) -> None:
        self.settings = Settings()  # As the user left them.
        self.in_force = self.settings  # With the schedule's level, in auto.
        self.schedule_missing = False
        self.preheating = False  # Kept up to date by the room.
        self._context = context
        self._schedule = schedule
        self._on_change = on_change
        self._memory = BoostMemory()
        self._chosen: str | None = None  # The helper that has been applied.
        self._outlook: Outlook | None = None
        self._started_up_at = 0.0

    @property
    def has_schedule(self) -> bool:
        """Whether the mode auto is on offer."""
        return self._schedule.entity_id is not None

    @property
    def mode_when_on(self) -> HVACMode:
        """The mode that the room has, or will have when it is switched on."""
        auto = self.settings.auto and self.has_schedule
        return HVACMode.AUTO if auto else HVACMode.HEAT

    @property
    def mode(self) -> HVACMode:
        """The mode to show."""
        if self.settings.heating:
            return self.mode_when_on
        return HVACMode.HEAT if self.settings.boosting else HVACMode.OFF

    @property
    def boost_end(self) -> datetime | None:
        """When a boost that is running will end."""
        if (until := self.settings.boost_until) is None:
            return None
        ahead_s = round(wall_clock() - self._context.now())
        return dt_util.utc_from_timestamp(until + ahead_s)

    @property
    def next_change(self) -> datetime | None:
        """When the schedule will next change the target."""
        if self.mode is not HVACMode.AUTO or not self._change_due:
            return None
        return dt_util.utc_from_timestamp(self._change_due)

    @property
    def _change_due(self) -> float | None:
        change = self._outlook.change if self._outlook else None
        return change[0] if change else None

    def set_mode(self, mode: HVACMode) -> None:
        """Choose a mode. Auto goes back to the schedule at once."""
        self._memory.note_mode(self._context.now(), self.settings)
        self._change(**self._for_mode(mode))

    def _for_mode(self, mode: HVACMode) -> dict[str, Any]:
        changes = NOT_HELD | {"boost_until": None, "heating": mode != HVACMode.OFF}
        if mode != HVACMode.HEAT:
            changes["manual"] = False
        if mode != HVACMode.OFF:
            changes["auto"] = mode == HVACMode.AUTO
        return changes

    def set_target(self, target: float, mode: HVACMode | None) -> None:
        """Set a target in place of the preset, and perhaps a mode with it."""
        self._memory.note_target(target)
        changes: dict[str, Any] = {"boost_until": None}
        if mode:
            changes = self._for_mode(mode)
        elif self.settings.boosting and not self.settings.heating:
            # Ending the boost would either drop the target or leave the room on.
            changes = {"boost_target": target}
        self._change_by_hand(changes | {"target": target, "preset": NO_PRESET})

    def set_preset(self, preset: str) -> None:
        """Choose a preset."""
        if preset == BOOST:
            self.start_boost(**self._memory.recall(self._context.now()))
        else:
            self._change_by_hand({"preset": preset, "boost_until": None})

    def _change_by_hand(self, changes: dict[str, Any]) -> None:
        """In auto, hold a change until the schedule's next, unless the two agree."""
        new = replace(self.settings, **changes)
        if new.auto and self._outlook:
            apart_c = new.celsius(new.preset) - new.celsius(self._outlook.level)
            held = {
                "held": True,
                "held_until": self._change_due,
                "optimum_start": new.optimum_start and not self.preheating,
            }
            changes |= held if abs(apart_c) > _SAME_C else NOT_HELD
        self._change(**changes)

    async def async_change(self, **changes: Any) -> None:
        """Change some of the settings."""
        self._change(**changes)

    async def async_set_boost(self, on: bool) -> None:
        """Start a boost, afresh if one is running, or end it."""
        if on:
            self.start_boost()
        else:
            self._change(boost_until=None)

    def start_boost(self, **changes: Any) -> None:
        """Start a boost, afresh if one is running."""
        until = self._context.now() + self.settings.boost_minutes * 60
        self._change(**{"boost_until": until, "boost_target": None} | changes)

    def _change(self, **changes: Any) -> None:
        if self._keep(changes):
            self._on_change()

    def _keep(self, changes: Mapping[str, Any]) -> bool:
        # An automation may well repeat itself every minute.
        if (settings := replace(self.settings, **changes)) == self.settings:
            return False
        if self.settings.boosting and not settings.boosting:
            self._memory.note_end(self._context.now(), self.settings)
        if settings.boosting:
            self._memory.note_temperature(settings.boost)
        self.settings = self.in_force = settings
        self._context.storage.save_within(SETTING_DELAY_S)
        return True

    def inherit(self, other: Self) -> None:
        """Go on as a room that this relay has stopped following."""
        own = {"offset": self.settings.offset, "auto": self.has_schedule}
        self._keep(asdict(other.settings) | NOT_HELD | own)

    def follow_rename(self, event: Event[EventEntityRegistryUpdatedData]) -> None:
        """Take a helper with a new entity ID for no new choice."""
        self._chosen = follow_rename({"id": self._chosen}, event)["id"]
        self._context.storage.save_within(SETTING_DELAY_S)

    def apply_schedule(self) -> None:
        """Go over to a schedule that has just been chosen."""
        if self._chosen != (chosen := self._schedule.entity_id):
            self._chosen, self._outlook = chosen, None
            self._context.storage.save_within(SETTING_DELAY_S)
            gone = NOT_HELD | {"auto": False}
            self._keep(self._for_mode(HVACMode.AUTO) if chosen else gone)

    def update(self, now: float) -> float | None:
        """End what has run out, set `in_force`, and return when to look again."""
        due: list[float | None] = []
        if self.settings.boost_until is not None and now >= self.settings.boost_until:
            self._keep({"boost_until": None})
        self.schedule_missing = False
        if self.has_schedule:
            due = self._follow_schedule(now)
        self.in_force = settings = self.settings
        if self._outlook and settings.auto and not settings.held:
            self.in_force = settings.at(self._outlook.level)
        return min(filter(None, [settings.boost_until, *due]), default=None)

    def _follow_schedule(self, now: float) -> list[float | None]:
        wall, was = wall_clock(), self._outlook
        found = self._schedule.outlook(wall)
        waiting = found is None and now < self._started_up_at
        self.schedule_missing = found is None and not waiting
        self._outlook = found or Outlook(was.level if was and waiting else ECO)
        if changed := was is not None and was.level != self._outlook.level:
            self._context.storage.save_within(LEARNT_DELAY_S)
        if self.settings.held:
            until = self.settings.held_until
            if wall >= until if until else changed and found:
                self._keep(NOT_HELD)
            elif found:
                self._keep({"held_until": self._change_due})  # It may have been edited.
        times = (self._change_due, self.settings.held_until)
        due = [now + at - wall if at else None for at in times]
        return [*due, self._started_up_at if waiting else None]

    def wish(self, away: Away, *, window_open: bool, optimum_start: bool) -> Wish:
        """Return what the room is to have."""
        settings, frost_c = self.in_force, self.settings.frost
        home = away.mode is HouseMode.HOME
        most_c = settings.eco if away.mode is HouseMode.AWAY else frost_c
        gone = Status.AWAY if away.mode is HouseMode.AWAY else Status.FROST_PROTECTION
        if settings.by_hand:
            position = round(settings.manual_position)
            if home:
                return Wish(settings.setpoint, frost_c, manual=position)
            back = self._at(away.until_s, settings.setpoint) if away.until_s else None
            return Wish(most_c, frost_c, gone, position, back=back)
        if not settings.on:
            return Wish(frost_c, frost_c, Status.OFF)
        if window_open:
            return Wish(frost_c, frost_c, Status.WINDOW_OPEN)
        if not home:
            wish = Wish(min(settings.setpoint, most_c), frost_c, gone)
            if away.until_s is None or not settings.heating:
                return wish
            return self._with_return(wish, away.until_s, optimum_start=optimum_start)
        if settings.boosting:
            return Wish(settings.setpoint, frost_c, Status.BOOST)
        reason = Status.FROST_PROTECTION if settings.preset == FROST else None
        early = optimum_start and settings.optimum_start and settings.auto
        coming = self._coming(self._outlook) if early else ()
        coming = coming[:1] if settings.held else coming
        return Wish(settings.setpoint, frost_c, reason, coming=coming)

    def _with_return(self, wish: Wish, until: float, *, optimum_start: bool) -> Wish:
        """Add what the room is to have when the household is back, and after that."""
        settings = self.settings
        then = self._schedule.outlook(until) if settings.auto else None
        held = settings.held and until < (settings.held_until or until + 1)
        level = then.level if then and not held else self.in_force.preset
        back = self._at(until, level if level != NO_PRESET else self.in_force.target)
        coming = self._coming(then) if optimum_start else ()
        return replace(
            wish, back=back, coming=tuple(c for c in coming if c[1] > back[1])
        )

    def _coming(self, outlook: Outlook | None) -> tuple[Change, ...]:
        """Return the next change, and the higher targets that come soon after it."""
        changes: list[Change] = []
        horizon = wall_clock() + LONGEST_LEAD_S
        while outlook and outlook.change:
            at, change = outlook.change[0], self._at(*outlook.change)
            if not changes or change[1] > changes[-1][1]:
                changes.append(change)
            outlook = self._schedule.outlook(at) if at < horizon else None
        return tuple(changes)

    def _at(self, wall: float, level: Level) -> Change:
        """Return a time on the wall clock and a level, as the thermostat takes them."""
        ahead_s = round(wall_clock() - self._context.now())
        return wall - ahead_s, self.settings.celsius(level)

    def dump(self) -> dict[str, Any]:
        """Return what must outlive a restart."""
        return {
            "settings": asdict(self.settings),
            "schedule": self._chosen,
            "level": self._outlook.level if self._outlook else None,
        } | self._memory.dump()

    def restore(self, record: Mapping[str, Any]) -> None:
        """Take back a dump, and give the helper time to appear."""
        now = self._context.now()
        self._started_up_at = now + START_UP_S
        self._chosen = record.get("schedule")
        settings = Settings(**record["settings"])
        until = still_running(settings.boost_until, now, settings.boost_minutes * 60)
        self.settings = self.in_force = replace(settings, boost_until=until)
        self._memory.restore(record, now)
        if settings.boosting and until is None:
            self._memory.note_end(now, settings)
        if (level := record.get("level")) is not None:
            settings.at(level)  # It refuses a level that is damaged.
            self._outlook = Outlook(level)
