"""A COHEAT hub on a pty or on TCP, with relays in rooms that warm and cool."""

from .firmware import Personality
from .hub import Hub, LoggedCommand
from .radio import Radio
from .relay import Led, Poll, Relay
from .room import Room

__all__ = [
    "Hub",
    "Led",
    "LoggedCommand",
    "Personality",
    "Poll",
    "Radio",
    "Relay",
    "Room",
]
