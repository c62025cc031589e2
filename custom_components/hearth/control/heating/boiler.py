"""Decide when a boiler fires, and which valves must stay open while it may."""

import math
from collections.abc import Collection, Iterable, Mapping
from typing import Any

from ..durations import MINUTE_S
from ..saved import past
from ..thermostat import LEAST_OPENING
from .valve import Valve

# Per cent, summed over the valves. OpenTRV's own controller fires from the same.
ENOUGH = 34
LEAST_RUN_S = LEAST_REST_S = 5 * MINUTE_S + 2
# Six starts an hour, even if runs are cut short.
LEAST_CYCLE_S = 10 * MINUTE_S + 5
# How long a run waits for one valve to take over from another.
HANDOVER_S = 3 * MINUTE_S
# How long a hub or a switch that cannot be reached is taken to be as it was.
UNSEEN_S = 30 * MINUTE_S
NOT_FOLLOWING_S = 5 * MINUTE_S


def _flow(percent: int) -> int:
    return percent if percent >= LEAST_OPENING else 0


def _total(percents: Iterable[int]) -> int:
    return sum(map(_flow, percents))


def _wanted(valves: Iterable[Valve]) -> dict[Valve, int]:
    """Return the working valves' positions. A room that calls gets enough to fire."""
    wanted = {v: v.wanted for v in valves if not v.lost and not v.syncing}
    calling = [valve for valve in wanted if valve.calling and _flow(valve.wanted)]
    if calling and _total(wanted.values()) < ENOUGH:
        wanted[max(calling, key=lambda valve: valve.last_sent)] = ENOUGH
    return wanted


class BoilerControl:
    """Runs and rests are timed from when the switch was seen to follow."""

    def __init__(self) -> None:
        self.on = False  # What the switch should be.
        self.following: bool | None = None  # None while it is too early to say.
        self._switch: bool | None = None  # As it was last seen.
        self._seen_s = -math.inf
        self._started_s = self._stopped_s = self._needed_s = -math.inf
        self._differs_s: float | None = None
        self._stuck: list[bool | None] = []  # What the switch showed when it failed.

    def update(
        self,
        now_s: float,
        valves: Collection[Valve],
        switch: bool | None,
        hub_lost_s: float | None = None,
    ) -> None:
        """Set `on`, and each valve's floor. `hub_lost_s` is when the hub went."""
        self._observe(now_s, switch)
        opening = {valve: _flow(valve.opening(now_s)) for valve in valves}
        wanted = _wanted(valves)
        # What will still be open once the rooms have their way.
        staying = {
            valve: _flow(min(percent, wanted.get(valve, 0)))
            for valve, percent in opening.items()
        }
        if needed := sum(staying.values()) >= ENOUGH:
            self._needed_s = now_s
        if not self.on:
            if needed and hub_lost_s is None and self._rested(now_s):
                self.on, self._started_s = True, now_s
        elif (
            sum(opening.values()) < ENOUGH
            or (hub_lost_s is not None and now_s - hub_lost_s >= UNSEEN_S)
            or not (needed or self._runs_on(now_s, wanted))
        ):
            self.on, self._stopped_s = False, now_s
        firing = self.on or (self._switch and now_s - self._seen_s < UNSEEN_S)
        if sum(opening.values()) < ENOUGH:
            # Nothing is sure, as after a power cut: then at least shut no more.
            opening = {valve: _flow(valve.last_sent) for valve in valves}
        _hold_open(opening, staying, ENOUGH if firing else 0)
        for valve, percent in wanted.items():
            if percent > valve.wanted:
                valve.floor = max(valve.floor, percent)
        self._judge(now_s, switch)

    def _observe(self, now_s: float, switch: bool | None) -> None:
        if switch is None:
            return
        if self.on and switch and not self._switch:
            self._started_s = now_s
        elif not self.on and not switch and self._switch:
            self._stopped_s = now_s
        self._switch, self._seen_s = switch, now_s

    def _rested(self, now_s: float) -> bool:
        return (
            now_s - self._stopped_s >= LEAST_REST_S
            and now_s - self._started_s >= LEAST_CYCLE_S
        )

    def _runs_on(self, now_s: float, wanted: Mapping[Valve, int]) -> bool:
        """Return whether to go on, though too few rooms are being heated."""
        return now_s - self._started_s < LEAST_RUN_S or (
            _total(wanted.values()) >= ENOUGH and now_s - self._needed_s < HANDOVER_S
        )

    def _judge(self, now_s: float, switch: bool | None) -> None:
        if switch == self.on:
            self._differs_s = None
            # A switch that is stuck is right half of the time.
            if switch not in self._stuck:
                self.following, self._stuck = True, []
        elif self._differs_s is None:
            self._differs_s = now_s
        elif now_s - self._differs_s >= NOT_FOLLOWING_S:
            self.following, self._stuck = False, [switch]

    def stop(self, now_s: float) -> None:
        """End a run, whatever its length."""
        if self.on:
            self.on, self._stopped_s = False, now_s

    def save(self) -> dict[str, Any]:
        """Return what a restart must not lose, fit for JSON."""
        return {
            "on": self.on or bool(self._switch),
            "started_at": max(self._started_s, 0),
            "stopped_at": max(self._stopped_s, 0),
            "stuck": list(self._stuck),
        }

    def restore(self, state: Mapping[str, Any], now_s: float) -> None:
        """Take up a saved state. No valve is known to be open, so a run is over."""
        self._started_s = past(state["started_at"], now_s) or -math.inf
        self._stopped_s = past(state["stopped_at"], now_s) or -math.inf
        self._stuck = list(state["stuck"])
        if state["on"]:
            self._stopped_s = self._seen_s = now_s
            self._switch = True


def _hold_open(
    opening: Mapping[Valve, int], staying: Mapping[Valve, int], total: int
) -> None:
    """Keep a total open, with the fewest valves. None is ever opened further."""
    short = total - sum(staying.values())
    for valve in sorted(opening, key=lambda v: (v.lost, not staying[v], -opening[v])):
        valve.floor = 0
        if short > 0 and opening[valve] > staying[valve]:
            enough = max(LEAST_OPENING, staying[valve] + short)
            valve.floor = min(opening[valve], enough)
            short -= valve.floor - staying[valve]
