"""HomeController, a server that routes commands to RGB light strips."""

from .account import Login, Token
from .client import StripClient, StripReading
from .codec import (
    BLACK,
    MAX_INTERRUPT,
    MAX_SPEED,
    MIN_SPEED,
    NO_PROGRAM,
    Color,
    Dialect,
    Length,
    Program,
)
from .errors import (
    BadDeviceIdError,
    BadLoginError,
    BadTokenError,
    EchoServerError,
    InterruptDataError,
    MalformedDeviceIdError,
    MalformedTokenError,
    StripOfflineError,
)
from .probe import find_dialect, find_other_transport
from .transport import DEFAULT_PORT, Server, Transport

__all__ = [
    "BLACK",
    "DEFAULT_PORT",
    "MAX_INTERRUPT",
    "MAX_SPEED",
    "MIN_SPEED",
    "NO_PROGRAM",
    "BadDeviceIdError",
    "BadLoginError",
    "BadTokenError",
    "Color",
    "Dialect",
    "EchoServerError",
    "InterruptDataError",
    "Length",
    "Login",
    "MalformedDeviceIdError",
    "MalformedTokenError",
    "Program",
    "Server",
    "StripClient",
    "StripOfflineError",
    "StripReading",
    "Token",
    "Transport",
    "find_dialect",
    "find_other_transport",
]
