"""A HomeController server, and light strips that connect to it."""

from hearth_server.certificate import Certificate

from .server import Server
from .strip import LoggedCommand, Program, Strip
from .wire import Ack, Command, Dialect, Length, Offline, Transport

__all__ = [
    "Ack",
    "Certificate",
    "Command",
    "Dialect",
    "Length",
    "LoggedCommand",
    "Offline",
    "Program",
    "Server",
    "Strip",
    "Transport",
]
