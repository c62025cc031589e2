"""A room: what the user wants of it, what is sensed in it, and its valves' position."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Protocol

from ..control.heating.room import SAFE_VALVE, Heating, Readings, Status, Wish
from ..core.part import EntryContext
from ..core.repairs import Repairs
from ..core.storage import LEARNT_DELAY_S, SETTING_DELAY_S
from ..protocols.coheat import KEEP_ALIVE_S
from .alarms import RoomAlarms
from .const import (
    CONF_OPTIMUM_START,
    CONF_SCHEDULE,
    CONF_WINDOW_CONTACT,
    CONF_WINDOW_DETECTION,
)
from .controls import Controls
from .house import House
from .schedule import Schedule
from .senses import Senses
from .settings import Settings
from .timers import Timer

WINDOW_INTERVAL_S = 180
HEATING_INTERVAL_S = 600
_URGENT_DELAY_S = 60  # At start-up, every relay's first reply may move its valve.
_STEADY_DELAY_S = 3600  # Between writes of the store, while no valve moves.


class Radiator(Protocol):
    """A relay, as its room sees it."""

    senses: Senses

    @property
    def offset_c(self) -> float:
        """The correction for the relay's own sensor."""

    @property
    def floor(self) -> int:
        """How far the boiler keeps the valve open."""

    def take_decision(self) -> None:
        """Work out what the room's decision means for this valve."""

    def carry_out(self, *, urgent: bool) -> None:
        """Have a new position sent, now or in due course, and show the room."""


class Room:
    """A room. It knows nothing of the radio that carries out its decisions.

    The room of a relay that follows another has no radiator, and decides nothing.
    `on_change` is called when the user changes a setting.
    """

    def __init__(
        self,
        context: EntryContext,
        key: str,
        repairs: Repairs,
        house: House,
        on_change: Callable[[], None],
    ) -> None:
        self.key = key
        self.schedule = Schedule(context, self.update)
        self.controls = Controls(context, self.schedule, on_change)
        self.heating = Heating()
        self.radiators: Sequence[Radiator] = ()
        self._context = context
        self._repairs = repairs
        self._house = house
        self._alarms = RoomAlarms(context, key, repairs, house.alarms)
        self._name = ""
        self._optimum_start = True
        self._wish: Wish | None = None
        self._timer = Timer(context.now, self.update)

    @property
    def settings(self) -> Settings:
        """The settings that are in force."""
        return self.controls.in_force

    @property
    def room_c(self) -> float | None:
        """The temperature to go by, if any can be trusted."""
        return self._temperature()[0]

    @property
    def status(self) -> Status:
        """Why the valves are where they are."""
        return self.heating.status(self._wish) if self._wish else Status.NO_TEMPERATURE

    def _temperature(self) -> tuple[float | None, int, bool]:
        """Return the best reading, whose it is, and whether a thermometer's."""
        for index, radiator in enumerate(self.radiators):
            if radiator.senses.thermometer_c is not None:
                return radiator.senses.thermometer_c, index, True
        for index, radiator in enumerate(self.radiators):
            if radiator.senses.relay_c is not None:
                return radiator.senses.relay_c, index, False
        return None, 0, False

    def interval_s(self, senses: Senses) -> float:
        """Return how soon a new reading from one relay would be worth its airtime."""
        if self._wish is None or self.settings.by_hand or not self.settings.on:
            return KEEP_ALIVE_S
        if senses.options[CONF_WINDOW_CONTACT]:
            return min(WINDOW_INTERVAL_S, senses.window.confirm_in_s or KEEP_ALIVE_S)
        _, index, exact = self._temperature()
        used = not exact and self.radiators[index].senses is senses
        used |= senses.options[CONF_WINDOW_DETECTION]
        useful = used and self.heating.wants_readings(self._wish)
        return HEATING_INTERVAL_S if useful else KEEP_ALIVE_S

    def configure(self, name: str, options: Mapping[str, Any]) -> None:
        """Follow the options of the room's own relay."""
        self._name, self._optimum_start = name, options[CONF_OPTIMUM_START]
        self._house.alarms.recall_stall(self.key, name, self.heating.stall.stalled_s)
        radiators, self.radiators = self.radiators, ()  # Decide nothing half way.
        self.schedule.configure(options.get(CONF_SCHEDULE))
        self.controls.apply_schedule()
        self.radiators = radiators
        self.update(urgent=True)

    def set_radiators(self, radiators: Sequence[Radiator]) -> None:
        """Take the relays that heat this room, its own first."""
        if list(radiators) != list(self.radiators):
            self.radiators = radiators
            self.update(urgent=True)
        if not radiators:
            self._alarms.clear()
            self._house.temperatures.pop(self.key, None)
            for repair in ("schedule_missing", "schedule_temperature"):
                self._repairs.clear(repair)

    def stop(self) -> None:
        """Decide no more."""
        self.radiators = ()
        self._timer.stop()
        self.schedule.stop()

    def update(self, *, urgent: bool = False) -> None:
        """Decide from how things stand, and have it carried out."""
        if not self.radiators:
            return
        now, heating, before = self._context.now(), self.heating, self.heating.valve
        senses = [radiator.senses for radiator in self.radiators]
        for radiator in self.radiators:
            radiator.senses.offset_c = radiator.offset_c
            radiator.senses.update(now)
        self._timer.set(self.controls.update(now))
        wish = self.controls.wish(
            self._house.away,
            window_open=any(each.window.pausing for each in senses),
            optimum_start=self._optimum_start,
        )
        was, self._wish = self._wish or wish, wish
        asked = (wish.target_c, wish.frost_c, wish.reason, wish.manual) != (
            was.target_c,
            was.frost_c,
            was.reason,
            was.manual,
        )
        # Until what the room goes by is there, polls carry the last position.
        late = any(each.thermometer_late for each in senses)
        waiting = senses[0].awaiting_reply or late
        readings = self._readings(senses, waiting=waiting)
        if decided := asked or not waiting:
            heating.decide(now, wish, readings)
            self.controls.preheating = self.status is Status.PREHEATING
        if not readings.waiting:
            self._house.temperatures[self.key] = heating.hint_c
            self._alarms.update(self._name, heating, wish, readings, senses)
        self._check_schedule()
        self._carry_out(before, urgent=asked or (urgent and decided))

    def _readings(self, senses: Sequence[Senses], *, waiting: bool) -> Readings:
        room_c, index, exact = self._temperature()
        replies = [each.reply for each in senses if each.reply]
        blind = room_c is None
        openings = [max(self.heating.valve, each.floor) for each in self.radiators]
        return Readings(
            room_c,
            next((r.pipe_c for r in replies if r.pipe_c is not None), None),
            exact=exact,
            source=(index, exact),
            answering=bool(replies),
            waiting=waiting or (blind and any(s.awaiting_reply for s in senses)),
            boiler_on=self._house.boiler.gives_heat,
            opening=sum(openings) // len(openings),
            syncing=any(reply.syncing for reply in replies),
            others_c=self._house.others_c(self.key) if blind else (),
        )

    def _check_schedule(self) -> None:
        if self.controls.schedule_missing:
            self._repairs.report("schedule_missing", name=self._name)
        else:
            self._repairs.clear("schedule_missing")
        if self.schedule.misread:
            self._repairs.report("schedule_temperature", name=self._name)
        else:
            self._repairs.clear("schedule_temperature")

    def _carry_out(self, before: int, *, urgent: bool) -> None:
        for radiator in self.radiators:
            radiator.take_decision()
        self._house.boiler.update()  # Before any poll, since it may hold a valve open.
        for radiator in self.radiators:
            radiator.carry_out(urgent=urgent)
        if self.heating.valve == before:
            delay_s = _STEADY_DELAY_S
        elif before == SAFE_VALVE and urgent:
            delay_s = SETTING_DELAY_S  # Or a power cut would bring the default back.
        else:
            delay_s = _URGENT_DELAY_S if urgent else LEARNT_DELAY_S
        self._context.storage.save_within(delay_s)

    def dump(self) -> dict[str, Any]:
        """Return what must outlive a restart."""
        return self.controls.dump() | self.heating.save()

    def restore(self, record: Mapping[str, Any]) -> None:
        """Take back a dump, the most precious first, in case the rest is damaged."""
        self.controls.restore(record)
        self.heating.restore(record, self._context.now())
