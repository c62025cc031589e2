"""The ways in which a server and its strips may fill the gaps in the spec."""

from dataclasses import dataclass
from enum import StrEnum, auto

from hearth_server.wire import (
    COMMAND_HEADER_SIZE,
    BadPacketError,
    Command,
    Framing,
    Length,
    Packet,
    Transport,
    Verdict,
)

__all__ = [
    "COMMAND_HEADER_SIZE",
    "Ack",
    "BadPacketError",
    "Command",
    "Dialect",
    "Length",
    "Offline",
    "Packet",
    "Transport",
    "Verdict",
]


class Ack(StrEnum):
    """How a strip answers a set command."""

    NONE = auto()
    EMPTY = auto()
    STATUS = auto()


class Offline(StrEnum):
    """What a client gets from the server when its device is away."""

    REFUSE = auto()  # "bad device ID" to a handshake, a close to a command
    BYTE = auto()
    CLOSE = auto()
    SILENCE = auto()


@dataclass
class Dialect(Framing):
    """One reading of the spec. A server shares it with its simulated strips."""

    ack: Ack = Ack.NONE
    prefixed: bool = False  # responses start with the device type and command ID
    offline: Offline = Offline.REFUSE
    echo: bool = False  # the unfinished server, which sends everything back

    @property
    def get_color(self) -> bytes:
        """The body of Get color."""
        return self.question(Command.GET_COLOR)

    def response(self, command: bytes, data: bytes) -> bytes:
        """Frame the answer to the body of a command."""
        prefix = command[:COMMAND_HEADER_SIZE] if self.prefixed else b""
        return self.packet(Packet.RESPONSE, prefix + data)
