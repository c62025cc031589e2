"""A Stoker's temperature probe, which is a pit when it has a blower."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any, override

from ..errors import RefusedError
from ..protocols.errors import in_range
from ..protocols.stoker import (
    MAX_SETTING_C,
    MIN_SETTING_C,
    AlarmMode,
    BlowerReading,
    Changes,
    ProbeReading,
    Snapshot,
)
from .component import Component

if TYPE_CHECKING:
    from .coordinator import StokerCoordinator

_DEFAULT_TARGET_C = 107.25  # 225 F
_STEP_C = 1 / 8


class Probe(Component[ProbeReading]):
    """A probe. The Stoker has no off, so a pit is off when its target is 0 C."""

    model = "Probe"

    def __init__(self, coordinator: StokerCoordinator, reading: ProbeReading) -> None:
        super().__init__(coordinator, reading)
        self.heat_target = _DEFAULT_TARGET_C  # The target, or while off the last one.
        self._muted_alarm: AlarmMode | None = None

    @property
    def is_pit(self) -> bool:
        """Whether the probe has a blower."""
        return self.reading.blower_id is not None

    @property
    def has_target(self) -> bool:
        """Whether a target is set; for a pit, whether it is on."""
        return self.reading.target > MIN_SETTING_C

    @property
    def blower(self) -> BlowerReading | None:
        """The pit's blower, if it is plugged in."""
        snapshot = self.coordinator.snapshot
        return snapshot.blowers.get(self.reading.blower_id or "") if snapshot else None

    @property
    def blowing(self) -> bool:
        """Whether the pit's blower is at work, or in a pause of its duty cycle."""
        return (blower := self.blower) is not None and (blower.on or blower.duty > 0)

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
        rewired = reading.blower_id != self.reading.blower_id
        super().take(reading)
        target = min(reading.target, MAX_SETTING_C)
        if self.has_target and target != self.heat_target:
            self.heat_target = target
            self.save()
        if rewired:
            self.coordinator.refresh_part(self)
            self.save()

    @override
    def shown(self) -> object:
        return (
            self.reading,
            self.heat_target,
            self.blowing,
            self.coordinator.blower_choices,
        )

    async def async_set_target(self, celsius: float) -> None:
        """Set the target. On a pit, 0 C is off, and anything else is on."""
        async with self.coordinator.turns:
            changes = Changes(target=celsius)
            mode = self.reading.alarm_mode
            if celsius == MIN_SETTING_C and self.is_pit and mode:
                # The Stoker would sound at once for food, and later for a cold fire.
                changes = Changes(alarm_mode=AlarmMode.NONE, target=celsius)
                self._mute(mode)
            elif celsius > MIN_SETTING_C and self._muted_alarm and not mode:
                changes["alarm_mode"] = self._muted_alarm
            await self.coordinator.async_change(self, changes)
            if celsius > MIN_SETTING_C:
                self._mute(None)

    def remember_target(self, celsius: float) -> None:
        """Choose the target that a pit will have when it is next switched on."""
        if celsius > MIN_SETTING_C:
            self.heat_target = celsius
            self.save()
            self.refresh()

    async def async_set_limits(self, changes: Changes) -> None:
        """Set the low or the high alarm limit."""
        async with self.coordinator.turns:
            low = changes.get("low", self.reading.low)
            if low > changes.get("high", self.reading.high) + _STEP_C / 2:
                raise RefusedError("low_above_high")
            await self.coordinator.async_change(self, changes)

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
            "blower_id": self.reading.blower_id,
            "heat_target": self.heat_target,
            "muted_alarm": self._muted_alarm,
        }

    @override
    def restore(self, record: Mapping[str, Any]) -> None:
        super().restore(record)
        blower_id = record["blower_id"]
        self.reading = replace(self.reading, blower_id=blower_id and str(blower_id))
        self.heat_target = in_range(record["heat_target"], MIN_SETTING_C, MAX_SETTING_C)
        self._muted_alarm = AlarmMode.read(record["muted_alarm"])
