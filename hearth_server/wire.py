"""HomeController packets, in each reading of what the spec leaves open."""

from collections.abc import AsyncGenerator
from dataclasses import dataclass
from enum import IntEnum, StrEnum, auto
from typing import Literal

from .link import Link

HEADER_SIZE = 8
COMMAND_HEADER_SIZE = 6
NAME_SIZE = 32
MAX_BODY = 65536
LIGHT_STRIP = 1


class Transport(StrEnum):
    """What carries the packets. The WebSocket is always over TLS."""

    TCP = auto()
    TLS = auto()
    WEBSOCKET = auto()


class Length(StrEnum):
    """What the length field counts: a handshake says 66, 70 or 74."""

    BODY = auto()
    ID_AND_BODY = auto()
    TOTAL = auto()


class Packet(IntEnum):
    """The packet IDs."""

    HANDSHAKE = 0
    HANDSHAKE_RESPONSE = 1
    COMMAND = 2
    RESPONSE = 3


class Verdict(IntEnum):
    """The answers to a handshake."""

    SUCCESS = 0
    BAD_TOKEN = 1
    BAD_DEVICE_ID = 2


class Command(IntEnum):
    """The command IDs of a light strip."""

    GET_COLOR = 0
    GET_PROGRAM = 1
    GET_SPEED = 2
    SET_COLOR = 3
    START_PROGRAM = 4
    STOP_PROGRAM = 5
    INTERRUPT_PROGRAM = 6
    SET_SPEED = 7


class BadPacketError(Exception):
    """The peer broke the protocol, or reads it otherwise than the `settings` say."""

    def __init__(self, reason: str, *settings: str) -> None:
        super().__init__(reason)
        self.settings = settings


_COUNTED_HEADER = {Length.BODY: 0, Length.ID_AND_BODY: 4, Length.TOTAL: 8}


@dataclass
class Framing:
    """How packets are written. All devices and clients must agree on it."""

    length: Length = Length.TOTAL
    byte_order: Literal["big", "little"] = "big"
    version: int = 3

    def question(self, command: Command) -> bytes:
        """Return the body of a light strip's command that has no data."""
        return self.pack(LIGHT_STRIP, 4) + self.pack(command, 2)

    def pack(self, value: int, size: int) -> bytes:
        """Encode a number."""
        return value.to_bytes(size, self.byte_order)

    def unpack(self, data: bytes | bytearray) -> int:
        """Decode a number."""
        return int.from_bytes(data, self.byte_order)

    def packet(self, kind: Packet, body: bytes) -> bytes:
        """Frame a body."""
        length = len(body) + _COUNTED_HEADER[self.length]
        return self.pack(length, 4) + self.pack(kind, 4) + body

    def strip_command(self, command: bytes) -> Command | None:
        """Name the body of a command, if it is one that a light strip knows."""
        number = self.unpack(command[4:COMMAND_HEADER_SIZE])
        known = self.unpack(command[:4]) == LIGHT_STRIP and number in Command
        return Command(number) if known else None

    async def read(self, link: Link) -> AsyncGenerator[tuple[int, bytes]]:
        """Yield the ID and body of each packet until the link ends."""
        buffer = bytearray()
        while data := await link.receive():
            buffer += data
            while len(buffer) >= 4 and not link.closed:
                size = self.unpack(buffer[:4]) - _COUNTED_HEADER[self.length]
                if not 0 <= size <= MAX_BODY:
                    raise BadPacketError(
                        "impossible length", "transport", "byte_order", "length"
                    )
                end = HEADER_SIZE + size
                if len(buffer) < end:
                    break
                yield self.unpack(buffer[4:HEADER_SIZE]), bytes(buffer[HEADER_SIZE:end])
                del buffer[:end]
            if link.closed:
                return
