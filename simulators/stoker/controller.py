"""The Stoker's own state: its parts, its control loop and its flash."""

import math
from typing import Any

from simulators.physics import Timeline

from .cooker import AMBIENT_C, Fire, Meat
from .parts import Blower, Probe

STEP_S = 10.0


class RefusedError(Exception):
    """The Stoker will not do what it was asked."""


class Controller:
    """Everything about a Stoker but its ports.

    `probes` and `blowers` include the parts whose `plugged` is off.
    """

    def __init__(self) -> None:
        self.timeline = Timeline(self._advance)
        self.probes: list[Probe] = []
        self.blowers: list[Blower] = []
        self.flash: dict[str, dict[str, Any]] = {}
        self.firmware = (2, 6, 0, 226)
        self.locked = False  # a binary client has turned the other services off
        self._fires: list[Fire] = []
        self._manual_mode = False

    @property
    def manual_mode(self) -> bool:
        """Whether a client has the blowers; they stay as they are when it begins."""
        return self._manual_mode

    @manual_mode.setter
    def manual_mode(self, manual: bool) -> None:
        self._manual_mode = manual
        for blower in self.blowers:
            blower.held = blower.on if manual else None

    @property
    def buzzing(self) -> bool:
        """Whether the Stoker's own buzzer sounds."""
        return any(probe.plugged and probe.alarming for probe in self.probes)

    def add_pit(
        self,
        name: str,
        blower_name: str,
        target: float,
        temperature: float = AMBIENT_C,
    ) -> Probe:
        """Plug in a probe and a blower on a new fire."""
        fire = self._add_fire(temperature)
        probe = self.add_probe(name, target, fire=fire)
        probe.blower = self.add_blower(blower_name, fire)
        self.store(probe)
        return probe

    def add_probe(
        self,
        name: str | None = None,
        target: float = 0.0,
        *,
        meat_c: float | None = None,
        fire: Fire | None = None,
    ) -> Probe:
        """Plug in a probe in the first pit, or in `fire`; in meat, given `meat_c`."""
        part_id = f"{0x44 + len(self.probes):02X}0000112A621E30"
        meat = None if meat_c is None else Meat(self.timeline, meat_c)
        probe = Probe(part_id, name or part_id, fire or self._first_fire(), meat)
        probe.target = target
        self.probes.append(probe)
        self.store(probe)
        return probe

    def add_blower(self, name: str | None = None, fire: Fire | None = None) -> Blower:
        """Plug in a blower that no probe controls yet."""
        part_id = f"{0x71 + len(self.blowers):02X}0000001C4D2A05"
        blower = Blower(part_id, name or part_id, fire or self._first_fire())
        blower.held = False if self.manual_mode else None
        self.blowers.append(blower)
        self.store(blower)
        return blower

    def find[T: Probe | Blower](self, parts: list[T], part_id: object) -> T:
        """Return the plugged-in part that has this ID."""
        for part in parts:
            if part.id == part_id and part.plugged:
                return part
        raise RefusedError("no such device")

    def blower_of(self, probe: Probe) -> Blower | None:
        """Return the plugged-in blower that a probe controls."""
        return probe.blower if probe.blower and probe.blower.plugged else None

    def probe_of(self, blower: Blower) -> Probe | None:
        """Return the plugged-in probe that controls a blower."""
        return next((p for p in self.probes if p.blower is blower and p.plugged), None)

    def assign(self, probe: Probe, blower: Blower | None) -> None:
        """Give a blower to a probe, taking it from any other."""
        for other in self.probes:
            if other.blower is blower:
                other.blower = None
        probe.blower = blower

    def store(self, *parts: Probe | Blower) -> None:
        """Copy the settings of some parts, or of all, to flash."""
        for part in parts or self._parts():
            self.flash[part.id] = {key: getattr(part, key) for key in part.SETTINGS}

    def restore(self) -> None:
        """Lose whatever is not in flash."""
        self.manual_mode = False
        for part in self._parts():
            for key, value in self.flash.get(part.id, {}).items():
                setattr(part, key, value)

    def _parts(self) -> tuple[Probe | Blower, ...]:
        return (*self.probes, *self.blowers)

    def _add_fire(self, temperature: float) -> Fire:
        self._fires.append(Fire(self.timeline, temperature))
        return self._fires[-1]

    def _first_fire(self) -> Fire:
        return self._fires[0] if self._fires else self._add_fire(AMBIENT_C)

    def _advance(self, start: float, end: float) -> None:
        steps = math.ceil((end - start) / STEP_S)
        seconds = (end - start) / steps
        loops = [(blower, self.probe_of(blower)) for blower in self.blowers]
        for _ in range(steps):
            air = dict.fromkeys(self._fires, 0.0)
            for blower, pit_probe in loops:
                blower.control(seconds, pit_probe)
                air[blower.fire] += blower.duty / 100
            for fire, share in air.items():
                fire.step(seconds, share)
            for probe in self.probes:
                if probe.meat:
                    probe.meat.step(seconds, probe.fire.temperature)
                probe.step(seconds)
