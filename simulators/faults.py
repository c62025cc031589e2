"""The faults that every simulator can be told to have."""

from collections import deque
from collections.abc import Callable
from enum import StrEnum, auto

from .link import Link


class Fault(StrEnum):
    """A way for an exchange to go wrong."""

    REFUSED = auto()  # held: the port is closed; once: one connection is turned away
    RESET = auto()  # the connection breaks
    SILENT = auto()  # no reply
    HALF_SENT = auto()  # only the first half of the reply
    LATE = auto()  # the reply, and all behind it, after `late_s`
    DOUBLED = auto()  # the reply twice
    UNASKED = auto()  # an answer to no question, then the reply
    REBOOT = auto()  # the device restarts instead of replying


_NO_REPLY = (Fault.RESET, Fault.SILENT, Fault.REBOOT)
_OF_A_REPLY = tuple(fault for fault in Fault if fault is not Fault.REFUSED)


class Faults:
    """The faults in store for one simulator.

    RESET, SILENT and REBOOT strike before the command takes effect. With
    `after_command` set it takes effect first, and only the reply is lost.
    """

    def __init__(self, reboot: Callable[[], None]) -> None:
        self.late_s = 30.0
        self.after_command = False
        self.held: Fault | None = None
        self.struck = 0
        self._queued: deque[Fault] = deque()
        self._reboot = reboot
        self._watchers: list[Callable[[], None]] = []

    def once(self, fault: Fault, times: int = 1) -> None:
        """Spoil the next reply, or the next few; calls queue up in order."""
        self._queued.extend([Fault(fault)] * times)

    def hold(self, fault: Fault) -> None:
        """Spoil every reply until `clear()`."""
        self._set_held(Fault(fault))

    def clear(self) -> None:
        """Behave again."""
        self._queued.clear()
        self._set_held(None)

    def watch(self, changed: Callable[[], None]) -> None:
        """Call back whenever the held fault changes."""
        self._watchers.append(changed)

    def refuses(self) -> bool:
        """Return whether a new connection is to be turned away."""
        return self._take((Fault.REFUSED,)) is not None

    def swallows(self, link: Link) -> bool:
        """Strike before a command, and return whether the command is lost."""
        fault = None if self.after_command else self._take(_NO_REPLY)
        self._break(fault, link)
        return fault is not None

    def reply(self, link: Link, data: bytes, unasked: bytes, delay: float = 0) -> None:
        """Send a reply, spoilt by the fault that is due."""
        match fault := self._take(_OF_A_REPLY):
            case None:
                link.send(data, delay)
            case Fault.HALF_SENT:
                link.send(data[: len(data) // 2], delay)
            case Fault.LATE:
                link.send(data, delay + self.late_s)
            case Fault.DOUBLED | Fault.UNASKED:
                link.send(data if fault is Fault.DOUBLED else unasked, delay)
                link.send(data)
            case _:
                self._break(fault, link)

    def _break(self, fault: Fault | None, link: Link) -> None:
        if fault is Fault.RESET:
            link.reset()
        elif fault is Fault.REBOOT:
            self._reboot()

    def _take(self, kinds: tuple[Fault, ...]) -> Fault | None:
        fault = self._queued[0] if self._queued else self.held
        if fault not in kinds:
            return None
        if self._queued:
            self._queued.popleft()
        self.struck += 1
        return fault

    def _set_held(self, fault: Fault | None) -> None:
        self.held = fault
        for changed in self._watchers:
            changed()
