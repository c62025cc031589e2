"""Which of the connections to a device ID is the device."""

import asyncio
import logging
from collections import deque
from typing import NamedTuple

from .conversation import PATIENCE_S, Conversation, Request
from .link import Link, now
from .wire import Framing

ANSWER_TIMEOUT_S = 10.0
GUESS_S = 1.0
LONG_GUESS_S = 3.0
TICK_S = 0.25
MAX_REPLAYED = 256


class _Arrival(NamedTuple):
    token: str
    time: float
    device_known: bool


class Route:
    """The connections to one device ID.

    A device without a token of its own may be any connection that has sent nothing.
    Commands go to the known device, or else to the likeliest. If that leaves a question
    open for `GUESS_S`, they go to the others too, and whoever answers is the device.
    """

    def __init__(
        self, device_id: str, framing: Framing, logger: logging.Logger
    ) -> None:
        self.device: Link | None = None
        self._device_id = device_id
        self._framing = framing
        self._logger = logger
        self._conversations: dict[Link, Conversation] = {}
        self._requests: deque[Request] = deque(maxlen=MAX_REPLAYED)
        self._silent: dict[Link, _Arrival] = {}
        self._recent: set[Link] = set()  # came since the device answered or left
        self._tried: list[Link] = []
        self._client_token = self._device_token = ""
        self._moved = asyncio.Event()
        self._timer: asyncio.Handle | None = None

    def attach(self, link: Link) -> None:
        """Take a connection that is known to be the device, in place of any other."""
        self._adopt(link)
        self._replay(link)
        self._watch()

    def offer(self, link: Link, token: str) -> None:
        """Take a connection that may be the device or a client."""
        self._silent[link] = _Arrival(token, now(), self.device is not None)
        self._recent.add(link)
        self._watch()

    def command(self, client: Link, body: bytes) -> bool:
        """Pass a command on, and return whether there was a device to take it."""
        if client in self._silent:
            self._client_token = self._silent[client].token
        if client in self._silent or client in self._conversations:
            self._rule_out(client)
        if not (self.device or self._tried):
            self._try(self._candidates()[:1])
            if not self._tried:
                return False
        request = Request.read(self._framing, client, body)
        if self.device and not request.is_repeatable:
            self._conversations[self.device].submit(request)
        else:
            for conversation in self._active():
                conversation.submit(request)
            self._requests.append(request)
        self._watch()
        return True

    async def room(self, client: Link) -> None:
        """Return when a client may send another command."""
        while any(conversation.is_full(client) for conversation in self._active()):
            self._moved.clear()
            await self._moved.wait()

    def response(self, link: Link, body: bytes) -> list[tuple[Link, bytes]]:
        """Take a response, and return what to pass on to which clients."""
        conversation = self._conversations.get(link)
        answers = conversation.match(body) if conversation else None
        if conversation is None or answers is None:
            return []
        if link is not self.device or self._recent or self._tried:
            self._adopt(link)
        if conversation.is_blocked:
            # Not at once: what has been read already cannot answer what is unsent.
            asyncio.get_running_loop().call_soon(self._advance)
        self._watch()
        return answers

    def hangup(self, link: Link) -> None:
        """Note that a connection has ended."""
        recent = (it for it in self._silent if it in self._recent)
        if link is (self.device or next(iter(self._tried), None) or next(recent, None)):
            self._recent.clear()
        self._rule_out(link)

    def _active(self) -> list[Conversation]:
        links = [self.device, *self._tried] if self.device else self._tried
        return [self._conversations[link] for link in links]

    def _adopt(self, link: Link) -> None:
        for conversation in self._active():
            if conversation.link is not link:
                conversation.withdraw()
        if self.device and self.device is not link:
            self.device.reset()
            del self._conversations[self.device]
        if link in self._silent:
            self._logger.info("Device %s has answered", self._device_id)
            self._device_token = self._silent[link].token
            # Only a later connection can be the device's next one.
            links = list(self._silent)
            self._silent = {
                later: self._silent[later] for later in links[links.index(link) + 1 :]
            }
        self.device, self._tried = link, []
        self._recent.clear()
        self._moved.set()

    def _rule_out(self, link: Link) -> None:
        self._silent.pop(link, None)
        self._recent.discard(link)
        self._conversations.pop(link, None)
        if link in self._tried:
            self._tried.remove(link)
        if link is self.device:
            self.device = None
        if not (self.device or self._tried):
            if any(not request.is_stale for request in self._requests):
                self._try(self._candidates()[:1])
            if not self._tried:
                self._requests.clear()
        self._moved.set()
        self._watch()

    def _candidates(self) -> list[Link]:
        """Return the connections not yet tried, the likeliest first."""
        untried = [link for link in self._silent if link not in self._tried]
        if self.device:
            clients = {self._client_token} - {self._device_token}
            later = (link for link in untried if self._silent[link].device_known)
            return [link for link in later if self._silent[link].token not in clients]
        recent = [link for link in untried if link in self._recent]
        older = [link for link in reversed(untried) if link not in self._recent]
        return sorted(
            recent + older, key=lambda it: self._silent[it].token == self._client_token
        )

    def _try(self, links: list[Link]) -> None:
        self._tried += links
        for link in links:
            self._replay(link)

    def _replay(self, link: Link) -> None:
        """Give a connection the commands that are still worth sending."""
        if link not in self._conversations:
            self._conversations[link] = Conversation(link, self._framing)
        for request in self._requests:
            if not request.is_stale:
                self._conversations[link].submit(request)

    def _advance(self) -> None:
        for conversation in self._active():
            conversation.advance()
        self._moved.set()
        self._watch()

    def _watch(self) -> None:
        """Keep the timer running just while something may have to be done."""
        while self._requests and self._requests[0].is_stale:
            self._requests.popleft()
        active = self._active()
        needed = (
            (self.device and active[0].is_asked)
            or any(conversation.is_blocked for conversation in active)
            or (any(it.open_s is not None for it in active) and self._candidates())
        )
        if needed and not self._timer:
            self._timer = asyncio.get_running_loop().call_later(TICK_S, self._tick)
        elif self._timer and not needed:
            self._timer.cancel()
            self._timer = None

    def _tick(self) -> None:
        self._timer = None
        # A client is given a moment to speak before it is taken for the device.
        others = [
            link
            for link in self._candidates()
            if now() - self._silent[link].time >= PATIENCE_S
        ]
        if self.device:
            self._check_device(self._conversations[self.device], others)
        elif self._tried and others:
            self._check_guess(self._conversations[self._tried[0]], others)
        self._advance()

    def _check_device(self, device: Conversation, others: list[Link]) -> None:
        """Tell a lost answer from a lost connection, which answers no probe either."""
        if device.quiet_s >= ANSWER_TIMEOUT_S:
            self._logger.warning("Hung up on device %s: it is silent", self._device_id)
            device.link.reset()
            self.hangup(device.link)
            return
        if device.quiet_s >= ANSWER_TIMEOUT_S / 2 or (
            others and (device.open_s or 0) >= PATIENCE_S
        ):
            device.probe()
        if device.quiet_s >= GUESS_S and max(device.probed_s, default=0) >= PATIENCE_S:
            # One that the device has answered beside is more likely an idle client.
            any_will_do = device.quiet_s >= LONG_GUESS_S
            self._widen(
                [link for link in others if any_will_do or link in self._recent]
            )

    def _check_guess(self, guess: Conversation, others: list[Link]) -> None:
        if guess.quiet_s >= GUESS_S:
            self._widen(others)
        elif not guess.is_asked and (guess.open_s or 0) >= GUESS_S:
            guess.probe()  # A device need not answer sets.

    def _widen(self, links: list[Link]) -> None:
        self._try(links)
        for link in links:
            if not self._conversations[link].is_asked:
                self._conversations[link].probe()
