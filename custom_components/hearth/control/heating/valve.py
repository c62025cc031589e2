"""Know how far a valve is open, though it reports nothing; and keep it from seizing."""

from collections.abc import Mapping
from typing import Any

from ..durations import HOUR_S, MINUTE_S
from ..saved import number, past

# A valve listens to its relay every two minutes.
LAG_S = 125
# A hub may be away for half an hour, and the last poll a quarter of an hour older.
TRUSTED_S = 45 * MINUTE_S

IDLE_S = 7 * 24 * HOUR_S
DAYTIME_HOURS = range(10, 17)
STROKE_S = 2 * LAG_S


class Valve:
    """The least that a valve can be open, whichever polls and replies were lost."""

    def __init__(self) -> None:
        self.wanted = 0  # By its room, for heat.
        self.calling = False  # For heat, though it may want only a little.
        self.floor = 0  # By the boiler, which needs somewhere to send its water.
        self.lost = False
        self.syncing = False
        self._sure = 0
        self.last_sent = 0
        self._answered_s = 0.0
        self._coming: list[tuple[float, int]] = []  # When it will have opened further.

    def sent(self, percent: int) -> None:
        """Note a poll. It may shut the valve at once, and its reply may be lost."""
        self.last_sent = percent
        self._sure = min(self._sure, percent)
        self._coming = [(at_s, min(was, percent)) for at_s, was in self._coming]

    def answered(self, now_s: float, percent: int | None, *, syncing: bool) -> None:
        """Note a reply, with the position that it confirms if it answers a poll."""
        if syncing or self.lost:
            self.forget()  # A relay that restarts shuts its valve.
        self.opening(now_s)
        self.lost, self.syncing, self._answered_s = False, syncing, now_s
        if percent is not None and not syncing:
            self._coming.append((now_s + LAG_S, min(percent, self.last_sent)))

    def forget(self) -> None:
        """Take the valve for shut."""
        self._sure, self._coming = 0, []

    def opening(self, now_s: float) -> int:
        """Return the per cent that the valve is surely open."""
        while self._coming and self._coming[0][0] <= now_s:
            self._sure = self._coming.pop(0)[1]
        if now_s - self._answered_s > TRUSTED_S:
            self.forget()
        return self._sure


class Exercise:
    """Opens and then shuts a valve that has stood still for a week."""

    def __init__(self, now_s: float) -> None:
        self.position: int | None = None  # While it runs.
        self.due_s: float | None = None  # When the stroke will be over.
        self._moved_s = now_s
        self._resting: float | None = None  # The position that it has had since.

    def update(
        self, now_s: float, hour: int, wanted: int, confirmed: int | None, *, free: bool
    ) -> None:
        """Set `position`. A valve that is not `free` is left alone."""
        if not free or confirmed is None or wanted != self._resting:
            self.position = self.due_s = None
            if confirmed == wanted != self._resting:
                self._resting, self._moved_s = wanted, now_s
        elif self.position is None:
            if now_s - self._moved_s >= IDLE_S and hour in DAYTIME_HOURS:
                self.position = 100 if wanted < 100 else 0
        elif self.due_s is None:
            if confirmed == self.position:
                self.due_s = now_s + STROKE_S
        elif now_s >= self.due_s:
            self.position, self.due_s = 0 if self.position else None, None
            if self.position is None:
                self._moved_s = now_s

    def save(self) -> dict[str, Any]:
        """Return what a restart must not lose. A stroke cut short is redone."""
        return {"moved_at": self._moved_s, "resting": self._resting}

    def restore(self, state: Mapping[str, Any], now_s: float) -> None:
        """Take up a saved state, or an empty one."""
        self._moved_s = past(state.get("moved_at"), now_s) or now_s
        self._resting = number(state.get("resting"))
