"""Live through a seeded night's cook, in Home Assistant and against the simulator."""

import asyncio
import random
from collections.abc import Awaitable, Callable
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er

from simulators.faults import Fault
from simulators.link import Link
from simulators.stoker import PortMode, Stoker

from . import user
from .alerts import AlertLog
from .clock import HOUR, MINUTE

LENGTH_S = 4 * HOUR
LOST = 3 / 16
BAND_C = 15
NEWS = {"pit_ready", "nearly_done", "done", "plan_step"}
# Each trouble, and the kinds of alert that tell of it.
TROUBLES = {
    "probe falls out": {"probe_out"},
    "flare-up": {"too_hot"},
    "fuel runs out": {"fire_dying", "too_cold"},
    "never catches": {"too_cold"},
    "pit probe unplugged": {"probe_lost"},
    "blower unplugged": {"blower_lost"},
    "food probe shorts": {"probe_lost"},
    "Stoker gone": {"offline"},
}
_LOOK_S = 10
_LIGHTING_S = 5 * MINUTE  # A simulated fire that has caught is in its band by then.


@dataclass
class Outcome:
    """What came of a night. Times are from its start."""

    seed: int
    trouble: str | None
    alerts: list[tuple[float, str]] = field(default_factory=list)
    visible_s: float | None = None  # When a poll could first have shown the trouble.
    blind_s: list[float] = field(default_factory=list)  # Looks when none could.
    hottest_c: float = 0  # Above the night's highest target.
    early_done: bool = False

    @property
    def told_s(self) -> float | None:
        """When the trouble was told."""
        kinds = TROUBLES.get(self.trouble or "", set())
        since_s = self.visible_s or 0
        return next((t for t, k in self.alerts if k in kinds and t >= since_s), None)

    def delay_s(self, *, outage: bool) -> float | None:
        """Return how long the telling took, with or without an outage it waited for."""
        if self.told_s is None or self.visible_s is None:
            return None
        before = [t for t in self.blind_s if self.visible_s < t < self.told_s]
        waited_s = 0
        if not outage and before and self.told_s - before[-1] <= MINUTE:
            while before[-1] - waited_s in before:
                waited_s += _LOOK_S
        return self.told_s - self.visible_s - waited_s

    @property
    def false_alarms(self) -> list[str]:
        """The troubles that were told before there was any, and `done` too soon."""
        until_s = LENGTH_S * 2 if self.visible_s is None else self.visible_s
        told = [k for t, k in self.alerts if k not in NEWS and t < until_s]
        return told + ["done"] * self.early_done


class Night:
    """Lighting, lids, wrapping, a new target, drop-outs and power cuts.

    A night with an odd seed has one trouble besides.
    """

    def __init__(self, hass: HomeAssistant, stoker: Stoker, seed: int) -> None:
        self._hass, self._stoker = hass, stoker
        self._random = random.Random(seed)
        trouble = list(TROUBLES)[seed // 2 % len(TROUBLES)] if seed % 2 else None
        self._outcome = Outcome(seed, trouble)
        self._start = 0.0
        self._struck = False
        self._outages = 0
        self._highest_c = 0.0

    async def live(self) -> Outcome:
        """Run the night."""
        hass, stoker, outcome = self._hass, self._stoker, self._outcome
        chance = self._random
        stoker.fire.temperature, stoker.fire.has_fuel = 20, False
        assert stoker.food.meat
        stoker.food.meat.temperature = chance.uniform(4, 15)
        stoker.food.target = chance.choice([63, 74, 90, 95])
        stoker.pit.outside_c = chance.uniform(-10, 35)
        stoker.pit.target = 0
        if chance.random() < 0.25:
            stoker.port_mode = PortMode.CLOSED
        entry = await user.add_stoker(hass, stoker)
        if chance.random() < 0.9:  # The slowest that a cook is polled, and the hardest.
            await user.set_options(hass, entry, scan_interval=30)
        if chance.random() < 0.25:
            await user.act(hass, "switch.pit_stop_air_while_lid_is_open", "turn_on")
        registry = er.async_get(hass)
        for entity in er.async_entries_for_config_entry(registry, entry.entry_id):
            if entity.domain != "event":  # The guard needs none, and they take time.
                registry.async_update_entity(
                    entity.entity_id, disabled_by=er.RegistryEntryDisabler.USER
                )
        await asyncio.sleep(MINUTE)  # Home Assistant reloads the entry for that.
        log, self._start = AlertLog(hass), hass.loop.time()
        self._set_target(chance.choice([107, 121, 135]))
        self._struck = outcome.trouble == "never catches"
        stoker.fire.has_fuel = not self._struck
        self._lose_exchanges()
        async with asyncio.TaskGroup() as tasks:
            tasks.create_task(self._look(log))
            tasks.create_task(self._in_turn(self._chores()))
            tasks.create_task(self._in_turn(self._outages_of(entry)))
            if outcome.trouble and not self._struck:
                tasks.create_task(self._strike())
        times = (time - self._start for time in log.times)
        outcome.alerts = list(zip(times, log.kinds, strict=True))
        return outcome

    def _lose_exchanges(self) -> None:
        faults, chance = self._stoker.faults, random.Random(self._random.random())
        swallows = faults.swallows

        def sometimes(link: Link) -> bool:
            if chance.random() < LOST:
                faults.after_command = chance.random() < 0.5
                faults.once(chance.choice([Fault.SILENT, Fault.RESET]))
            return swallows(link)

        faults.swallows = sometimes  # type: ignore[method-assign]

    def _chores(self) -> list[Callable[[], Awaitable[None]]]:
        chance = self._random
        chores: list[Callable[[], Awaitable[None]]] = [
            partial(self._open_lid, chance.uniform(20, 120)),
            partial(self._open_lid, chance.uniform(20, 120)),
            partial(self._wrap, chance.uniform(2, 5) * MINUTE, chance.uniform(0, 600)),
            partial(self._turn_to, chance.choice([107, 121, 135, 150])),
        ]
        chance.shuffle(chores)
        return chores

    def _outages_of(self, entry: ConfigEntry) -> list[Callable[[], Awaitable[None]]]:
        chance = self._random
        outages: list[Callable[[], Awaitable[None]]] = [
            *(partial(self._drop_out, chance.uniform(20, 300)) for _ in range(3)),
            *(partial(self._cut, entry, chance.uniform(30, 180)) for _ in range(2)),
        ]
        chance.shuffle(outages)
        return outages

    async def _in_turn(self, events: list[Callable[[], Awaitable[None]]]) -> None:
        """Run each event at a random time in its share of the night."""
        share_s = (LENGTH_S - HOUR / 2) / len(events)
        delays_s = [self._random.uniform(0, share_s - 15 * MINUTE) for _ in events]
        for index, event in enumerate(events):
            await self._until(HOUR / 4 + index * share_s + delays_s[index])
            await event()

    async def _until(self, time_s: float) -> None:
        await asyncio.sleep(max(0, self._start + time_s - self._hass.loop.time()))

    async def _open_lid(self, seconds: float) -> None:
        if not self._struck:  # Whoever came to the pit would see the trouble.
            self._stoker.fire.lid_open = True
            await asyncio.sleep(seconds)
            self._stoker.fire.lid_open = False

    async def _wrap(self, open_s: float, forgotten_s: float) -> None:
        self._stoker.food.on_grate = not self._struck
        await self._open_lid(open_s)
        await asyncio.sleep(forgotten_s)
        self._stoker.food.on_grate = False

    async def _turn_to(self, celsius: float) -> None:
        if not self._struck:
            self._set_target(celsius)

    def _set_target(self, celsius: float) -> None:
        self._stoker.pit.target = self._target_c = celsius
        self._stoker.store()
        self._highest_c = max(self._highest_c, celsius)

    async def _drop_out(self, seconds: float) -> None:
        if self._stoker.faults.held is None:
            self._outages += 1
            self._stoker.faults.hold(Fault.REFUSED)
            await asyncio.sleep(seconds)
            self._outages -= 1
            if not (self._struck and self._outcome.trouble == "Stoker gone"):
                self._stoker.faults.clear()

    async def _cut(self, entry: ConfigEntry, seconds: float) -> None:
        """Cut Home Assistant's power: its disk stays as it was at that instant."""
        hass = self._hass
        path = Path(hass.config.path(".storage", user.store_key(entry)))
        disk = await hass.async_add_executor_job(path.read_bytes)
        self._outages += 1
        await hass.config_entries.async_unload(entry.entry_id)
        await hass.async_add_executor_job(path.write_bytes, disk)
        await asyncio.sleep(seconds)
        await hass.config_entries.async_setup(entry.entry_id)
        self._outages -= 1

    async def _strike(self) -> None:
        stoker, trouble = self._stoker, self._outcome.trouble
        # Neither of these is trouble once the meat is done.
        early = trouble in ("food probe shorts", "Stoker gone")
        await self._until(self._random.uniform(0.5, 1.5 if early else 3.5) * HOUR)
        self._struck = True
        match trouble:
            case "probe falls out":
                stoker.pit.fallen_out = True
            case "flare-up":
                stoker.fire.draught = self._random.uniform(0.25, 0.5)
            case "fuel runs out":
                stoker.fire.has_fuel = False
            case "pit probe unplugged":
                stoker.pit.plugged = False
            case "blower unplugged":
                stoker.blower.plugged = False
            case "food probe shorts":
                stoker.food.pinned = 22
            case _:
                stoker.faults.hold(Fault.REFUSED)

    async def _look(self, log: AlertLog) -> None:
        stoker, outcome = self._stoker, self._outcome
        assert stoker.food.meat
        for time_s in range(0, LENGTH_S, _LOOK_S):
            await self._until(time_s)
            fire_c = stoker.fire.temperature
            outcome.hottest_c = max(outcome.hottest_c, fire_c - self._highest_c)
            if "done" in log.kinds and log.times[log.kinds.index("done")] > (
                self._hass.loop.time() - _LOOK_S
            ):
                meat_c = stoker.food.meat.temperature
                outcome.early_done |= meat_c < stoker.food.target - 1
            if self._outages:
                outcome.blind_s.append(time_s)
            elif self._struck and outcome.visible_s is None:
                shows = {
                    "never catches": time_s >= _LIGHTING_S,
                    "flare-up": fire_c > self._target_c + BAND_C,
                    "fuel runs out": fire_c < self._target_c - BAND_C,
                }
                if shows.get(outcome.trouble or "", True):
                    outcome.visible_s = time_s
