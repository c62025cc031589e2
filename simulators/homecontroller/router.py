"""Which connection is the device, and which client each response belongs to."""

from collections import deque
from dataclasses import dataclass

from simulators.base import now
from simulators.link import Link

from .wire import COMMAND_HEADER_SIZE, Ack, Command, Dialect, Packet

ANSWER_TIMEOUT_S = 10.0
MAX_PENDING = 1024
_ANSWER_SIZES = {Command.GET_COLOR: 3, Command.GET_PROGRAM: 1, Command.GET_SPEED: 2}


@dataclass
class _Pending:
    client: Link
    since: float
    header: bytes
    command: Command | None

    @property
    def is_get(self) -> bool:
        return self.command in _ANSWER_SIZES


class Route:
    """The connections to one device ID."""

    def __init__(self, dialect: Dialect) -> None:
        self.device: Link | None = None
        self._dialect = dialect
        self._pending: deque[_Pending] = deque()
        # Connections that came after the device's last answer and have sent nothing,
        # so may be its next: those that came after it hung up, and those before.
        self._recent: list[Link] = []
        self._older: list[Link] = []

    def attach(self, link: Link) -> None:
        """Take a connection that is known to be the device, in place of any other."""
        if self.device:
            self.device.reset()
        self.device = link
        self._pending.clear()

    def offer(self, link: Link) -> None:
        """Take a connection that may be the device or a client."""
        self._recent.append(link)

    def leave(self, link: Link) -> None:
        """Forget a connection."""
        self._rule_out(link)
        if link is self.device:
            self.device = None
            self._pending.clear()

    def command(self, client: Link, body: bytes) -> bool:
        """Pass a command on, and return whether there was a device to take it."""
        self.leave(client)
        oldest = self._oldest_get()
        if self.device and oldest and now() - oldest.since >= ANSWER_TIMEOUT_S:
            self.device.reset()
            self.leave(self.device)
        if not (device := self.device or self._elect()):
            return False
        if len(self._pending) >= MAX_PENDING:
            if self._pending[0].is_get:
                client.reset()
                return True
            self._pending.popleft()
        header, command = body[:COMMAND_HEADER_SIZE], self._dialect.strip_command(body)
        self._pending.append(_Pending(client, now(), header, command))
        device.send(self._dialect.packet(Packet.COMMAND, body))
        return True

    def response(self, device: Link, body: bytes) -> Link | None:
        """Return the client that asked for a response."""
        if device is not self.device:
            return None
        self._older.clear()
        self._recent.clear()
        # A device answers in order but may skip sets, so go by what fits.
        fitting = (pending for pending in self._pending if self._fits(pending, body))
        if not (asked := next(fitting, None) or self._oldest_get()):
            return None
        while self._pending.popleft() is not asked:
            pass
        return asked.client

    def hangup(self, link: Link) -> None:
        """Note that a connection has ended."""
        was_device = link is (self.device or next(iter(self._recent), None))
        self.leave(link)
        if was_device:
            self._older += self._recent
            self._recent.clear()

    def _rule_out(self, link: Link) -> None:
        for candidates in (self._recent, self._older):
            if link in candidates:
                candidates.remove(link)

    def _elect(self) -> Link | None:
        if self._recent:
            self.device = self._recent.pop(0)
        elif self._older:
            self.device = self._older.pop()
        return self.device

    def _oldest_get(self) -> _Pending | None:
        return next((pending for pending in self._pending if pending.is_get), None)

    def _fits(self, pending: _Pending, body: bytes) -> bool:
        if pending.command is None:
            return True
        if len(body) >= COMMAND_HEADER_SIZE:
            return body.startswith(pending.header)
        if pending.is_get:
            return len(body) == _ANSWER_SIZES[pending.command]
        if len(body) != 1:
            return not body
        # One byte is a status or a program, and only the dialect can tell which.
        get = self._oldest_get()
        program_due = get is not None and get.command is Command.GET_PROGRAM
        return self._dialect.ack == Ack.STATUS or not program_due
