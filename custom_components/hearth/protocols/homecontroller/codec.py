"""Encode and decode the four packets and the eight commands of a light strip."""

import re
from dataclasses import dataclass
from enum import IntEnum, StrEnum
from functools import lru_cache
from typing import Literal, NamedTuple

from ..errors import BadReplyError, in_range
from .errors import (
    BadDeviceIdError,
    BadTokenError,
    InterruptDataError,
    MalformedDeviceIdError,
    MalformedTokenError,
)

type Color = tuple[int, int, int]

BLACK: Color = (0, 0, 0)
NO_PROGRAM = 0
MIN_SPEED, MAX_SPEED = 25, 400
MAX_INTERRUPT = 1024
MAX_BODY = 4096
HEADER_SIZE = 8
_LIGHT_STRIP = 1
_KEY = re.compile(r"[0-9A-Za-z]{32}")


class PacketId(IntEnum):
    """The second field of every header."""

    HANDSHAKE = 0
    HANDSHAKE_RESPONSE = 1
    COMMAND = 2
    COMMAND_RESPONSE = 3


class CommandId(IntEnum):
    """The commands of a light strip."""

    GET_COLOR = 0
    GET_PROGRAM = 1
    GET_SPEED = 2
    SET_COLOR = 3
    START_PROGRAM = 4
    STOP_PROGRAM = 5
    INTERRUPT_PROGRAM = 6
    SET_SPEED = 7


class Program(IntEnum):
    """The programs that are specified. A strip may report others."""

    RAINBOW_FADE = 1
    RAVE = 2


class Length(StrEnum):
    """What the length field counts, longest first, the safe order to try them in."""

    PACKET = "packet"
    ID_AND_BODY = "id_and_body"
    BODY = "body"


_COUNTED_HEADER = {Length.PACKET: 8, Length.ID_AND_BODY: 4, Length.BODY: 0}
_RESPONSE_SIZE = {
    CommandId.GET_COLOR: 3,
    CommandId.GET_PROGRAM: 1,
    CommandId.GET_SPEED: 2,
}


class Packet(NamedTuple):
    """A packet without its length."""

    id: int
    body: bytes


def valid_token(token: str) -> str:
    """Return the token if it fits its field."""
    if not _KEY.fullmatch(token):
        raise MalformedTokenError
    return token


def valid_device_id(device_id: str) -> str:
    """Return the device ID if it fits its field."""
    if not _KEY.fullmatch(device_id):
        raise MalformedDeviceIdError
    return device_id


@dataclass(frozen=True, slots=True)
class Dialect:
    """One reading of what the specification leaves open, and the packets in it."""

    length: Length = Length.PACKET
    byte_order: Literal["big", "little"] = "big"
    version: int = 3

    def handshake(self, token: str, device_id: str) -> bytes:
        """Encode the first packet of a connection."""
        keys = valid_token(token) + valid_device_id(device_id)
        return self._packet(
            PacketId.HANDSHAKE, self._int(self.version, 2) + keys.encode()
        )

    def get(self, command: CommandId) -> bytes:
        """Encode Get color, Get program or Get speed."""
        return self._command(command)

    def set_color(self, color: Color) -> bytes:
        """Encode Set color, which also stops a program."""
        for channel in color:
            in_range(channel, 0, 255)
        return self._command(CommandId.SET_COLOR, bytes(color))

    def start_program(self, program: int) -> bytes:
        """Encode Start program."""
        return self._command(
            CommandId.START_PROGRAM, bytes([in_range(program, 1, 255)])
        )

    def stop_program(self) -> bytes:
        """Encode Stop program, which leaves the strip black."""
        return self._command(CommandId.STOP_PROGRAM)

    def interrupt_program(self, data: bytes) -> bytes:
        """Encode Interrupt program, which hands bytes to the program."""
        if len(data) > MAX_INTERRUPT:
            raise InterruptDataError(maximum=MAX_INTERRUPT)
        return self._command(CommandId.INTERRUPT_PROGRAM, data)

    def set_speed(self, percent: int) -> bytes:
        """Encode Set speed."""
        data = self._int(in_range(percent, MIN_SPEED, MAX_SPEED), 2)
        return self._command(CommandId.SET_SPEED, data)

    def answer(self, packet: Packet, command: CommandId) -> bytes | None:
        """Return the data if the packet can be the answer to a get command.

        Responses carry no request ID, so their size is all that tells them from
        each other and from the acknowledgement of a set command.
        """
        size = _RESPONSE_SIZE[command]
        data = packet.body
        if len(data) > size:
            data = data.removeprefix(self._prefix(command))
        fits = packet.id == PacketId.COMMAND_RESPONSE and len(data) == size
        return data if fits else None

    def _command(self, command: CommandId, data: bytes = b"") -> bytes:
        return _command_head(self, command, len(data)) + data

    def _prefix(self, command: CommandId) -> bytes:
        return self._int(_LIGHT_STRIP, 4) + self._int(command, 2)

    def _packet(self, packet_id: PacketId, body: bytes) -> bytes:
        length = _COUNTED_HEADER[self.length] + len(body)
        return self._int(length, 4) + self._int(packet_id, 4) + body

    def _int(self, value: int, size: int) -> bytes:
        return in_range(value, 0, 256**size - 1).to_bytes(size, self.byte_order)


@lru_cache(maxsize=64)
def _command_head(dialect: Dialect, command: CommandId, size: int) -> bytes:
    """Return all of a command that comes before its data."""
    packet = dialect._packet(PacketId.COMMAND, dialect._prefix(command) + bytes(size))
    return packet[: len(packet) - size]


class PacketReader:
    """Cut packets out of bytes that arrive in any pieces."""

    def __init__(self, dialect: Dialect) -> None:
        self._dialect = dialect
        self._buffer = bytearray()

    def feed(self, data: bytes) -> None:
        """Take more bytes."""
        self._buffer += data

    def pop(self) -> Packet | None:
        """Return the next packet, or None until all of it has arrived."""
        if len(self._buffer) < 4:
            return None
        order = self._dialect.byte_order
        length = int.from_bytes(self._buffer[:4], order)
        size = length - _COUNTED_HEADER[self._dialect.length]
        if not 0 <= size <= MAX_BODY:
            raise BadReplyError
        end = HEADER_SIZE + size
        if len(self._buffer) < end:
            return None
        packet_id = int.from_bytes(self._buffer[4:HEADER_SIZE], order)
        packet = Packet(packet_id, bytes(self._buffer[HEADER_SIZE:end]))
        del self._buffer[:end]
        return packet


def check_handshake_response(packet: Packet) -> None:
    """Raise the refusal that a handshake response holds, if any."""
    match packet:
        case (PacketId.HANDSHAKE_RESPONSE, b"\x00"):
            return
        case (PacketId.HANDSHAKE_RESPONSE, b"\x01"):
            raise BadTokenError
        case (PacketId.HANDSHAKE_RESPONSE, b"\x02"):
            raise BadDeviceIdError
    raise BadReplyError


def length_of(header: bytes, byte_order: Literal["big", "little"]) -> Length:
    """Tell the length convention from the header of a handshake response."""
    for length in Length:
        sample = Dialect(length, byte_order)._packet(PacketId.HANDSHAKE_RESPONSE, b"\0")
        if header[:HEADER_SIZE] == sample[:HEADER_SIZE]:
            return length
    raise BadReplyError
