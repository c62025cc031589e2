"""Which client each response on a device's connection belongs to.

A response names no request. A device answers in order and at most once, but any answer
may be late or missing, and only its size says what it answers. Time proves nothing, so:

- A command stays open until it, or a later one, has been answered.
- A command waits while its answer could be taken for that of another client's open one.
- A probe, which is a question of the server's own, closes what will not be answered.
"""

from collections import deque
from dataclasses import dataclass
from typing import Self

from .link import Link, now
from .wire import COMMAND_HEADER_SIZE, MAX_BODY, Command, Framing, Packet

PATIENCE_S = 0.5
PROBE_AGAIN_S = 1.5
STALE_S = 10.0
ORPHAN_S = 3.0
MAX_OPEN = 64
MAX_WAITING = 64

_ANSWER_SIZES = {Command.GET_COLOR: 3, Command.GET_PROGRAM: 1, Command.GET_SPEED: 2}
_ACK_SIZES = (0, 1)
_PROBES = (Command.GET_COLOR, Command.GET_SPEED)  # No acknowledgement has their size.


@dataclass(eq=False, slots=True)
class Request:
    """A command and its sender. Without a `command`, its answer could be anything."""

    client: Link | None  # None for a probe
    body: bytes
    command: Command | None
    arrived: float
    settled: bool = False

    @classmethod
    def read(cls, framing: Framing, client: Link | None, body: bytes) -> Self:
        """Name the body of a command."""
        command = framing.strip_command(body)
        if command in _ANSWER_SIZES and len(body) > COMMAND_HEADER_SIZE:
            command = None
        return cls(client, body, command, now())

    @property
    def is_question(self) -> bool:
        """Whether a strip must answer it."""
        return self.command in _ANSWER_SIZES

    @property
    def is_repeatable(self) -> bool:
        """Whether it does no harm to a strip that has had it already."""
        return self.command not in (None, Command.INTERRUPT_PROGRAM)

    @property
    def is_stale(self) -> bool:
        """Whether it is no longer worth sending.

        A client that hangs up after a while has given up, and expects no change.
        """
        age = now() - self.arrived
        if self.client and self.client.closed and (self.is_question or age >= ORPHAN_S):
            return True
        return self.settled or age >= STALE_S

    def fits(self, response: bytes) -> bool:
        """Return whether a response could be its answer."""
        if self.command is None:
            return True
        if len(response) >= COMMAND_HEADER_SIZE:
            return response.startswith(self.body[:COMMAND_HEADER_SIZE])
        return len(response) in self._sizes

    def clashes(self, other: Request) -> bool:
        """Return whether the two must not be open together."""
        if self.command is None or other.command is None:
            return True
        return self.client is not other.client and any(
            size in other._sizes for size in self._sizes
        )

    @property
    def _sizes(self) -> tuple[int, ...]:
        if self.command in _ANSWER_SIZES:
            return (_ANSWER_SIZES[self.command],)
        return _ACK_SIZES


@dataclass(eq=False, slots=True)
class _Sent:
    request: Request
    time: float
    doubtful: bool = False  # A response that closed an earlier one may have been its.

    @property
    def is_due(self) -> bool:
        return self.request.is_question and not self.doubtful


class Conversation:
    """The commands for one connection that is, or may be, a device."""

    def __init__(self, link: Link, framing: Framing) -> None:
        self.link = link
        self._framing = framing
        self._open: list[_Sent] = []
        self._waiting: dict[Link | None, deque[Request]] = {}
        self._quiet_since: float | None = None
        self._is_strip = False
        # A response that is either the request's or the probe's.
        self._held: tuple[Request, bytes, _Sent] | None = None

    @property
    def is_asked(self) -> bool:
        """Whether a question is open."""
        return self._quiet_since is not None

    @property
    def is_blocked(self) -> bool:
        """Whether a command is waiting."""
        return bool(self._waiting)

    @property
    def open_s(self) -> float | None:
        """The age of the oldest open command."""
        return now() - self._open[0].time if self._open else None

    @property
    def quiet_s(self) -> float:
        """How long a question has been open with nothing heard."""
        return 0 if self._quiet_since is None else now() - self._quiet_since

    @property
    def probed_s(self) -> list[float]:
        """The ages of the probes that have had no answer, the oldest first."""
        due = (sent for sent in self._open if sent.is_due)
        return [now() - sent.time for sent in due if sent.request.client is None]

    def is_full(self, client: Link) -> bool:
        """Return whether a client has all the commands waiting that it may have."""
        return len(self._waiting.get(client, ())) >= MAX_WAITING

    def submit(self, request: Request) -> None:
        """Send a command as soon as that is safe, unless it has been sent."""
        if any(sent.request is request for sent in self._open):
            return
        if self._waiting or self._must_wait(request):
            self._waiting.setdefault(request.client, deque()).append(request)
            self.advance()
        else:
            self._send(request)

    def withdraw(self) -> None:
        """Forget the commands that have not been sent."""
        self._waiting.clear()

    def advance(self) -> None:
        """Send what can go, giving clients their turns, and make way for the rest."""
        while self._waiting:
            client, queue = next(iter(self._waiting.items()))
            before = len(queue)
            while queue and (queue[0].is_stale or not self._must_wait(queue[0])):
                if not (request := queue.popleft()).is_stale:
                    self._send(request)
            if len(queue) == before:
                self._make_way()
                return
            del self._waiting[client]
            if queue:
                self._waiting[client] = queue

    def probe(self) -> None:
        """Ask the question whose answer will close most, unless one was just asked."""
        if (ages := self.probed_s) and ages[-1] < PROBE_AGAIN_S:
            return
        if len(self._open) >= 2 * MAX_OPEN:
            self.link.reset()
            return
        commands = [*(sent.request.command for sent in self._open), *_PROBES]
        unused = [it for it in _PROBES if commands.count(it) == 1]
        command = unused[0] if unused else max(_PROBES, key=commands.index)
        self._send(Request.read(self._framing, None, self._framing.question(command)))

    def match(self, response: bytes) -> list[tuple[Link, bytes]] | None:
        """Return what to pass on to whom, or None if the response answers nothing."""
        fitting = [sent for sent in self._open if sent.request.fits(response)]
        if not fitting:
            return None
        # It may be a later one's, but what came before the first is over either way.
        first, *others = fitting
        for sent in others:
            sent.doubtful = True
        answers = []
        held, self._held = self._held, None
        if held and held[2] is first and not others:  # The probe's answer is this one.
            answers.append((held[0].client, held[1]))
        request = first.request
        if request.command is None and others:
            if len(others) == 1:
                self._held = request, response, others[0]
        elif not request.settled:
            answers.append((request.client, response))
        self._is_strip |= request.is_question
        end = self._open.index(first) + 1
        for sent in self._open[:end]:
            sent.request.settled = True
        del self._open[:end]
        asked = any(sent.request.is_question for sent in self._open)
        self._quiet_since = now() if asked else None
        return [(client, body) for client, body in answers if client]

    def _must_wait(self, request: Request) -> bool:
        return (
            len(self._open) >= MAX_OPEN
            or sum(len(sent.request.body) for sent in self._open) > MAX_BODY
            or any(request.clashes(sent.request) for sent in self._open)
        )

    def _make_way(self) -> None:
        if any(sent.is_due for sent in self._open):
            needed = self.quiet_s >= PATIENCE_S
        else:  # Another kind of device would ignore a probe, so give it time.
            last = self._open[-1]
            known = self._is_strip or last.request.command is not None
            needed = known or now() - last.time >= PATIENCE_S
        if needed:
            self.probe()

    def _send(self, request: Request) -> None:
        self.link.send(self._framing.packet(Packet.COMMAND, request.body))
        self._open.append(_Sent(request, now()))
        if request.is_question and self._quiet_since is None:
            self._quiet_since = now()
