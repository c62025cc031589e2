"""A house with a boiler, and a judge that watches its valves at the simulator."""

import asyncio
import math
import random
from collections import deque
from dataclasses import dataclass
from statistics import fmean
from typing import NamedTuple

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import Event, EventStateChangedData, HomeAssistant, callback
from homeassistant.helpers.event import async_track_state_change_event
from homeassistant.setup import async_setup_component

from simulators.base import now
from simulators.coheat import Hub, Relay

from .clock import DAY, HOUR, MINUTE
from .report import report
from .user import act, add_hub, add_relay, state

BOILER = "input_boolean.boiler"
LEAST_OPENING = 15  # OpenTRV takes anything less for shut.
LEAST_SPELL_S = 5 * MINUTE
MOST_STARTS = 6
SETBACK_C = 16
STEP_S = 5 * MINUTE


@dataclass
class Firing:
    """What a boiler has done."""

    starts: int = 0
    on_s: float = 0
    against_shut_s: float = 0
    most_starts_an_hour: int = 0
    shortest_run_s: float = math.inf
    shortest_rest_s: float = math.inf


class Boiler:
    """Heats the simulated rooms while a toggle helper is on, and keeps the score."""

    def __init__(self, hass: HomeAssistant, hub: Hub) -> None:
        self._hass, self._hub = hass, hub
        self._firing = Firing()
        self._valves: dict[Relay, int] = {}
        self._moves: list[tuple[float, Relay, int]] = []
        self._starts: deque[float] = deque()
        self._counted_to = now()
        self._switched_at = -math.inf

    async def set_up(self) -> None:
        """Make the helper, and watch the relays that the hub has by now."""
        config = {"input_boolean": {"boiler": None}}
        assert await async_setup_component(self._hass, "homeassistant", {})
        assert await async_setup_component(self._hass, "input_boolean", config)
        self._hub.boiler_on = False
        for relay in self._hub.relays.values():
            self._watch(relay)
        async_track_state_change_event(self._hass, BOILER, self._switched)

    def count(self) -> Firing:
        """Bring the score up to date. It is exact, however seldom this is called."""
        for relay in self._valves:
            relay.room.timeline.catch_up()
        for at, relay, percent in sorted(self._moves, key=lambda move: move[0]):
            self._count_to(at)
            self._valves[relay] = percent
        self._moves.clear()
        self._count_to(now())
        return self._firing

    def excuse_run(self) -> None:
        """Let the present run be short: the boiler is off whenever Hearth stops."""
        if self._hub.boiler_on:
            self._switched_at = -math.inf

    def _watch(self, relay: Relay) -> None:
        self._valves[relay] = relay.valve
        relay.room.on_move = lambda at, to: self._moves.append((at, relay, to))

    def _count_to(self, time: float) -> None:
        seconds, self._counted_to = time - self._counted_to, time
        if self._hub.boiler_on:
            self._firing.on_s += seconds
            if max(self._valves.values()) < LEAST_OPENING:
                self._firing.against_shut_s += seconds

    @callback
    def _switched(self, _event: Event[EventStateChangedData]) -> None:
        on = state(self._hass, BOILER) == "on"
        if on == self._hub.boiler_on:
            return
        firing, time = self.count(), now()
        spell_s, self._switched_at = time - self._switched_at, time
        self._hub.boiler_on = on
        if not on:
            firing.shortest_run_s = min(firing.shortest_run_s, spell_s)
            return
        firing.shortest_rest_s = min(firing.shortest_rest_s, spell_s)
        firing.starts += 1
        self._starts.append(time)
        while self._starts[0] <= time - HOUR:
            self._starts.popleft()
        firing.most_starts_an_hour = max(firing.most_starts_an_hour, len(self._starts))


def judge_firing(firing: Firing) -> bool:
    """Report the boiler's rules, and return whether all of them held."""
    spells = (("run", firing.shortest_run_s), ("rest", firing.shortest_rest_s))
    return all(
        [
            report("Firing against shut valves, s", firing.against_shut_s, 0),
            report(
                "Most starts of the boiler in an hour",
                firing.most_starts_an_hour,
                MOST_STARTS,
                f"{firing.starts} in all",
            ),
            *(
                report(
                    f"Shortest {kind}, s short of {LEAST_SPELL_S}",
                    round(max(0, LEAST_SPELL_S - seconds), 1),
                    0,
                    f"it took {seconds:.0f} s",
                )
                for kind, seconds in spells
            ),
        ]
    )


class Plan(NamedTuple):
    """How a room is used."""

    name: str
    comfort_c: float
    hours: tuple[tuple[float, float], ...]

    def in_use(self, hour: float) -> bool:
        """Return whether it should be comfortable at a time of day."""
        return any(start <= hour < end for start, end in self.hours)


PLANS = (
    Plan("Lounge", 21, ((16, 23),)),
    Plan("Kitchen", 19, ((6, 9), (17, 21))),
    Plan("Dining", 20, ((17, 21),)),
    Plan("Study", 20, ((8, 18),)),
    Plan("Hall", 18, ((6, 23),)),
    Plan("Bathroom", 22, ((6, 8), (20, 23))),
    Plan("Bedroom", 18, ((6, 8), (21, 23))),
    Plan("Nursery", 19, ((6, 9), (18, 22))),
)


class Comfort(NamedTuple):
    """The mean distance of rooms in use from their targets, and the part below them."""

    error_c: float
    shortfall_c: float


class House:
    """Eight rooms, in weather that depends on the seed alone."""

    def __init__(self, hass: HomeAssistant, hub: Hub, seed: int) -> None:
        self.boiler = Boiler(hass, hub)
        self._hass, self._hub = hass, hub
        self._random = pick = random.Random(seed)
        self._rooms = {
            plan: hub.add_relay(1, number, pick.uniform(16, 19)).room
            for number, plan in enumerate(PLANS)
        }
        # Shelter, sun and people are so many degrees of milder weather.
        self._gains_c = {plan: pick.uniform(0, 4) for plan in PLANS}
        for room in self._rooms.values():
            room.flow = pick.uniform(65, 80)

    async def set_up(self) -> ConfigEntry:
        """Add the boiler's helper, the hub and the rooms. Nothing works the boiler."""
        await self.boiler.set_up()
        entry = await add_hub(self._hass, self._hub)
        for number, plan in enumerate(PLANS):
            await add_relay(self._hass, entry, f"1 {number}", plan.name, wait=0)
        return entry

    async def live(self, mean_outside_c: float, days: float) -> Comfort:
        """Live from midnight on, setting each room's target as its use changes."""
        errors, spell_c = [], 0.0
        for elapsed in range(0, int(days * DAY), STEP_S):
            hour = elapsed % DAY / HOUR
            if not hour:
                spell_c = self._random.uniform(-2, 2)
            outside = (
                mean_outside_c + spell_c + 4 * math.cos((hour - 15) * math.pi / 12)
            )
            for plan, room in self._rooms.items():
                room.outside = outside + self._gains_c[plan]
                in_use = plan.in_use(hour)
                await self._set(plan, plan.comfort_c if in_use else SETBACK_C)
                if in_use:
                    errors.append(room.temperature - plan.comfort_c)
            await asyncio.sleep(STEP_S)
        return Comfort(fmean(map(abs, errors)), fmean(max(0, -e) for e in errors))

    async def _set(self, plan: Plan, target_c: float) -> None:
        entity_id = f"climate.{plan.name.lower()}"
        if state(self._hass, entity_id, "temperature") != target_c:
            await act(self._hass, entity_id, "set_temperature", temperature=target_c)
