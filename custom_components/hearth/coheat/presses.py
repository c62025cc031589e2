"""Count each press of a relay's button once, however it shows."""

import math

from ..protocols.coheat import Reply, Sent

# An alert repeats up to 344 s apart until a poll arrives, and several may be lost.
_REPEATS_S = 5 * 344
_DOUBLED_S = 3
_FLIP_HOLD_S = 30 * 60


class Presses:
    """A press sends alerts that may all be lost, and flips a toggle, but not always."""

    def __init__(self) -> None:
        self._toggle = False
        self._alerted_at: float | None = None  # The press that no poll has answered.
        self._shown_at = -math.inf  # When a press last showed, by either sign.
        self._steady_at = -math.inf  # The last time that the toggle was seen unchanged.
        self._no_flip_before = -math.inf

    def alert(self, now: float) -> bool:
        """Return whether an alert is a new press."""
        quiet_s = _DOUBLED_S if self._alerted_at is None else _REPEATS_S
        new = now - self._shown_at > quiet_s
        self._shown_at = now
        if new:
            self._alerted_at = now
        return new

    def reply(self, reply: Reply, answers: Sent | None, now: float) -> bool:
        """Return whether a reply shows a press that no alert has."""
        # Nobody is still waiting for a press that may be half an hour old.
        known = now - self._steady_at <= _FLIP_HOLD_S
        flipped = known and reply.toggle != self._toggle
        # A restart clears the toggle too. It shows as syncing, or as too early a flip.
        restarted = not reply.toggle and (reply.syncing or now < self._no_flip_before)
        new = flipped and not restarted and self._alerted_at is None
        if flipped:
            self._no_flip_before = (
                -math.inf if restarted else self._steady_at + _FLIP_HOLD_S
            )
        if new:
            self._shown_at = now
        if answers and self._alerted_at is not None and answers.at >= self._alerted_at:
            self._alerted_at = None
        self._toggle, self._steady_at = reply.toggle, now
        return new

    def expect_restart(self) -> None:
        """Take a cleared toggle for no press, since the relay has been away."""
        self._toggle = False
