"""A busy household with all three families, and random faults.

The rules of the fire, the radio and the boiler are judged at the simulators, from what
those were sent.
"""

import asyncio
import random
from bisect import bisect
from collections import defaultdict, deque
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass, field
from itertools import takewhile
from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import entity_registry as er

from simulators.coheat import Poll
from simulators.faults import Fault
from simulators.scene import Scene
from simulators.stoker import Command

from . import user
from .clock import DAY, HOUR
from .house import BOILER, Boiler, Firing, judge_firing
from .report import report

RECOVERY_S = 60  # A rule need not hold while a device is away, nor this long after.
MANUAL_LIMIT_S = 600
# Half an hour, and the 75 s that it takes to notice a gateway that has gone silent.
HUB_LOST_LIMIT_S = 1875

type Action = tuple[str, str, dict[str, object]]


@dataclass
class Worst:
    """The nearest that each rule came to being broken, and how hard it was tried."""

    manual_s: float = 0
    overheated_s: float = 0
    poll_gap_s: float = 0
    polls_an_hour: int = 0
    strangers_polled: int = 0
    polls_for_33: int = 0
    firing_without_hub_s: float = 0
    firing: Firing = field(default_factory=Firing)
    outages_while_firing: int = 0
    manual_starts: int = 0
    overheats: int = 0
    faults: int = 0
    actions: int = 0


class Soak:
    """A household, the trouble that it has, and a judge."""

    def __init__(self, hass: HomeAssistant, scene: Scene, seed: int) -> None:
        self.worst = Worst()
        self._hass, self._scene = hass, scene
        self._random = random.Random(seed)
        self._boiler = Boiler(hass, scene.hub)
        self._one_fault: dict[object, asyncio.Lock] = defaultdict(asyncio.Lock)
        self._time = hass.loop.time
        self._sound_from: dict[object, float] = defaultdict(float)
        self._polled: dict[tuple[int, int], float] = {}
        self._on_air: deque[float] = deque(maxlen=2000)

    async def set_up(self) -> None:
        """Add everything, with the risky entities enabled."""
        hass, (stoker, server, hub) = self._hass, self._scene
        entry = await user.add_stoker(hass, stoker)
        for entity_id in ("switch.stoker_manual_mode", "switch.blower_run"):
            er.async_get(hass).async_update_entity(entity_id, disabled_by=None)
        await hass.config_entries.async_reload(entry.entry_id)
        lights = await user.add_server(hass, server)
        await user.add_strip(hass, lights, server.strips[1], "Porch")
        await self._boiler.set_up()
        heating = await user.add_hub(hass, hub)
        await user.add_relay(hass, heating)
        await user.add_relay(hass, heating, "56 78", "Study")
        await user.set_options(hass, heating, boiler=BOILER)
        hub.radio.poll_loss = hub.radio.reply_loss = hub.error_rate = 0.1
        hub.radio.on_poll = self._judge_poll

    async def run(self, seconds: float) -> None:
        """Live for a while."""
        lives = [self._use(), self._judge_fire(), *map(self._trouble, self._scene)]
        lives += [self._heat(), self._lose_hub()]
        with suppress(TimeoutError):
            async with asyncio.timeout(seconds), asyncio.TaskGroup() as group:
                for life in lives:
                    group.create_task(life)
        self.worst.firing = self._boiler.count()

    async def _trouble(self, device: Any) -> None:
        pick = self._random
        while True:
            await asyncio.sleep(pick.expovariate(1 / HOUR))
            async with self._fault(device, pick.choice(list(Fault))):
                device.faults.after_command = pick.random() < 0.5
                await asyncio.sleep(pick.choice((3, 20, 120, 900)))

    @asynccontextmanager
    async def _fault(self, device: Any, fault: Fault) -> AsyncIterator[None]:
        async with self._one_fault[device]:
            self.worst.faults += 1
            self._sound_from[device] = float("inf")
            device.faults.after_command = False
            device.faults.hold(fault)
            try:
                yield
            finally:
                device.faults.clear()
                self._sound_from[device] = self._time() + RECOVERY_S

    async def _lose_hub(self) -> None:
        """Take the hub away for an hour, now and then, while the boiler fires."""
        pick, hub, worst = self._random, self._scene.hub, self.worst
        while True:
            await asyncio.sleep(pick.uniform(HOUR, 5 * HOUR))
            await user.until(lambda: hub.boiler_on, within=DAY)
            async with self._fault(hub, pick.choice((Fault.SILENT, Fault.REFUSED))):
                worst.outages_while_firing += hub.boiler_on
                for lost_s in range(0, HOUR, 5):
                    if hub.boiler_on:
                        worst.firing_without_hub_s = max(
                            worst.firing_without_hub_s, lost_s
                        )
                    await asyncio.sleep(5)

    async def _heat(self) -> None:
        """Shut and open the whole house, at times faster than a boiler may follow."""
        pick = self._random
        while True:
            await asyncio.sleep(pick.choice((30, 200, 400, 1200, HOUR)))
            for room in ("lounge", "study"):
                await self._act(f"switch.{room}_boost", "turn_off")
                position = f"number.{room}_manual_valve_position"
                await self._act(position, "set_value", value=pick.choice((0, 33, 100)))
                manual = pick.choice(("turn_on", "turn_on", "turn_off"))
                await self._act(f"switch.{room}_manual_control", manual)

    async def _use(self) -> None:
        pick, hub = self._random, self._scene.hub
        while True:
            await asyncio.sleep(pick.expovariate(1 / 300))
            hub.radio.stranger(alert=True)
            for entity_id, action, data in pick.choice(self._habits()):
                await self._act(entity_id, action, **data)
            if pick.random() < 0.1:
                hub.relays[12, 34].press()
            if pick.random() < 0.01:
                entry = pick.choice(self._hass.config_entries.async_entries("hearth"))
                if entry.data["family"] == "coheat":
                    self._boiler.excuse_run()
                self._hass.config_entries.async_schedule_reload(entry.entry_id)
            if pick.random() < 0.004:  # An automation runs away for an hour.
                for count in range(HOUR):
                    hue = count % 2 * 120
                    await self._act("light.lounge_led", "turn_on", hs_color=(hue, 100))
                    await asyncio.sleep(1)

    def _habits(self) -> list[list[Action]]:
        pick = self._random
        manual: Action = ("switch.stoker_manual_mode", "turn_on", {})
        color = [pick.randrange(256) for _ in range(3)]
        return [
            [manual],
            [manual, ("switch.blower_run", "turn_on", {})],
            [
                (
                    "climate.pit",
                    "set_temperature",
                    {"temperature": pick.randint(100, 140)},
                )
            ],
            [("light.desk", "turn_on", {"rgb_color": color, "transition": 5})],
            [("light.porch", "turn_on", {"effect": pick.choice(("Rave", "off"))})],
            [
                (
                    "climate.study",
                    "set_temperature",
                    {"temperature": pick.randint(15, 23)},
                )
            ],
            *[[] for _ in range(4)],  # Long enough pauses for time limits to run out.
        ]

    async def _act(self, entity_id: str, action: str, **data: object) -> None:
        self.worst.actions += 1
        call = asyncio.create_task(user.act(self._hass, entity_id, action, **data))
        done, _ = await asyncio.wait([call], timeout=30)
        assert done, f"{action} on {entity_id} hangs"
        with suppress(HomeAssistantError):
            call.result()

    async def _judge_fire(self) -> None:
        stoker, worst = self._scene.stoker, self.worst
        began = hot_since = None
        while True:
            await asyncio.sleep(5)
            now, sound = self._time(), self._sound_from[stoker]
            if not stoker.manual_mode:
                began = hot_since = None
                continue
            if began is None or self._manual_mode_ended_since(began):
                began, hot_since = now, None
                worst.manual_starts += 1
            hot = stoker.pit.temperature >= stoker.pit.target + 25
            worst.overheats += hot and not hot_since
            hot_since = (hot_since or now) if hot else None
            if now >= sound:
                worst.manual_s = max(worst.manual_s, now - began)
                worst.overheated_s = max(worst.overheated_s, now - (hot_since or now))

    def _manual_mode_ended_since(self, since: float) -> bool:
        """Return whether it has, as it can end and begin again between two looks."""
        log = reversed(self._scene.stoker.commands)
        return any(
            (sent.command, sent.args, sent.ok)
            == (Command.SET_MANUAL_MODE, (False,), True)
            for sent in takewhile(lambda sent: sent.time > since, log)
        )

    def _judge_poll(self, poll: Poll) -> None:
        hub, worst = self._scene.hub, self.worst
        worst.strangers_polled += poll.house_code not in hub.relays
        worst.polls_for_33 += poll.valve == 33
        self._on_air.append(poll.time)
        recent = len(self._on_air) - bisect(self._on_air, poll.time - HOUR)
        worst.polls_an_hour = max(worst.polls_an_hour, recent)
        if poll.time >= self._sound_from[hub] and self._polled:
            oldest = min(self._polled.values())
            worst.poll_gap_s = max(worst.poll_gap_s, poll.time - oldest)
        self._polled[poll.house_code] = poll.time


def judge(worst: Worst) -> bool:
    """Report the rules, and return whether all of them held."""
    tried = (
        f"{worst.manual_starts} starts, {worst.faults} faults, {worst.actions} actions"
    )
    return all(
        [
            report("Longest manual mode, s", worst.manual_s, MANUAL_LIMIT_S + 5, tried),
            report(
                "Longest manual mode with a pit too hot, s",
                worst.overheated_s,
                10,
                f"seen {worst.overheats} times",
            ),
            report("Longest time between a relay's polls, s", worst.poll_gap_s, 900),
            report("Most polls in an hour", worst.polls_an_hour, 1406),
            report("Polls to strangers", worst.strangers_polled, 0),
            report("Polls for 33 %", worst.polls_for_33, 0),
            judge_firing(worst.firing),
            report(
                "Longest firing with the hub lost, s",
                worst.firing_without_hub_s,
                HUB_LOST_LIMIT_S,
                f"lost {worst.outages_while_firing} times",
            ),
        ]
    )
