"""A Stoker's temperature probe, which is a pit when it has a blower."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, override

from ..control.cook import Phase
from ..control.meat import MeatWatcher
from ..control.plan import Ending, Plan, Step
from ..control.scheduler import TargetScheduler
from ..control.spikes import SpikeFilter
from ..core.errors import RefusedError
from ..core.part import EntryContext
from ..core.storage import LEARNT_DELAY_S
from ..protocols.errors import DeviceError, NotAppliedError
from ..protocols.stoker import (
    MAX_SETTING_C,
    MIN_SETTING_C,
    AlarmMode,
    BlowerReading,
    Changes,
    CommandFailedError,
    ProbeReading,
    Snapshot,
)
from .alarm import alarm_holds
from .assistant import Assistant
from .blower import blower_effort
from .component import Component
from .connection import Connection
from .manual import ManualMode
from .pit import Pit
from .role import Role
from .target import LOWEST_TARGET_C, Target
from .wiring import Wiring

_STEP_C = 1 / 8
_RESTART_S = 9  # A Stoker that was unseen for longer may have restarted.
_REFUSED_S = 60  # Every try is saved to its flash.


class Probe(Component[ProbeReading]):
    """A probe. The Stoker has no off, so a pit is off when its target is 0 C."""

    model = "Probe"

    def __init__(
        self,
        reading: ProbeReading,
        context: EntryContext,
        connection: Connection,
        manual: ManualMode,
        via_device_id: str,
        wiring: Wiring,
    ) -> None:
        super().__init__(reading, context, connection, manual, via_device_id)
        self.wiring = wiring
        self.pit = Pit()
        self.meat = MeatWatcher()
        self.assistant = Assistant()
        self._role = Role(reading.blower_id, reading.blower_id is None, context.now())
        self._target = Target(self.key, context, connection, manual)
        self._filter = SpikeFilter()
        self._seen_at = self._refused_at = -math.inf
        self._critical_state: object = None

    @property
    def is_pit(self) -> bool:
        """Whether the probe has a blower."""
        return self.reading.blower_id is not None

    @property
    def is_food(self) -> bool:
        """Whether the probe is neither a pit nor one whose blower is unplugged."""
        return self._role.is_food

    @property
    def usually_food(self) -> bool:
        """Whether the probe is a food probe, but for a short while."""
        return self._role.usually_food

    @property
    def keeps_pit_entities(self) -> bool:
        """Whether the probe is a pit, or usually is."""
        return not (self.is_food and self.usually_food)

    @property
    def celsius(self) -> float | None:
        """The temperature, but for single wrong readings."""
        return self._filter.celsius

    @property
    def reading_valid(self) -> bool:
        """Whether the latest poll gave a temperature that can be acted on."""
        return self.available and not self._filter.in_doubt and self.celsius is not None

    @property
    def meat_c(self) -> float | None:
        """The temperature, while the probe is in meat."""
        in_meat = self.available and self.meat.placement.settled(self.context.now())
        return self.celsius if in_meat else None

    @property
    def heat_target(self) -> float:
        """The target, or while off the last one."""
        return self._target.heat_c

    @property
    def held(self) -> bool:
        """Whether the Stoker may have other settings than the real ones."""
        return self._target.hold is not None

    @property
    def air_stopped(self) -> bool:
        """Whether the Stoker has shown that the pit's air is held."""
        return (hold := self._target.hold) is not None and hold.lowered_at is not None

    @property
    def urgent(self) -> bool:
        """Whether the pit's next reading should not wait."""
        guard = self.pit.guard
        falling = bool(guard and guard.air.fall)
        return self.available and (self.held or falling or self._filter.in_doubt)

    @property
    def target(self) -> float:
        """The target that the cook wants, also while the air is held; 0 C is none."""
        return self.reading.target

    @property
    def has_target(self) -> bool:
        """Whether a target is set; for a pit, whether it is on."""
        return self.reading.has_target

    @property
    def blower(self) -> BlowerReading | None:
        """The pit's blower, while it can be seen."""
        snapshot = self.connection.snapshot
        return snapshot.blowers.get(self.reading.blower_id or "") if snapshot else None

    @property
    def blowing(self) -> bool:
        """Whether the pit's blower is at work, or in a pause of its duty cycle."""
        return (blower := self.blower) is not None and blower.blowing

    @property
    def alarm(self) -> bool | None:
        """Whether the probe's alarm condition holds."""
        return alarm_holds(self.reading, self.celsius)

    @override
    def find(self, snapshot: Snapshot) -> ProbeReading | None:
        return snapshot.probes.get(self.key)

    @override
    def take(self, reading: ProbeReading) -> None:
        now, scheduler = self.context.now(), self.pit.scheduler
        unseen, self._seen_at = now - self._seen_at > _RESTART_S, now
        self._filter.add(reading.temperature)
        self._forget_old_cook(now, reading.temperature)
        overruled = self._target.see_hold(reading, may_have_restarted=unseen)
        if overruled and self.pit.guard:
            self.pit.guard.air.overruled = True

        blower_id = self.reading.blower_id
        super().take(reading := self._target.real(reading))
        changed = self._role.follow(now, reading.blower_id, self.wiring.unplugged)
        if changed or blower_id != reading.blower_id:
            self.add_entities()
            self.save()

        self._target.see(reading, is_pit=not self.is_food)
        scheduler.see(
            MIN_SETTING_C if self.is_food else reading.target,
            may_have_restarted=unseen and self.pit.unsaved,
        )
        if unseen and self.pit.unsaved:
            self.connection.save_soon()  # Home Assistant may have lost power first.
        self.pit.unsaved = self.connection.unsaved and scheduler.request is not None
        if self.is_food:
            self._follow_meat(now)
        else:
            self._follow_pit(now)

    def take_nothing(self, *, unplugged: bool) -> None:
        """Take in a poll without this probe, or the loss of the Stoker."""
        now = self.context.now()
        self._forget_old_cook(now, None)
        if self.is_food:
            self._filter = SpikeFilter()
            self.assistant.interrupt()
        if unplugged and self.pit.guard:
            self.pit.guard.add_nothing(now)
        elif unplugged and self.meat.last_at:
            self.meat.add_nothing(now)

    def _forget_old_cook(self, now: float, celsius: float | None) -> None:
        if self.meat.is_over(now, celsius):
            self.meat = MeatWatcher()
        if self.pit.guard and self.pit.guard.is_over(now, celsius):
            self.pit.guard, self.pit.scheduler = None, TargetScheduler()
            if self._target.hold:
                self._target.hold.expire()

    def _follow_meat(self, now: float) -> None:
        self.pit.guard = None
        if self._filter.in_doubt:
            return
        if self.celsius is None:
            self.meat.add_nothing(now)
        else:
            # A probe that a plan waits for is watched, also with no target to meet.
            unmet = MAX_SETTING_C if self.key in self.wiring.awaited else None
            target = self.target if self.has_target else unmet
            self.meat.add(now, self.celsius, target, self.wiring.pit_readings)
        self.assistant.follow(now, self.reading, self.wiring.pit_c, self.meat)
        if self.assistant.advice.phase is not Phase.IDLE:
            self.save(LEARNT_DELAY_S)

    def _follow_pit(self, now: float) -> None:
        pit, self.meat = self.pit, MeatWatcher()
        if not self.has_target or self._target.wrong_unit_c is not None:
            pit.guard, pit.switched_off = None, True
            return
        guard = pit.keep_guard(now, self.celsius)
        if self._filter.in_doubt:
            return
        if self.celsius is None:
            guard.add_nothing(now)
        else:
            effort = blower_effort(self.blower, has_duty=self.connection.has_binary)
            blower = effort if self.is_pit else None
            guard.add(now, self.celsius, self.target, blower, pit.settings)
        self.save(LEARNT_DELAY_S)

    def save_critical_state(self) -> None:
        """Have a turn of the cook written at once."""
        marks = self.pit.critical_state(), self.meat.critical_state()
        if marks != self._critical_state:
            self._critical_state = marks
            self.save(0)

    @override
    def shown(self) -> object:
        return (
            (self.reading, self.heat_target, self.blowing, self.alarm),
            (self.is_food, self.assistant.advice, self.wiring.blower_choices),
            (self.pit.shown(), self.air_stopped),
        )

    async def async_reconcile(self) -> None:
        """Send whatever the Stoker lacks of what was decided. Hold the lock."""
        if not self.available:
            return
        now, pit = self.context.now(), self.pit
        settings = pit.settings
        if self._manual.active:  # The cook has the blower, unless the probe is out.
            settings = replace(settings, stop_air_for_lid=False)
        wanted = pit.guard is not None and pit.guard.stops_air(now, settings)
        await self._target.async_hold_air(wanted=wanted)
        if now - self._refused_at >= _REFUSED_S:
            try:
                await self._async_send_pending_target()
            except CommandFailedError, NotAppliedError:
                self._refused_at = now
        await self._target.async_restore_alarm()

    async def _async_send_pending_target(self) -> None:
        if self._target.wrong_unit_c is not None:
            self.repairs.announce("unit_corrected", name=self.name)
            await self._target.async_set(self.reading, MIN_SETTING_C)
        elif (celsius := self.pit.scheduler.pending_c) is not None and (
            self.reading_valid or celsius < self.target
        ):
            await self.context.storage.async_save()  # Or it would pass for the cook's.
            await self._target.async_set(self.reading, celsius)

    async def async_configure(self, **settings: Any) -> None:
        """Change the pit's settings, which count from the next poll."""
        self.pit.configure(**settings)
        self.save()
        self.refresh()

    async def async_start_plan(self, steps: tuple[Step, ...], ending: Ending) -> None:
        """Follow a plan, in place of any other."""
        async with self.connection.lock_and_refresh():
            if (guard := self.pit.guard) is None:
                raise RefusedError("plan_pit_off", name=self.name)
            if guard.gone_out:
                raise RefusedError("plan_pit_cold", name=self.name)
            self.pit.scheduler.start(
                Plan(steps, ending, self.context.now()), self.target
            )
            self.save(0)
            self.refresh()
            with suppress(DeviceError):  # The next poll tries again.
                await self._async_send_pending_target()

    async def async_stop_plan(self) -> None:
        """End any plan, and leave the target as it is. This needs no Stoker."""
        if self.pit.scheduler.plan:
            self._stop_scheduler()

    def _stop_scheduler(self) -> None:
        self.pit.scheduler.stop()
        self.save(0)
        self.refresh()

    async def async_set_target(self, celsius: float) -> None:
        """Set the target. On a pit, 0 C is off, and anything else is on."""
        async with self.connection.lock_and_refresh():
            await self._async_set_by_hand(celsius)

    async def async_set_pit(
        self, *, heat: bool | None = None, celsius: float | None = None
    ) -> None:
        """Switch the pit, change its target, or both. A target alone lights no fire."""
        async with self.connection.lock_and_refresh():
            if heat and celsius is None and self.has_target and self.pit.scheduler.plan:
                return
            if heat or (heat is None and self.has_target):
                target = self.heat_target if celsius is None else celsius
                await self._async_set_by_hand(target)
                return
            if heat is False:
                await self._async_set_by_hand(MIN_SETTING_C)
            if celsius is not None and celsius >= LOWEST_TARGET_C:
                self._target.heat_c = celsius
                self.save()
                self.refresh()

    async def _async_set_by_hand(self, celsius: float) -> None:
        self._stop_scheduler()
        self.pit.scheduler.kept_warm = True  # Until there is meat that is not done.
        await self._target.async_set(self.reading, celsius)

    async def async_set_limits(self, changes: Changes) -> None:
        """Set the low or the high alarm limit."""
        async with self.connection.lock_and_refresh():
            low = changes.get("low", self.reading.low)
            if low > changes.get("high", self.reading.high) + _STEP_C / 2:
                raise RefusedError("low_above_high")
            await self.connection.async_change(self.key, changes)

    async def async_set_alarm_mode(self, mode: AlarmMode) -> None:
        """Set the alarm mode, in place of any that switching on would restore."""
        async with self.connection.lock:
            await self._target.async_set_alarm_mode(mode)

    async def async_set_blower(self, blower_id: str | None) -> None:
        """Give the probe a blower, in place of any that a hold would give back."""
        async with self.connection.lock:
            await self._target.async_set_blower(blower_id)

    @override
    async def async_stop(self) -> None:
        """Say so if the air stays off with nobody to give it back."""
        if self.held and not self.hass.is_stopping:
            self.repairs.announce("air_left_off", name=self.name, outlives_entry=True)

    @override
    def dump(self) -> dict[str, Any]:
        return (
            super().dump()
            | self._target.dump()
            | {
                "blower_id": self._role.blower_id,
                "usually_food": self.usually_food,
                "unit": self.connection.unit,
                "cook": self.assistant.estimator.save(),
                "meat": self.meat.save(),
                "pit": self.pit.save(),
            }
        )

    @override
    def restore(self, record: Mapping[str, Any]) -> None:
        super().restore(record)
        self.repairs.clear("air_left_off")
        blower_id, now = record["blower_id"], self.context.now()
        blower_id = blower_id and str(blower_id)
        usually_food = bool(record.get("usually_food", blower_id is None))
        self._role = Role(blower_id, usually_food, now)
        self.reading = replace(self.reading, blower_id=blower_id)
        same_unit = record["unit"] == self.connection.unit
        self._target.restore(record, same_unit=same_unit)
        pit = Pit.load(record.get("pit", {}), now)
        self.pit = pit if same_unit else Pit(pit.settings)
        if same_unit:
            self.meat = MeatWatcher.load(record.get("meat", {}), now)
            self.assistant.estimator.restore(record["cook"])
