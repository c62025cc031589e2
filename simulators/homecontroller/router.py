"""Which connection is the device, and which client each response belongs to."""

import asyncio
from collections import deque
from dataclasses import dataclass

from simulators.base import now
from simulators.link import Link

from .wire import COMMAND_HEADER_SIZE, Ack, Command, Dialect, Packet

ANSWER_TIMEOUT_S = 10.0
GUESS_S = 1.0
MAX_PENDING = 1024
_ANSWER_SIZES = {Command.GET_COLOR: 3, Command.GET_PROGRAM: 1, Command.GET_SPEED: 2}


@dataclass
class _Pending:
    client: Link | None  # None for the server's own question
    since: float
    body: bytes
    command: Command | None

    @property
    def is_get(self) -> bool:
        return self.command in _ANSWER_SIZES


class Route:
    """The connections to one device ID.

    While the device is not known, any connection that has sent nothing may be it.
    Commands go to the likeliest. If that leaves a question open for `GUESS_S`, they
    go to the others too, and whoever answers is the device.
    """

    def __init__(self, dialect: Dialect) -> None:
        self.device: Link | None = None
        self._dialect = dialect
        self._pending: deque[_Pending] = deque()
        self._sends_status = False
        self._tokens: dict[Link, str] = {}
        self._client_token = ""
        # Silent connections that came after the device's last answer: those that
        # came after it hung up, those that came before, and those being tried.
        self._recent: list[Link] = []
        self._older: list[Link] = []
        self._tried: list[Link] = []
        self._timer: asyncio.TimerHandle | None = None

    def attach(self, link: Link) -> None:
        """Take a connection that is known to be the device, in place of any other."""
        if self.device:
            self.device.reset()
        self.device = link
        self._pending.clear()

    def offer(self, link: Link, token: str) -> None:
        """Take a connection that may be the device or a client."""
        self._tokens[link] = token
        self._recent.append(link)
        self._time_guess()

    def command(self, client: Link, body: bytes) -> bool:
        """Pass a command on, and return whether there was a device to take it."""
        self._client_token = self._tokens.get(client, "")
        self._rule_out(client)
        oldest = self._oldest_get()
        if self.device and oldest and now() - oldest.since >= ANSWER_TIMEOUT_S:
            self.device.reset()
            self._rule_out(self.device)
        if not self.device:
            self._try([] if self._tried else self._candidates()[:1])
            if not self._tried:
                return False
        if len(self._pending) >= MAX_PENDING:
            if self._pending[0].is_get:
                client.reset()
                return True
            self._pending.popleft()
        self._send(client, body)
        return True

    def response(self, device: Link, body: bytes) -> Link | None:
        """Return the client that asked for a response."""
        if device is not self.device and device not in self._tried:
            return None
        self.device = device
        self._recent, self._older, self._tried = [], [], []
        self._time_guess()
        # A device answers in order but may skip sets, so go by what fits.
        fitting = (pending for pending in self._pending if self._fits(pending, body))
        if not (asked := next(fitting, None) or self._oldest_get()):
            return None
        while self._pending.popleft() is not asked:
            pass
        if asked.command is not None and not asked.is_get:
            self._sends_status = len(body) == 1
        return asked.client

    def hangup(self, link: Link) -> None:
        """Note that a connection has ended."""
        likeliest = self.device or next(iter(self._tried + self._recent), None)
        self._tokens.pop(link, None)
        self._rule_out(link)
        if link is likeliest:
            self._recent, self._older = [], self._older + self._recent

    def _send(self, client: Link | None, body: bytes) -> None:
        command = self._dialect.strip_command(body)
        self._pending.append(_Pending(client, now(), body, command))
        for link in [self.device] if self.device else self._tried:
            link.send(self._dialect.packet(Packet.COMMAND, body))
        self._time_guess()

    def _rule_out(self, link: Link) -> None:
        for links in (self._recent, self._older, self._tried):
            if link in links:
                links.remove(link)
        if link is self.device:
            self.device, self._sends_status = None, False
            self._pending.clear()
        if self._pending and not (self.device or self._tried):
            self._try(self._candidates()[:1])  # The guess was wrong.
        self._time_guess()

    def _candidates(self) -> list[Link]:
        """Return the connections not yet tried, the likeliest first."""
        links = self._recent + self._older[::-1]
        untried = [link for link in links if link not in self._tried]
        return sorted(untried, key=lambda it: self._tokens[it] == self._client_token)

    def _try(self, links: list[Link]) -> None:
        """Give more connections the commands that are still worth an answer."""
        self._tried += links
        while self._pending and (
            not self._tried or now() - self._pending[0].since >= ANSWER_TIMEOUT_S
        ):
            self._pending.popleft()
        for link in links:
            for pending in self._pending:
                link.send(self._dialect.packet(Packet.COMMAND, pending.body))

    def _time_guess(self) -> None:
        """Keep the timer running just while there is a guess and an alternative."""
        in_doubt = self._tried and self._candidates()
        if in_doubt and not self._timer:
            self._timer = asyncio.get_running_loop().call_later(GUESS_S, self._doubt)
        elif self._timer and not in_doubt:
            self._timer.cancel()
            self._timer = None

    def _doubt(self) -> None:
        self._timer = None
        if self._oldest_get():
            self._try(self._candidates())
        else:  # A device need not answer sets, so ask it something.
            self._send(None, self._dialect.get_color)

    def _oldest_get(self) -> _Pending | None:
        return next((pending for pending in self._pending if pending.is_get), None)

    def _fits(self, pending: _Pending, body: bytes) -> bool:
        if pending.command is None:
            return True
        if len(body) >= COMMAND_HEADER_SIZE:
            return body.startswith(pending.body[:COMMAND_HEADER_SIZE])
        if pending.is_get:
            return len(body) == _ANSWER_SIZES[pending.command]
        if len(body) != 1:
            return not body
        # One byte is a status or a program: go by the dialect, or by earlier sets.
        get = self._oldest_get()
        program_due = get is not None and get.command is Command.GET_PROGRAM
        return self._dialect.ack == Ack.STATUS or self._sends_status or not program_due
