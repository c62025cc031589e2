"""A Stoker barbecue controller, with its fires and the meat on them."""

from .commands import Command, LoggedCommand
from .cooker import Fire, Meat
from .device import PortMode, Stoker
from .parts import AlarmMode, Blower, Probe, to_celsius, to_fahrenheit
from .web import WebMode

__all__ = [
    "AlarmMode",
    "Blower",
    "Command",
    "Fire",
    "LoggedCommand",
    "Meat",
    "PortMode",
    "Probe",
    "Stoker",
    "WebMode",
    "to_celsius",
    "to_fahrenheit",
]
