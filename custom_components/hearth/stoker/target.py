"""A probe's target on the Stoker: off and on, who set it, and holding the air."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ..const import LOGGER
from ..control.plan import same
from ..core.part import EntryContext
from ..core.storage import SETTING_DELAY_S
from ..protocols.errors import DeviceError, NotAppliedError, in_range
from ..protocols.stoker import (
    MAX_SETTING_C,
    MIN_SETTING_C,
    AlarmMode,
    Changes,
    CommandFailedError,
    ProbeReading,
    Snapshot,
)
from .connection import Connection
from .hold import Hold, changes_between
from .manual import Ending, ManualMode

_DEFAULT_C = 107.25  # 225 F
LOWEST_TARGET_C = 0.5  # Anything lower may reach the Stoker as 0.


class Target:
    """Carries one probe's target to the Stoker. Callers hold the connection's lock."""

    def __init__(
        self,
        key: str,
        context: EntryContext,
        connection: Connection,
        manual: ManualMode,
    ) -> None:
        self.heat_c = _DEFAULT_C  # The target, or while off the last one.
        # A target that we set in a unit that has since been changed, as we meant it.
        self.wrong_unit_c: float | None = None
        self._key = key
        self._context = context
        self._connection = connection
        self._manual = manual
        self._muted_alarm: AlarmMode | None = None
        self._sent_c: float | None = None  # For as long as the target is ours.
        self._seen_c: float | None = None

    @property
    def hold(self) -> Hold | None:
        """The hold of the pit's air, until the Stoker has its real settings back."""
        return self._connection.holds.get(self._key)

    @property
    def _snapshot(self) -> Snapshot:
        return self._connection.snapshot or Snapshot({}, {})

    def see_hold(self, actual: ProbeReading, *, may_have_restarted: bool) -> bool:
        """Follow any hold, and return whether the keypad has overruled it."""
        if (hold := self.hold) is None:
            return False
        snapshot = self._snapshot
        overruled = hold.see(
            self._context.now(), actual, snapshot, may_have_restarted=may_have_restarted
        )
        if hold.muted and hold.target_c <= MIN_SETTING_C:
            hold.muted = False
            self.mute(AlarmMode.FOOD)
        back = hold.blower_id in (None, actual.blower_id)
        if hold.ending and back and not changes_between(actual, self.real(actual)):
            del self._connection.holds[self._key]
            self._save()
            if hold.in_flash:
                self._connection.save_soon()
        return overruled

    def real(self, actual: ProbeReading) -> ProbeReading:
        """Return a reading as it would be with no hold."""
        return self.hold.real(actual, self._snapshot) if self.hold else actual

    def see(self, reading: ProbeReading, *, is_pit: bool) -> None:
        """Take in the real reading."""
        target = min(reading.target, MAX_SETTING_C)
        if self.wrong_unit_c is not None:
            if is_pit and reading.has_target and not same(target, self.wrong_unit_c):
                return
            self.wrong_unit_c = None
            self._save()
        moved = self._seen_c is not None and not same(target, self._seen_c)
        if moved and self._sent_c is not None and not same(target, self._sent_c):
            self._sent_c = None
            self._save()
        self._seen_c = target
        if reading.has_target and target != self.heat_c:
            self.heat_c = target
            self._save()

    async def async_set(self, reading: ProbeReading, celsius: float) -> None:
        """Set the target. On a pit, 0 C is off, and anything else is on."""
        connection, hold = self._connection, self.hold
        if celsius < LOWEST_TARGET_C:
            await self._async_switch_off(reading)
            return
        self._sent_c, self.wrong_unit_c = celsius, None
        self._save()
        if hold is None:
            await connection.async_change(self._key, Changes(target=celsius))
        else:  # The air stays off: an automation does not know that the probe is out.
            hold.target_c = celsius
            await self._context.storage.async_save()
            if connection.has_binary:
                connection.save_soon()
            with suppress(DeviceError):
                await connection.async_read()
        await self.async_restore_alarm()

    async def _async_switch_off(self, reading: ProbeReading) -> None:
        connection = self._connection
        self._sent_c = MIN_SETTING_C
        self._save()
        if hold := self.hold:
            hold.target_c, hold.muted, hold.ending = MIN_SETTING_C, False, True
        if self._manual.active and reading.blower_id in self._snapshot.blowers:
            # The blower heeds no target now. It refuses if the mode has just ended.
            with suppress(DeviceError):
                await connection.async_change(
                    reading.blower_id, Changes(on=False), save=False
                )
        changes = Changes(target=MIN_SETTING_C)
        if reading.blower_id and reading.alarm_mode:
            # The Stoker would sound at once for food, and later for a cold fire.
            changes = Changes(alarm_mode=AlarmMode.NONE, target=MIN_SETTING_C)
            self.mute(reading.alarm_mode)
        await connection.async_change(self._key, changes)

    async def async_hold_air(self, *, wanted: bool) -> None:
        """Stop the pit's air or give it back, if the Stoker has it otherwise."""
        connection = self._connection
        if wanted and self._manual.must_end:
            await self._manual.async_enforce(Ending.PROBE_LOST)  # It heeds no target.
        if wanted and self.hold is None and connection.unsaved:
            with suppress(DeviceError):  # So that we know what a restart brings back.
                await connection.async_save()
        snapshot = self._snapshot
        if (actual := snapshot.probes.get(self._key)) is None:
            return
        if (hold := self.hold) is None and not wanted:
            return
        noted = hold and replace(hold)
        hold = connection.holds[self._key] = hold or Hold.of(actual)
        hold.ending = not wanted
        if wanted:
            blower = snapshot.blowers.get(actual.blower_id or "")
            blowing = bool(blower and blower.blowing) and not self._manual.active
            hold.note(self._context.now(), actual, blowing=blowing)
        if hold != noted:
            await self._context.storage.async_save()
        due = hold.held(actual) if wanted else hold.real(actual, snapshot)
        if changes := changes_between(actual, due):
            await connection.async_change(self._key, changes, save=False)

    async def async_set_alarm_mode(self, mode: AlarmMode) -> None:
        """Set the alarm mode, in place of any that switching on would restore."""
        if hold := self.hold:
            hold.muted = mode is AlarmMode.FOOD
            mode = AlarmMode.NONE if hold.muted else mode
            self._context.storage.save_within(0)
        await self._connection.async_change(self._key, Changes(alarm_mode=mode))
        self.mute(None)

    async def async_set_blower(self, blower_id: str | None) -> None:
        """Give the probe a blower, in place of any that a hold would give back."""
        if hold := self.hold:
            hold.blower_id = None
        await self._connection.async_change(self._key, Changes(blower_id=blower_id))

    async def async_restore_alarm(self) -> None:
        """Undo what off did to the alarm, whoever lit the pit."""
        reading = self._snapshot.probes.get(self._key)
        if not (self._muted_alarm and reading and reading.has_target) or self.hold:
            return
        try:
            if reading.alarm_mode is AlarmMode.NONE:
                changes = Changes(alarm_mode=self._muted_alarm)
                await self._connection.async_change(self._key, changes)
        except (CommandFailedError, NotAppliedError) as err:
            name = reading.name
            LOGGER.warning("The alarm of %s could not be restored: %s", name, err)
        except DeviceError:
            return  # The next poll tries again.
        self.mute(None)

    def mute(self, mode: AlarmMode | None) -> None:
        """Note the alarm mode that switching on will restore."""
        if mode != self._muted_alarm:
            self._muted_alarm = mode
            self._save()

    def _save(self) -> None:
        self._context.storage.save_within(SETTING_DELAY_S)

    def dump(self) -> dict[str, Any]:
        """Return what must outlive a restart."""
        return {
            "heat_target": self.heat_c,
            "muted_alarm": self._muted_alarm,
            "sent_target": self._sent_c,
            "seen_target": self._seen_c,
            "doubted_target": self.wrong_unit_c,
            "hold": self.hold and self.hold.save(),
        }

    def restore(self, record: Mapping[str, Any], *, same_unit: bool) -> None:
        """Take back a dump, raising one of `storage.MALFORMED` if it is damaged."""
        if record.get("hold"):
            hold = Hold.load(record["hold"], self._context.now())
            self._connection.holds[self._key] = hold
        self._muted_alarm = AlarmMode.read(record["muted_alarm"])
        heat_c = in_range(record["heat_target"], MIN_SETTING_C, MAX_SETTING_C)
        # Release 0.1 did not note who set a target, so it may have been us.
        sent_c = _optional(record.get("sent_target", heat_c))
        self.wrong_unit_c = _optional(record.get("doubted_target"))
        if same_unit:
            self.heat_c, self._sent_c = heat_c, sent_c
            self._seen_c = _optional(record.get("seen_target", heat_c))
            return
        # A target that was sent or read in the wrong unit may be twice as hot.
        if self.hold:
            self.hold.expire()
            sent_c = MIN_SETTING_C
        if sent_c is not None:
            self.wrong_unit_c = sent_c


def _optional(value: Any) -> float | None:
    return None if value is None else float(value)
