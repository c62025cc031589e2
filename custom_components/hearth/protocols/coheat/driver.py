"""Keep a hub connected, and run the scheduler's polls through it."""

import asyncio
import logging
from collections import deque
from collections.abc import Callable
from typing import NoReturn, Protocol

from ..errors import ConnectionLostError, DeviceError
from .airtime import Airtime
from .client import HubClient, Opener
from .codec import Event
from .errors import HubRefusesError
from .models import Alert, HouseCode, Poll, Reply
from .scheduler import Peer, Scheduler

HEARTBEAT_S = 60  # A dead TCP gateway looks like a sleeping hub until it is woken.
_RECONNECT_S = (2, 5, 10, 15)
_MAX_REFUSALS = 8
_LOGGER = logging.getLogger(__name__)


class Observer(Protocol):
    """Whoever looks after the hub itself."""

    def on_link(self, error: DeviceError | None) -> None:
        """Learn that the hub is connected, or why it is not."""

    def on_event(self, event: Event) -> None:
        """Take something that the hub printed."""


class Driver:
    """The hub's side of a heating system. `clock` gives seconds that never go back."""

    def __init__(
        self,
        opener: Opener,
        observer: Observer,
        airtime: Airtime | None = None,
        clock: Callable[[], float] | None = None,
    ) -> None:
        self.recent_lines: deque[str] = deque(maxlen=200)
        self._opener = opener
        self._observer = observer
        self._clock = clock or asyncio.get_running_loop().time
        self._scheduler = Scheduler(airtime or Airtime())
        self._client: HubClient | None = None
        self._failures = 0
        self._refusing = False

    def add(self, code: HouseCode, peer: Peer, sent_at: float | None = None) -> None:
        """Start polling a relay, whose deadline runs from its last poll, if known."""
        self._scheduler.add(code, peer, sent_at, self._clock())
        self.request(code, urgent=False)

    def remove(self, code: HouseCode) -> None:
        """Stop polling a relay."""
        self._scheduler.remove(code)

    def request(self, code: HouseCode, *, urgent: bool) -> None:
        """Say that a relay's interval has changed or, if urgent, that a user waits."""
        self._scheduler.request(code, self._clock(), urgent=urgent)
        if self._client:
            self._client.nudge()

    async def run(self) -> NoReturn:
        """Serve the relays until cancelled, reconnecting whenever the hub is lost."""
        while True:
            client = self._client = HubClient(
                self._opener, self._on_event, self.recent_lines.append
            )
            try:
                await client.connect()
                self._scheduler.resume(self._clock())
                # A hub that would not send is back only when it has sent something.
                if not self._refusing:
                    self._linked()
                await self._serve(client)
            except DeviceError as err:
                self._refusing |= isinstance(err, HubRefusesError)
                self._observer.on_link(err)
            except Exception:
                # The valves stay put without us, so not even a bug may end this loop.
                _LOGGER.exception("Unexpected error in the COHEAT driver")
                self._observer.on_link(ConnectionLostError())
            finally:
                await client.close()
            await asyncio.sleep(_RECONNECT_S[self._failures])
            self._failures = min(self._failures + 1, len(_RECONNECT_S) - 1)

    def _linked(self) -> None:
        self._failures, self._refusing = 0, False
        self._observer.on_link(None)

    async def _serve(self, client: HubClient) -> NoReturn:
        refusals = 0
        while refusals < _MAX_REFUSALS:
            turn = self._scheduler.next(self._clock())
            quiet_s = asyncio.get_running_loop().time() - client.heard_at
            if isinstance(turn, tuple) and client.prompting:
                # Only now is the poll made, so that it holds every change so far.
                poll = self._scheduler.take(*turn, self._clock())
                refusals = 0 if await self._send(client, poll) else refusals + 1
            elif client.prompting:
                await client.sleep()
            elif isinstance(turn, tuple) or quiet_s >= HEARTBEAT_S:
                await client.prompt()
            else:
                await client.wait(min(turn, HEARTBEAT_S - quiet_s))
        raise HubRefusesError

    async def _send(self, client: HubClient, poll: Poll) -> bool:
        success = False
        try:
            success = await client.send(poll)
        finally:
            self._scheduler.sent(poll, self._clock(), success=success)
        if success and self._refusing:
            self._linked()
        return success

    def _on_event(self, event: Event) -> None:
        self._observer.on_event(event)
        if isinstance(event, Alert | Reply):
            self._scheduler.receive(event, self._clock())
