"""Decide which relay is polled next. No I/O: every call is given the time."""

import math
from bisect import bisect_left, insort
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple, Protocol

from .airtime import HOUR_S, Airtime
from .models import Alert, HouseCode, Poll, Reply

MAX_RELAYS = 150
DEADLINE_S = 900
KEEP_ALIVE_S = 750
# Polls leave one to a prompt, so they also fall overdue one to a prompt, however many
# relays there are. The last 90 s are for a hub that resets or has to be reconnected.
OVERDUE_S = 810
REPLY_S = 10
# A relay with a dead sensor takes 9.2 s. Its reply may then wait 1.6 s for a prompt to
# close, and a gateway may add 0.7 s each way.
SLOW_REPLY_S = 13
TRIES = 3
SECOND_ROUND_S = 150  # A fifth of frames lost fails one round in 21, but two in 460.
MIN_GAP_S = 30
# Relays with no deadline left to meet fall overdue this far apart: a user's change
# gets ahead of them, but a flood of changes gets only every other prompt.
_CATCH_UP_S = 4


class Sent(NamedTuple):
    """A poll, and when it went on air."""

    poll: Poll
    at: float


class Peer(Protocol):
    """A relay, as the scheduler sees whoever looks after it."""

    @property
    def interval_s(self) -> float:
        """The time between polls that would be useful now."""

    def make_poll(self) -> Poll:
        """Return a poll with the newest settings, which is sent at once."""

    def on_sent(self, sent: Sent) -> None:
        """Learn that the hub has put the poll on air."""

    def on_reply(self, reply: Reply, answers: Sent | None) -> None:
        """Take a reply, with the poll that it confirms if it was awaited."""

    def on_alert(self) -> None:
        """Take an alert. A poll follows by itself."""

    def on_miss(self, *, lost: bool) -> None:
        """Learn that a poll got no reply, and whether the relay now counts as lost."""


class Priority(IntEnum):
    """Why a poll is due; the lowest goes first."""

    OVERDUE = 0
    URGENT = 1
    URGENT_AGAIN = 2  # For a relay that has just had a poll.
    KEEP_ALIVE = 3
    RETRY = 4
    ROUTINE = 5


# The share of the airtime allowance that a poll must leave to others. So a flood of
# changes to one relay holds up neither another's change nor a retry.
_LEAVE = {
    Priority.URGENT: 0.0,
    Priority.RETRY: 0.2,
    Priority.URGENT_AGAIN: 0.3,
    Priority.ROUTINE: 0.5,
}


@dataclass(slots=True)
class _Slot:
    peer: Peer
    sent_at: float
    overdue_at: float = math.inf
    urgent_at: float = math.inf
    stale: bool = True  # Not polled since it was added, or since the hub came back.
    misses: int = 0
    reply_s: float = REPLY_S
    awaited: list[Sent] = field(default_factory=list)

    @property
    def lost(self) -> bool:
        return self.misses >= 2 * TRIES

    def due(self) -> dict[Priority, float]:
        """Return when a poll is due, for each reason that there is."""
        sent_at = self.sent_at
        due = {
            Priority.OVERDUE: self.overdue_at,
            Priority.KEEP_ALIVE: sent_at + KEEP_ALIVE_S,
        }
        if self.urgent_at < math.inf:
            due[Priority.URGENT] = max(self.urgent_at, sent_at + MIN_GAP_S)
            due[Priority.URGENT_AGAIN] = self.urgent_at
        if self.stale:
            due[Priority.RETRY] = sent_at
        elif not self.misses:
            due[Priority.ROUTINE] = sent_at + max(self.peer.interval_s, MIN_GAP_S)
        elif not self.lost and not self.awaited:
            pause_s = REPLY_S if self.misses % TRIES else SECOND_ROUND_S
            due[Priority.RETRY] = sent_at + pause_s
        return due


class Scheduler:
    """Polls only the relays that were added: often enough, and within the airtime."""

    def __init__(self, airtime: Airtime) -> None:
        self._airtime = airtime
        self._slots: dict[HouseCode, _Slot] = {}
        self._awaiting: set[HouseCode] = set()
        # Sorted, so that no poll has to look at every relay.
        self._queues: dict[Priority, list[tuple[float, HouseCode]]] = {
            priority: [] for priority in Priority
        }
        self._queued: dict[HouseCode, dict[Priority, float]] = {}
        self._caught_up_at = -math.inf

    def add(
        self, code: HouseCode, peer: Peer, sent_at: float | None, now: float
    ) -> None:
        """Start polling a relay, whose deadline runs from its last poll, if known."""
        self._slots[code] = _Slot(peer, -math.inf if sent_at is None else sent_at)
        self._set_deadline(self._slots[code], now)
        self._replan(code)

    def remove(self, code: HouseCode) -> None:
        """Stop polling a relay."""
        self._slots.pop(code, None)
        self._awaiting.discard(code)
        self._replan(code)

    def request(self, code: HouseCode, now: float, *, urgent: bool) -> None:
        """Ask the relay's peer for its interval again, and if urgent poll it first."""
        if urgent and (slot := self._slots.get(code)):
            slot.urgent_at = min(slot.urgent_at, now)
        self._replan(code)

    def resume(self, now: float) -> None:
        """After the hub was away, poll every relay and hold no miss against it."""
        self._awaiting.clear()
        self._caught_up_at = now
        for code, slot in self._slots.items():
            slot.awaited.clear()
            slot.misses, slot.stale = 0, True
            self._set_deadline(slot, now)
            self._replan(code)

    def receive(self, frame: Alert | Reply, now: float) -> None:
        """Hand a frame to its relay's peer. A stranger's is dropped."""
        code = frame.house_code
        if (slot := self._slots.get(code)) is None:
            return
        if isinstance(frame, Alert):
            slot.misses %= TRIES
            slot.urgent_at = min(slot.urgent_at, now)
            slot.peer.on_alert()
        else:
            slot.reply_s = SLOW_REPLY_S if frame.room_c is None else REPLY_S
            # Replies do not say what they answer. If it may be an older poll, the
            # newer one stays unconfirmed, and is sent again unless a reply follows.
            answers = slot.awaited.pop(0) if slot.awaited else None
            if answers and all(sent.poll == answers.poll for sent in slot.awaited):
                slot.awaited.clear()
            if answers or slot.lost:
                slot.misses = 0
            slot.peer.on_reply(frame, answers)
        self._replan(code)

    def next(self, now: float) -> tuple[HouseCode, Priority] | float:
        """Return the relay to poll now, or else the seconds until that may change."""
        wait = self._expire(now)
        for priority, queue in self._queues.items():
            if not queue:
                continue
            due, code = queue[0]
            delay = due - now
            if delay <= 1e-6:
                delay = self._airtime.wait(now, _LEAVE.get(priority))
            if delay <= 1e-6:
                return code, priority
            wait = min(wait, delay)
        return wait

    def take(self, code: HouseCode, priority: Priority, now: float) -> Poll:
        """Return the poll to write. It counts as airtime whatever becomes of it."""
        slot = self._slots[code]
        self._airtime.spend(now, keep_alive=priority not in _LEAVE)
        slot.urgent_at = math.inf  # A change from here on needs another poll.
        poll = slot.peer.make_poll()
        slot.awaited.append(Sent(poll, now))
        self._awaiting.add(code)
        return poll

    def sent(self, poll: Poll, now: float, *, success: bool) -> None:
        """Learn whether the hub sent the poll from `take`."""
        if (slot := self._slots.get(poll.house_code)) is None:
            return
        if success:
            slot.sent_at, slot.stale = now, False
            self._set_deadline(slot, now)
            slot.peer.on_sent(Sent(poll, now))
        else:
            del slot.awaited[-1:]
            slot.urgent_at = min(slot.urgent_at, now)
        self._replan(poll.house_code)

    def _set_deadline(self, slot: _Slot, now: float) -> None:
        slot.overdue_at = slot.sent_at + OVERDUE_S
        if now - slot.sent_at > DEADLINE_S:
            self._caught_up_at = max(self._caught_up_at, now + REPLY_S) + _CATCH_UP_S
            slot.overdue_at = self._caught_up_at

    def _expire(self, now: float) -> float:
        """Count the replies that are too late, and return the wait for the next."""
        wait = math.inf
        for code in list(self._awaiting):
            slot = self._slots[code]
            while slot.awaited and slot.awaited[0].at + slot.reply_s <= now + 1e-6:
                del slot.awaited[0]
                slot.misses += 1
                slot.peer.on_miss(lost=slot.lost)
                self._replan(code)
            if slot.awaited:
                wait = min(wait, slot.awaited[0].at + slot.reply_s - now)
            else:
                self._awaiting.discard(code)
        return wait

    def _replan(self, code: HouseCode) -> None:
        for priority, due in self._queued.pop(code, {}).items():
            queue = self._queues[priority]
            del queue[bisect_left(queue, (due, code))]
        if slot := self._slots.get(code):
            self._queued[code] = slot.due()
            for priority, due in self._queued[code].items():
                insort(self._queues[priority], (due, code))
        per_relay = math.ceil(HOUR_S / KEEP_ALIVE_S)
        self._airtime.reserved_per_hour = per_relay * len(self._slots)
