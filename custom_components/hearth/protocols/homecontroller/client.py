"""A client for one light strip."""

import asyncio
import logging
from typing import NamedTuple

from ..errors import ConnectionLostError, NoAnswerError, NotAppliedError
from ..network import exchanging
from .account import Login, Token
from .codec import (
    NO_PROGRAM,
    Color,
    CommandId,
    Dialect,
    Packet,
    PacketId,
    PacketReader,
    check_handshake_response,
    valid_device_id,
)
from .errors import BadTokenError, EchoServerError, StripOfflineError
from .transport import TIMEOUT_S, Link, Server

_LOGGER = logging.getLogger(__name__)
_FADE_S = 0.05
_LOOK_AGAIN_S = (0.2, 1.2)  # A program takes up to 1.2 s to end.


class StripReading(NamedTuple):
    """What a strip is doing. While a program runs, the colour is one of its frames."""

    color: Color
    program: int
    speed: int


class StripClient:
    """One connection, made when it is needed, with one exchange on it at a time.

    A Get color goes behind each set command, and its answer ends the exchange whether
    or not the server acknowledges sets. The change is then read back. A new
    `device_id` takes effect at the next exchange.
    """

    def __init__(
        self, server: Server, dialect: Dialect, account: Token | Login, device_id: str
    ) -> None:
        self._server = server
        self._dialect = dialect
        self._account = account
        self.device_id = valid_device_id(device_id)
        self._lock = asyncio.Lock()
        self._link: Link | None = None
        self._linked_id = ""
        self._packets = PacketReader(dialect)

    async def close(self) -> None:
        """Drop the connection. The next command makes a new one."""
        link, self._link = self._link, None
        if link:
            await link.close()

    async def read(self) -> StripReading:
        """Return the strip's colour, program and speed."""
        # Speed goes first: nothing left over from a set command has its size.
        speed = await self._ask(CommandId.GET_SPEED)
        (program,) = await self._ask(CommandId.GET_PROGRAM)
        percent = int.from_bytes(speed, self._dialect.byte_order)
        return StripReading(await self.get_color(), program, percent)

    async def get_color(self) -> Color:
        """Return the colour that the strip shows at this moment."""
        red, green, blue = await self._ask(CommandId.GET_COLOR)
        return red, green, blue

    async def set_color(self, color: Color, *, verify: bool = True) -> None:
        """Show a steady colour, stopping any program. To verify waits for the fade."""
        shown = await self._ask(CommandId.GET_COLOR, self._dialect.set_color(color))
        if verify and shown != bytes(color):
            await asyncio.sleep(_FADE_S)
            await self._expect(CommandId.GET_COLOR, bytes(color), tolerance=2)

    async def start_program(self, program: int) -> None:
        """Start a program."""
        await self._ask(CommandId.GET_COLOR, self._dialect.start_program(program))
        await self._expect(CommandId.GET_PROGRAM, bytes([program]))

    async def stop_program(self) -> None:
        """Stop the program, which leaves the strip black and can take 1.2 s."""
        await self._ask(CommandId.GET_COLOR, self._dialect.stop_program())
        await self._expect(CommandId.GET_PROGRAM, bytes([NO_PROGRAM]))

    async def set_speed(self, percent: int) -> None:
        """Set the speed of all programs."""
        await self._ask(CommandId.GET_COLOR, self._dialect.set_speed(percent))
        await self._expect(
            CommandId.GET_SPEED, percent.to_bytes(2, self._dialect.byte_order)
        )

    async def interrupt_program(self, data: bytes) -> None:
        """Hand bytes to the program, at most once."""
        packet = self._dialect.interrupt_program(data)
        await self._ask(CommandId.GET_COLOR)  # Replaces a stale connection.
        await self._ask(CommandId.GET_COLOR, packet, repeatable=False)

    async def _expect(
        self, question: CommandId, wanted: bytes, tolerance: int = 0
    ) -> None:
        for pause_s in (*_LOOK_AGAIN_S, None):
            answer = await self._ask(question)
            if all(
                abs(a - b) <= tolerance for a, b in zip(answer, wanted, strict=True)
            ):
                return
            if pause_s:
                await asyncio.sleep(pause_s)
        raise NotAppliedError

    async def _ask(
        self, question: CommandId, first: bytes | None = None, repeatable: bool = True
    ) -> bytes:
        async with self._lock:
            try:
                if self._link and self._linked_id == self.device_id:
                    try:
                        return await self._exchange(self._link, question, first)
                    except ConnectionLostError:
                        # The server may have restarted since the last exchange.
                        if not repeatable:
                            raise
                link = await self._connect()
                try:
                    return await self._exchange(link, question, first)
                except ConnectionLostError as err:
                    raise StripOfflineError from err
            except BaseException:
                # On this connection, a late reply would answer the next question.
                await self.close()
                raise

    async def _exchange(
        self, link: Link, question: CommandId, first: bytes | None
    ) -> bytes:
        while self._packets.pop():
            pass  # Doubled or unasked for.
        if first:
            # Out before the timer is set. It cannot block: the last exchange was
            # answered, so the socket's buffer is empty.
            await link.send(first)
            _LOGGER.debug("Sent %r", first)
        try:
            async with exchanging(TIMEOUT_S):
                await link.send(self._dialect.get(question))
                while True:
                    packet = await self._receive(link)
                    if (data := self._dialect.answer(packet, question)) is not None:
                        _LOGGER.debug("Asked %s, got %r", question.name, data)
                        return data
        except NoAnswerError as err:
            raise StripOfflineError from err

    async def _connect(self) -> Link:
        token = await self._account.token()
        try:
            return await self._shake_hands(token)
        except BadTokenError:
            return await self._shake_hands(await self._account.token(refused=token))

    async def _shake_hands(self, token: str) -> Link:
        await self.close()
        link = self._link = await self._server.connect()
        self._linked_id = self.device_id
        self._packets = PacketReader(self._dialect)
        async with exchanging(TIMEOUT_S):
            await link.send(self._dialect.handshake(token, self.device_id))
            packet = await self._receive(link)
        if packet.id == PacketId.HANDSHAKE:
            raise EchoServerError
        check_handshake_response(packet)
        _LOGGER.debug("Connected")  # Never the handshake, which holds the token.
        return link

    async def _receive(self, link: Link) -> Packet:
        while (packet := self._packets.pop()) is None:
            self._packets.feed(await link.receive())
        return packet
