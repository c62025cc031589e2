"""How well a relay is heard, and what the user is told when it is not."""

from collections import deque
from datetime import datetime

from homeassistant.util import dt as dt_util

from ..control.heating.watch import Lasting
from ..core.connection import OutageLog
from ..core.part import EntryContext
from ..core.repairs import Repairs
from ..core.storage import LEARNT_DELAY_S
from ..protocols.errors import NoAnswerError
from .alarms import HouseAlarms
from .senses import Senses

_REPLY_RATE_POLLS = 50
_FIRST_TRIES = 3
_LOST_S = 3600  # Five more polls: a poor radio loses a relay for less.


class Reception:
    """Counts a relay's replies, and keeps `lost` and `ever_heard` of its senses."""

    def __init__(
        self,
        context: EntryContext,
        key: str,
        senses: Senses,
        repairs: Repairs,
        alarms: HouseAlarms,
    ) -> None:
        self.last_heard: datetime | None = None
        self._context = context
        self._key = key
        self._senses = senses
        self._repairs = repairs
        self._alarms = alarms
        self._replies: deque[bool] = deque(maxlen=_REPLY_RATE_POLLS)
        self._silence = Lasting()
        self._outage = OutageLog(self._name)

    @property
    def _name(self) -> str:
        subentry = self._context.entry.subentries.get(self._key)
        return subentry.title if subentry else ""

    @property
    def reply_rate(self) -> int | None:
        """The per cent of the latest polls that were answered."""
        replies = self._replies
        return round(100 * sum(replies) / len(replies)) if replies else None

    def heard(self, *, answer: bool) -> None:
        """Note a frame, which may be the answer to a poll."""
        if answer:
            self._replies.append(True)
        if not self._senses.ever_heard:
            self._senses.ever_heard = True
            self._repairs.clear("relay_never_heard")
            self._context.storage.save_within(LEARNT_DELAY_S)
        self._senses.lost, self._silence.since_s = False, None
        self._alarms.note_relay(self._key, self._name, gone=False)
        self._outage.end()
        self.last_heard = dt_util.utcnow()

    def missed(self, *, lost: bool) -> bool:
        """Note a poll with no reply, and return whether it has just lost the relay."""
        self._replies.append(False)
        if not self._senses.ever_heard and len(self._replies) >= _FIRST_TRIES:
            self._repairs.report("relay_never_heard", name=self._name)
        if not lost:
            return False
        gone = self._silence.held(self._context.now(), lost, _LOST_S)
        self._alarms.note_relay(self._key, self._name, gone=gone or None)
        if self._senses.lost:
            return False
        self._senses.lost = True
        self._outage.begin(NoAnswerError())
        return True

    def reset(self) -> None:
        """Start afresh, for another relay."""
        self.last_heard = self._silence.since_s = None
        self._replies.clear()
        self._alarms.note_relay(self._key, self._name, gone=False)
        self._repairs.clear("relay_never_heard")
