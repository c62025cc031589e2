"""A Stoker's temperature probe, which is a pit when it has a blower."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, override

from ..const import LOGGER
from ..control.cook import Phase
from ..core.errors import RefusedError
from ..core.part import EntryContext
from ..core.storage import LEARNT_DELAY_S
from ..protocols.errors import DeviceError, NotAppliedError, in_range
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
from .assistant import Assistant
from .component import Component
from .connection import Connection
from .manual import ManualMode
from .wiring import Wiring

_DEFAULT_TARGET_C = 107.25  # 225 F
_STEP_C = 1 / 8
_LOWEST_TARGET_C = 0.5  # Anything lower may reach the Stoker as 0.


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
        self.heat_target = _DEFAULT_TARGET_C  # The target, or while off the last one.
        self.assistant = Assistant()
        self._last_blower_id = reading.blower_id
        self._muted_alarm: AlarmMode | None = None

    @property
    def is_pit(self) -> bool:
        """Whether the probe has a blower."""
        return self.reading.blower_id is not None

    @property
    def is_food(self) -> bool:
        """Whether the probe is neither a pit nor one whose blower is unplugged."""
        return self._last_blower_id is None

    @property
    def target(self) -> float:
        """The target that the cook wants; 0 C is none."""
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
    def _effort(self) -> float:
        """The share of its allowed maximum that the pit's blower is working at."""
        if (blower := self.blower) is None or not blower.blowing:
            return 0
        if not self.connection.has_binary:
            return 1  # HTTP tells only whether it is on at this instant.
        return min(1, blower.duty / max(1, blower.duty_limits.maximum))

    @property
    def alarm(self) -> bool | None:
        """Whether the probe's alarm condition holds. An unset limit is no limit."""
        reading, now = self.reading, self.reading.temperature
        if now is None or reading.alarm_mode is None:
            return None
        if reading.alarm_mode is AlarmMode.FOOD:
            return self.has_target and now >= reading.target
        if reading.alarm_mode is AlarmMode.FIRE and (
            self.has_target or not self.is_pit
        ):
            return (reading.low > 0 and now < reading.low) or now > reading.high > 0
        return False

    @override
    def find(self, snapshot: Snapshot) -> ProbeReading | None:
        return snapshot.probes.get(self.key)

    @override
    def take(self, reading: ProbeReading) -> None:
        wiring = self.reading.blower_id, self._last_blower_id
        super().take(reading)
        if reading.blower_id or self._last_blower_id not in self.wiring.unplugged:
            self._last_blower_id = reading.blower_id
        target = min(reading.target, MAX_SETTING_C)
        if self.has_target and target != self.heat_target:
            self.heat_target = target
            self.save()
        if self.is_food:
            self.assistant.follow_meat(self.context.now(), reading, self.wiring.pit_c)
            if self.assistant.advice.phase is not Phase.IDLE:
                self.save(LEARNT_DELAY_S)
        else:
            self.assistant.follow_pit(self.context.now(), reading, self._effort)
        if wiring != (reading.blower_id, self._last_blower_id):
            self.add_entities()
            self.save()

    @override
    def shown(self) -> object:
        return (
            self.reading,
            self.heat_target,
            self.blowing,
            self.is_food,
            self.assistant.advice,
            self.wiring.blower_choices,
        )

    async def async_set_target(self, celsius: float) -> None:
        """Set the target. On a pit, 0 C is off, and anything else is on."""
        async with self.connection.lock_and_refresh():
            await self._async_set_target(celsius)

    async def async_set_pit(
        self, *, heat: bool | None = None, celsius: float | None = None
    ) -> None:
        """Switch the pit, change its target, or both. A target alone lights no fire."""
        async with self.connection.lock_and_refresh():
            if heat or (heat is None and self.has_target):
                target = self.heat_target if celsius is None else celsius
                await self._async_set_target(target)
                return
            if heat is False:
                await self._async_set_target(MIN_SETTING_C)
            if celsius is not None and celsius >= _LOWEST_TARGET_C:
                self.heat_target = celsius
                self.save()
                self.refresh()

    async def _async_set_target(self, celsius: float) -> None:
        connection, mode = self.connection, self.reading.alarm_mode
        if celsius >= _LOWEST_TARGET_C:
            await connection.async_change(self.key, Changes(target=celsius))
            await self.async_restore_alarm()
            return
        if self._manual.active and (blower := self.blower):
            # The blower heeds no target now. It refuses if the mode has just ended.
            with suppress(DeviceError):
                await connection.async_change(blower.id, Changes(on=False), save=False)
        changes = Changes(target=MIN_SETTING_C)
        if self.is_pit and mode:
            # The Stoker would sound at once for food, and later for a cold fire.
            changes = Changes(alarm_mode=AlarmMode.NONE, target=MIN_SETTING_C)
            self._mute(mode)
        await connection.async_change(self.key, changes)

    async def async_restore_alarm(self) -> None:
        """Undo what off did to the alarm, whoever lit the pit. Hold the lock."""
        if not (self._muted_alarm and self.available and self.has_target):
            return
        try:
            if self.reading.alarm_mode is AlarmMode.NONE:
                changes = Changes(alarm_mode=self._muted_alarm)
                await self.connection.async_change(self.key, changes)
        except (CommandFailedError, NotAppliedError) as err:
            LOGGER.warning("The alarm of %s could not be restored: %s", self.name, err)
        except DeviceError:
            return  # The next poll tries again.
        self._mute(None)

    async def async_set_limits(self, changes: Changes) -> None:
        """Set the low or the high alarm limit."""
        async with self.connection.lock_and_refresh():
            low = changes.get("low", self.reading.low)
            if low > changes.get("high", self.reading.high) + _STEP_C / 2:
                raise RefusedError("low_above_high")
            await self.connection.async_change(self.key, changes)

    async def async_set_alarm_mode(self, mode: AlarmMode) -> None:
        """Set the alarm mode, in place of any that switching on would restore."""
        await self.async_change(Changes(alarm_mode=mode))
        self._mute(None)

    def _mute(self, mode: AlarmMode | None) -> None:
        if mode != self._muted_alarm:
            self._muted_alarm = mode
            self.save()

    @override
    def dump(self) -> dict[str, Any]:
        return super().dump() | {
            "blower_id": self._last_blower_id,
            "heat_target": self.heat_target,
            "unit": self.connection.unit,
            "muted_alarm": self._muted_alarm,
            "cook": self.assistant.estimator.save(),
        }

    @override
    def restore(self, record: Mapping[str, Any]) -> None:
        super().restore(record)
        blower_id = record["blower_id"]
        self._last_blower_id = blower_id and str(blower_id)
        self.reading = replace(self.reading, blower_id=self._last_blower_id)
        self._muted_alarm = AlarmMode.read(record["muted_alarm"])
        target = in_range(record["heat_target"], MIN_SETTING_C, MAX_SETTING_C)
        # A target that was read in the wrong unit may be twice as hot as was meant.
        if record["unit"] == self.connection.unit:
            self.heat_target = target
            self.assistant.estimator.restore(record["cook"])
