"""The Stoker barbecue controller: its binary protocol and `stoker.json`."""

from . import commands, responses
from .client import DEFAULT_PORT, StokerClient
from .errors import (
    BinaryOnlyError,
    CommandFailedError,
    DutyLimitsError,
    InvalidIdError,
    InvalidNameError,
    OldFirmwareError,
    TextProtocolError,
)
from .http_client import DEFAULT_HTTP_PORT, StokerHttpClient
from .models import (
    MAX_NAME,
    MAX_SETTING_C,
    MIN_SETTING_C,
    AlarmMode,
    BlowerReading,
    Changes,
    DutyLimits,
    ProbeReading,
    Snapshot,
    Unit,
    Version,
)
from .units import settle_unit

__all__ = [
    "DEFAULT_HTTP_PORT",
    "DEFAULT_PORT",
    "MAX_NAME",
    "MAX_SETTING_C",
    "MIN_SETTING_C",
    "AlarmMode",
    "BinaryOnlyError",
    "BlowerReading",
    "Changes",
    "CommandFailedError",
    "DutyLimits",
    "DutyLimitsError",
    "InvalidIdError",
    "InvalidNameError",
    "OldFirmwareError",
    "ProbeReading",
    "Snapshot",
    "StokerClient",
    "StokerHttpClient",
    "TextProtocolError",
    "Unit",
    "Version",
    "commands",
    "responses",
    "settle_unit",
]
