"""The bytes of the Stoker's binary protocol, as the Stoker sees them."""

import struct

from .controller import Controller
from .parts import Blower, Probe, to_celsius, to_fahrenheit

HEADER = struct.Struct("<HHHx")
STREAM_SIGNATURE = 0x2222
COMMAND_SIGNATURE = 0x3333
RESPONSE_SIGNATURE = 0x4444
NULL_ID = bytes(8)


class BadStreamError(Exception):
    """The stream is malformed, which makes the Stoker hang up."""


def split_commands(payload: bytes, count: int) -> list[tuple[int, bytes]]:
    """Return the serial number and payload of each command in a stream."""
    commands = []
    while len(payload) > HEADER.size:
        signature, serial, size = HEADER.unpack_from(payload)
        command, payload = payload[HEADER.size :][:size], payload[HEADER.size + size :]
        if signature != COMMAND_SIGNATURE or not 0 < size == len(command):
            raise BadStreamError
        commands.append((serial, command))
    if payload or not 0 < count == len(commands):
        raise BadStreamError
    return commands


def response(serial: int, body: bytes = b"", *, failed: bool = False) -> bytes:
    """Frame one response."""
    header = HEADER.pack(RESPONSE_SIGNATURE, serial, len(body) + 1)
    return header + body + bytes([failed])


def string(text: str) -> bytes:
    """Encode text with its length and terminator."""
    data = text.encode("latin-1", "replace") + b"\0"
    return struct.pack("<H", len(data)) + data


def read_id(data: bytes) -> str:
    """Return an ID as it is displayed, which is the reverse of wire order."""
    return data[::-1].hex().upper()


def read_temperature(eighths: int, unit: str) -> float:
    """Return a wire temperature in Celsius."""
    return to_celsius(eighths / 8) if unit == "F" else eighths / 8


def dump(controller: Controller, unit: str) -> bytes:
    """Describe every part that is plugged in."""
    records = [_sensor(controller, p, unit) for p in controller.probes if p.plugged]
    records += [_switch(controller, b) for b in controller.blowers if b.plugged]
    return b"".join(records) + NULL_ID


def temperature_line(controller: Controller, probe: Probe) -> bytes:
    """Describe a probe as the temperature output does, with the panel in Fahrenheit.

    Of the nine numbers only the last two are understood. The others, and the state of
    the control loop, are there for their shape.
    """
    celsius = probe.temperature
    line = f"{probe.id}: 2 22.0 71.6 0.0 0.0 0.0 0.0"
    line += f" {celsius:.1f} {to_fahrenheit(celsius):.1f}"
    if blower := controller.blower_of(probe):
        on = blower.duty // 10
        line += (
            f" PID: NORM tgt:{probe.target:.1f} error:{probe.target - celsius:.1f}"
            f" drive:{on} istate:0 on:{on} off:{10 - on}"
            f" blwr:{'on' if blower.on else 'off'}"
        )
    return f"{line}\r\n".encode()


def _id(part: Probe | Blower | None) -> bytes:
    return bytes.fromhex(part.id)[::-1] if part else NULL_ID


def _sensor(controller: Controller, probe: Probe, unit: str) -> bytes:
    eighths = [
        round(8 * (to_fahrenheit(celsius) if unit == "F" else celsius))
        for celsius in (probe.high, probe.low, probe.target, probe.temperature)
    ]
    head = _id(probe) + b"\0" + string(probe.name) + _id(controller.blower_of(probe))
    return head + struct.pack(
        "<B4iB", probe.alarm_mode, *eighths, controller.manual_mode
    )


def _switch(controller: Controller, blower: Blower) -> bytes:
    head = _id(blower) + b"\1" + string(blower.name) + _id(controller.probe_of(blower))
    state = blower.on << 7 | blower.duty
    return head + struct.pack(
        "<BHBB", state, blower.time_slice, blower.min_duty, blower.max_duty
    )
