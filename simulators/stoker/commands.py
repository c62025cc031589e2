"""What each of the 17 binary commands does."""

import struct
from collections import Counter, deque
from collections.abc import Callable
from enum import IntEnum
from typing import Any, Literal, NamedTuple

from simulators.base import new_log, now

from . import wire
from .controller import Controller, RefusedError
from .parts import AlarmMode, Blower, Probe

PROTOCOL_VERSION = (1, 0, 0, 0)
MAX_NAME_LENGTH = 32


class Command(IntEnum):
    """The command IDs."""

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


_LAYOUTS = {
    Command.TEMP_OUTPUT_ENABLE: "H",
    Command.SERVICES: "?",
    Command.SET_MANUAL_MODE: "?",
    Command.ALARM_MODE: "8sB",
    Command.TEMP_CHANGE: "8sBi",
    Command.SWITCH_CHANGE: "8s8s",
    Command.SWITCH_ENABLE: "8s?",
    Command.HTTP_PORT: "H",
    Command.DUTY_CYCLE_MIN_MAX: "8sBB",
    Command.DUTY_CYCLE_TIME_SLICE: "8sH",
}
_EMPTY_BODIES = {
    Command.DUMP_ALL: wire.NULL_ID,
    Command.VERSION: bytes(8),
    Command.GET_ERROR_CODE: bytes(2) + wire.string(""),
}


class LoggedCommand(NamedTuple):
    """A command as it arrived: IDs as displayed, temperatures in eighths."""

    time: float
    stream: int
    command: Command
    args: tuple[Any, ...]
    ok: bool


class BinaryController(Controller):
    """A controller, with how it answers binary commands and its log of them."""

    def __init__(self, wire_unit: Literal["C", "F"]) -> None:
        super().__init__()
        self.wire_unit = wire_unit
        self.reboot_replies = True
        self.failing: set[Command] = set()
        self.failed_body = True
        self.error_code = 7
        self.error_text = "simulated failure"
        self.last_error = (0, "")
        self.commands: deque[LoggedCommand] = new_log()
        self.command_counts: Counter[Command] = Counter()
        self.streams = 0


class PortActions(NamedTuple):
    """The commands that touch the ports. A port that is taken raises OSError."""

    save: Callable[[], None]  # the flash holds the web server's port too
    move_http: Callable[[int], None]
    open_temperature_output: Callable[[int], None]


def _parse(payload: bytes) -> tuple[Command, tuple[Any, ...]]:
    try:
        command = Command(payload[0])
        if command is Command.NAME_CHANGE:
            part_id, length = struct.unpack_from("<8sH", payload, 1)
            name = payload[11:]
            if length != len(name) or not name.endswith(b"\0"):
                raise wire.BadStreamError
            return command, (wire.read_id(part_id), name[:-1].decode("latin-1"))
        args = struct.unpack("<" + _LAYOUTS.get(command, ""), payload[1:])
    except (ValueError, struct.error) as error:
        raise wire.BadStreamError from error
    return command, tuple(wire.read_id(a) if isinstance(a, bytes) else a for a in args)


class Stream:
    """One stream of commands. Each has a method here, named after it."""

    def __init__(
        self, stoker: BinaryController, ports: PortActions, payload: bytes, count: int
    ) -> None:
        self.rebooting = False
        self._stoker = stoker
        self._ports = ports
        self._commands = [
            (serial, *_parse(command))
            for serial, command in wire.split_commands(payload, count)
        ]
        # Taken first, so that a dump does not show the changes made beside it.
        self._dump = wire.dump(stoker, stoker.wire_unit)

    def run(self) -> bytes:
        """Carry out the commands and return their responses."""
        stoker = self._stoker
        reply = b""
        for serial, command, args in self._commands:
            body, ok = self._run_one(command, args)
            stoker.command_counts[command] += 1
            stoker.commands.append(
                LoggedCommand(now(), stoker.streams, command, args, ok)
            )
            if stoker.reboot_replies or not self.rebooting:
                reply += wire.response(serial, body, failed=not ok)
            if self.rebooting:
                break
        return reply

    def _run_one(self, command: Command, args: tuple[Any, ...]) -> tuple[bytes, bool]:
        stoker = self._stoker
        if command in stoker.failing:
            stoker.last_error = (stoker.error_code, stoker.error_text)
        else:
            try:
                return getattr(self, f"_{command.name.lower()}")(*args) or b"", True
            except RefusedError as error:
                stoker.last_error = (1, str(error))
            except OSError:
                stoker.last_error = (2, "port not available")
        return _EMPTY_BODIES.get(command, b"") if stoker.failed_body else b"", False

    def _probe(self, part_id: str) -> Probe:
        return self._stoker.find(self._stoker.probes, part_id)

    def _blower(self, part_id: str) -> Blower:
        return self._stoker.find(self._stoker.blowers, part_id)

    def _reboot(self) -> None:
        self.rebooting = True

    def _db_save(self) -> None:
        self._ports.save()

    def _temp_output_enable(self, port: int) -> None:
        _require(port > 0)
        self._ports.open_temperature_output(port)

    def _services(self, enabled: bool) -> None:
        self._stoker.locked = not enabled

    def _set_manual_mode(self, manual: bool) -> None:
        self._stoker.manual_mode = manual

    def _dump_all(self) -> bytes:
        return self._dump

    def _name_change(self, part_id: str, name: str) -> None:
        parts: list[Probe | Blower] = [*self._stoker.probes, *self._stoker.blowers]
        _require(len(name) <= MAX_NAME_LENGTH)
        self._stoker.find(parts, part_id).name = name

    def _alarm_mode(self, part_id: str, mode: int) -> None:
        _require(mode in AlarmMode)
        self._probe(part_id).alarm_mode = AlarmMode(mode)

    def _temp_change(self, part_id: str, which: int, eighths: int) -> None:
        settings = ("target", "low", "high")
        _require(which < len(settings))
        celsius = wire.read_temperature(eighths, self._stoker.wire_unit)
        setattr(self._probe(part_id), settings[which], celsius)

    def _switch_change(self, probe_id: str, blower_id: str) -> None:
        blower = self._blower(blower_id) if int(blower_id, 16) else None
        self._stoker.assign(self._probe(probe_id), blower)

    def _version(self) -> bytes:
        return bytes(PROTOCOL_VERSION[::-1] + self._stoker.firmware[::-1])

    def _get_error_code(self) -> bytes:
        code, text = self._stoker.last_error
        return struct.pack("<H", code) + wire.string(text)

    def _ping(self) -> None:
        pass

    def _switch_enable(self, part_id: str, on: bool) -> None:
        _require(self._stoker.manual_mode, "not in manual mode")
        self._blower(part_id).held = on

    def _http_port(self, port: int) -> None:
        _require(port > 0)
        self._ports.move_http(port)

    def _duty_cycle_min_max(self, part_id: str, low: int, high: int) -> None:
        _require(low <= 100 and high <= 100)
        blower = self._blower(part_id)
        blower.min_duty, blower.max_duty = ((n + 5) // 10 * 10 for n in (low, high))

    def _duty_cycle_time_slice(self, part_id: str, multiplier: int) -> None:
        self._blower(part_id).time_slice = multiplier


def _require(condition: bool, reason: str = "bad parameter") -> None:
    if not condition:
        raise RefusedError(reason)
