"""Encode the 17 commands of the binary protocol, and streams of them."""

import re
import struct
from collections.abc import Callable, Sequence
from enum import IntEnum
from functools import partial
from typing import Any, NamedTuple

from ..errors import in_range
from .errors import DutyLimitsError, InvalidIdError
from .models import AlarmMode, Changes, DutyLimits, Unit, valid_name

# Signature, serial number or count, payload size, and a checksum that is never used.
HEADER = struct.Struct("<HHHx")
NULL_ID = bytes(8)
MAX_SHORT = 0xFFFF
_STREAM_SIGNATURE, _COMMAND_SIGNATURE = 0x2222, 0x3333


class CommandId(IntEnum):
    """The first byte of a command's payload."""

    REBOOT = 0
    DB_SAVE = 1
    TEMP_OUTPUT_ENABLE = 2
    SERVICES = 3
    SET_MANUAL_MODE = 4
    DUMP_ALL = 5
    NAME_CHANGE = 6
    ALARM_MODE = 7
    TEMP_CHANGE = 8
    SWITCH_CHANGE = 9
    VERSION = 10
    GET_ERROR_CODE = 11
    PING = 12
    SWITCH_ENABLE = 13
    HTTP_PORT = 14
    DUTY_CYCLE_MIN_MAX = 15
    DUTY_CYCLE_TIME_SLICE = 16


class TemperatureId(IntEnum):
    """A probe's settings, which a dump lists in the opposite order."""

    TARGET = 0
    LOW = 1
    HIGH = 2


class Command(NamedTuple):
    """A command that has passed its checks."""

    id: CommandId
    parameters: bytes = b""


REBOOT = Command(CommandId.REBOOT)
DB_SAVE = Command(CommandId.DB_SAVE)
DUMP_ALL = Command(CommandId.DUMP_ALL)
VERSION = Command(CommandId.VERSION)
GET_ERROR_CODE = Command(CommandId.GET_ERROR_CODE)
PING = Command(CommandId.PING)


def encode_id(device_id: str) -> bytes:
    """Encode an ID, which travels in the reverse of the order in which it is shown."""
    if not re.fullmatch(r"[0-9A-Fa-f]{16}", device_id):
        raise InvalidIdError
    return bytes.fromhex(device_id)[::-1]


def _positive_short(value: int) -> bytes:
    return in_range(value, 1, MAX_SHORT).to_bytes(2, "little")


def temp_output_enable(port: int) -> Command:
    """Stream temperatures as text on a port. No command stops it again."""
    return Command(CommandId.TEMP_OUTPUT_ENABLE, _positive_short(port))


def services(enabled: bool) -> Command:
    """Enable the keypad and web server, or disable them while this connection lasts."""
    return Command(CommandId.SERVICES, bytes([enabled]))


def set_manual_mode(enabled: bool) -> Command:
    """Take the blowers from the Stoker's control, or hand them back."""
    return Command(CommandId.SET_MANUAL_MODE, bytes([enabled]))


def name_change(device_id: str, name: str) -> Command:
    """Rename a probe or a blower."""
    text = valid_name(name).encode() + b"\0"
    parameters = encode_id(device_id) + _positive_short(len(text)) + text
    return Command(CommandId.NAME_CHANGE, parameters)


def alarm_mode(probe_id: str, mode: AlarmMode) -> Command:
    """Choose when a probe sounds the alarm."""
    code = in_range(mode, min(AlarmMode), max(AlarmMode))
    return Command(CommandId.ALARM_MODE, encode_id(probe_id) + bytes([code]))


def temp_change(
    probe_id: str, celsius: float, which: TemperatureId, unit: Unit = Unit.CELSIUS
) -> Command:
    """Set a probe's target or one of its limits."""
    value = struct.pack("<Bi", which, round(unit.setting(celsius) * 8))
    return Command(CommandId.TEMP_CHANGE, encode_id(probe_id) + value)


def switch_change(probe_id: str, blower_id: str | None) -> Command:
    """Give a probe a blower, or none."""
    blower = NULL_ID if blower_id is None else encode_id(blower_id)
    return Command(CommandId.SWITCH_CHANGE, encode_id(probe_id) + blower)


def switch_enable(blower_id: str, on: bool) -> Command:
    """Switch a blower, which works only in manual mode."""
    return Command(CommandId.SWITCH_ENABLE, encode_id(blower_id) + bytes([on]))


def http_port(port: int) -> Command:
    """Move the web server to another port."""
    return Command(CommandId.HTTP_PORT, _positive_short(port))


def duty_cycle_min_max(blower_id: str, limits: DutyLimits) -> Command:
    """Limit a blower's duty cycle, in tens because the Stoker would round."""
    minimum, maximum = (in_range(limit, 0, 100) for limit in limits)
    if minimum > maximum or minimum % 10 or maximum % 10:
        raise DutyLimitsError(minimum=minimum, maximum=maximum)
    return Command(CommandId.DUTY_CYCLE_MIN_MAX, encode_id(blower_id) + bytes(limits))


def duty_cycle_time_slice(blower_id: str, multiplier: int) -> Command:
    """Stretch a blower's on and off steps, which last about a second each."""
    parameters = encode_id(blower_id) + _positive_short(multiplier)
    return Command(CommandId.DUTY_CYCLE_TIME_SLICE, parameters)


def for_changes(device_id: str, changes: Changes, unit: Unit) -> list[Command]:
    """Return the commands that make some changes, in the same order."""
    builders: dict[str, Callable[[str, Any], Command]] = {
        "name": name_change,
        "blower_id": switch_change,
        "alarm_mode": alarm_mode,
        "high": partial(temp_change, which=TemperatureId.HIGH, unit=unit),
        "low": partial(temp_change, which=TemperatureId.LOW, unit=unit),
        "target": partial(temp_change, which=TemperatureId.TARGET, unit=unit),
        "on": switch_enable,
        "time_slice": duty_cycle_time_slice,
        "duty_limits": duty_cycle_min_max,
    }
    return [builders[field](device_id, value) for field, value in changes.items()]


def encode_stream(commands: Sequence[Command], first_serial: int = 1) -> bytes:
    """Encode a stream, with serial numbers that count up and wrap at 16 bits."""
    count = in_range(len(commands), 1, MAX_SHORT)
    payload = b"".join(
        HEADER.pack(_COMMAND_SIGNATURE, serial & MAX_SHORT, 1 + len(command.parameters))
        + bytes([command.id])
        + command.parameters
        for serial, command in enumerate(commands, first_serial)
    )
    size = in_range(len(payload), 1, MAX_SHORT)
    return HEADER.pack(_STREAM_SIGNATURE, count, size) + payload
