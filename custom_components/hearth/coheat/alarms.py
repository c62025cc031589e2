"""The house's alerts. One cause gives one alert, however many rooms it touches."""

from collections.abc import Sequence

from ..control.heating.room import Heating, Readings, Wish
from ..control.heating.watch import STALLED_AFTER_S, STALLING_AFTER_S, Lasting
from ..core.part import EntryContext
from ..core.repairs import Repairs
from ..core.units import format_temperature
from .senses import Senses

_BLIND_S = 9 * 60  # A second poll.
_THERMOMETER_S = 30 * 60
_FROST_RISK_C = 5
_FEWEST_FOR_RADIO = 3


class HouseAlarms:
    """Tells of trouble once for the house, if it is not one room's alone."""

    def __init__(self, context: EntryContext, hub_key: str) -> None:
        self._context = context
        self._alerts = context.alerts
        self._hub = hub_key
        self._silent: set[str] = set()
        self._stalling: dict[str, str] = {}  # The rooms' names.

    def note_relay(self, key: str, name: str, *, gone: bool | None) -> None:
        """Learn that a relay is gone, or is not; None if it has not been for long."""
        entry = self._context.entry
        if gone is False:
            self._silent.discard(key)
            self._alerts.end(key, "relay_lost")
            self._alerts.end(self._hub, "radio_lost")
            return
        self._silent.add(key)
        if not gone or self._alerts.is_active(self._hub, "radio_lost"):
            return
        if self._alerts.is_active(key, "relay_lost"):
            return
        if len(self._silent) >= max(_FEWEST_FOR_RADIO, len(entry.subentries)):
            self._alerts.begin(
                self._hub, "radio_lost", kind="relay_lost", name=entry.title
            )
        else:
            self._alerts.begin(key, "relay_lost", name=name)

    def recall_stall(self, key: str, name: str, stalled_s: float) -> None:
        """Count a room after a restart, so that no other's news ends their alert."""
        if stalled_s >= STALLING_AFTER_S and not self._alerts.is_active(
            key, "not_heating"
        ):
            self._stalling[key] = name

    def note_stall(self, key: str, name: str, stalled_s: float, room: str) -> None:
        """Learn how long a room has been heated in vain, and its temperature."""
        alerts = self._alerts
        if stalled_s < STALLING_AFTER_S:
            alerts.end(key, "not_heating")
            self._stalling.pop(key, None)
            if not self._stalling:
                alerts.end(self._hub, "house_not_heating")
            return
        if self._alerts.is_active(key, "not_heating"):
            return
        self._stalling[key] = name
        if stalled_s < STALLED_AFTER_S or self._alerts.is_active(
            self._hub, "house_not_heating"
        ):
            return
        if len(self._stalling) > 1:
            names = ", ".join(sorted(self._stalling.values())[:8])
            alerts.begin(self._hub, "house_not_heating", kind="not_heating", name=names)
        else:
            del self._stalling[key]
            alerts.begin(key, "not_heating", name=name, temperature=room)

    def forget(self, key: str) -> None:
        """Stop counting a relay that has been removed."""
        self._silent.discard(key)
        self.note_stall(key, "", 0, "")
        if not self._context.entry.subentries:
            self._alerts.end(self._hub, "radio_lost")


class RoomAlarms:
    """Tells of a room that has no temperature, is near freezing, or will not warm."""

    def __init__(
        self, context: EntryContext, key: str, repairs: Repairs, house: HouseAlarms
    ) -> None:
        self._context = context
        self._alerts = context.alerts
        self._key = key
        self._repairs = repairs
        self._house = house
        self._blind, self._no_thermometer = Lasting(), Lasting()

    def update(
        self,
        name: str,
        heating: Heating,
        wish: Wish,
        readings: Readings,
        senses: Sequence[Senses],
    ) -> None:
        """Begin and end the room's alerts."""
        heard = any(each.ever_heard for each in senses)  # Or it has its own repair.
        if heating.blind and heating.valve and wish.manual is None and heard:
            self._repairs.report("no_temperature", name=name)
        else:
            self._repairs.clear("no_temperature")
        # A relay that does not answer has an alert of its own.
        blind = readings.room_c is None and readings.answering
        lasted = self._blind.held(self._context.now(), blind, _BLIND_S)
        if readings.room_c is not None:
            self._check_temperature(name, readings.room_c, wish.frost_c)
            self._check_thermometers(name, senses)
            room = format_temperature(self._context.hass, readings.room_c, 1)
            self._house.note_stall(self._key, name, heating.stall.stalled_s, room)
        elif not blind:
            self._check_thermometers(name, senses)
        elif heating.may_be_frozen:
            if not self._alerts.is_active(self._key, "frost_risk"):
                self._alerts.begin(
                    self._key, "maybe_frozen", kind="frost_risk", name=name
                )
        elif lasted and not self._alerts.is_active(self._key, "maybe_frozen"):
            self._alerts.begin(self._key, "sensor_lost", name=name)

    def _check_temperature(self, name: str, room_c: float, frost_c: float) -> None:
        alerts, key = self._alerts, self._key
        alerts.end(key, "sensor_lost")
        risk_c = min(_FROST_RISK_C, frost_c - 1)
        if room_c >= risk_c + 1:
            alerts.end(key, "frost_risk")
            alerts.end(key, "maybe_frozen")
        elif room_c < risk_c and not self._alerts.is_active(key, "maybe_frozen"):
            room = format_temperature(self._context.hass, room_c, 1)
            alerts.begin(key, "frost_risk", name=name, temperature=room)

    def _check_thermometers(self, name: str, senses: Sequence[Senses]) -> None:
        dead = [s.thermometer for s in senses if s.thermometer_c is None]
        entity_id = next(filter(None, dead), None)
        if self._no_thermometer.held(self._context.now(), entity_id, _THERMOMETER_S):
            self._alerts.begin(
                self._key,
                "thermometer_lost",
                kind="sensor_lost",
                name=name,
                sensor=str(entity_id),
            )
        elif entity_id is None:
            self._alerts.end(self._key, "thermometer_lost")

    def clear(self) -> None:
        """Withdraw everything, for a relay that has joined another's room."""
        self._repairs.clear("no_temperature")
        self._house.note_stall(self._key, "", 0, "")
        for key in ("sensor_lost", "thermometer_lost", "frost_risk", "maybe_frozen"):
            self._alerts.end(self._key, key)
