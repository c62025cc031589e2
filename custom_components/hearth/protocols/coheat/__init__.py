"""COHEAT: an OpenTRV hub on a serial port, and the relays that it reaches by radio."""

from . import codec
from .airtime import Airtime
from .client import BAUD_RATE, HubClient, Opener
from .driver import Driver, Observer
from .errors import (
    HouseCodeError,
    HubKeyError,
    HubRefusesError,
    HubSilentError,
    NotAHubError,
    PortBusyError,
    PortDeniedError,
    PortInvalidError,
    PortMissingError,
    WrongFirmwareError,
)
from .models import (
    LED_STEP_S,
    MAX_LED_S,
    Alert,
    HouseCode,
    LedColor,
    LedPattern,
    Poll,
    Reply,
)
from .scheduler import DEADLINE_S, KEEP_ALIVE_S, MAX_RELAYS, Peer, Sent

__all__ = [
    "BAUD_RATE",
    "DEADLINE_S",
    "KEEP_ALIVE_S",
    "LED_STEP_S",
    "MAX_LED_S",
    "MAX_RELAYS",
    "Airtime",
    "Alert",
    "Driver",
    "HouseCode",
    "HouseCodeError",
    "HubClient",
    "HubKeyError",
    "HubRefusesError",
    "HubSilentError",
    "LedColor",
    "LedPattern",
    "NotAHubError",
    "Observer",
    "Opener",
    "Peer",
    "Poll",
    "PortBusyError",
    "PortDeniedError",
    "PortInvalidError",
    "PortMissingError",
    "Reply",
    "Sent",
    "WrongFirmwareError",
    "codec",
]
