"""Decode the four responses of the binary protocol."""

import struct
from typing import Any, NamedTuple

from ..errors import BadReplyError
from .commands import HEADER, NULL_ID
from .errors import TextProtocolError
from .models import (
    MAX_COMPONENTS,
    AlarmMode,
    BlowerReading,
    DutyLimits,
    ProbeReading,
    Snapshot,
    Unit,
    Version,
    decode_text,
    tidy_text,
)

MAX_PAYLOAD = 32 * 1024
_SIGNATURE = b"\x44\x44"
_TEXT_PROMPT = b"ok:"
_SENSOR, _SWITCH = 0, 1


class Response(NamedTuple):
    """A response. The generic one has an empty body, and a failed one may have."""

    serial: int
    body: bytes
    success: bool


class ResponseReader:
    """Cut responses out of bytes that arrive in any pieces."""

    def __init__(self) -> None:
        self._buffer = bytearray()

    def feed(self, data: bytes) -> None:
        """Take more bytes."""
        self._buffer += data

    def pop(self) -> Response | None:
        """Return the next response, or None until all of it has arrived."""
        # Checked at once: the text protocol's prompt is shorter than a header.
        if not _SIGNATURE.startswith(self._buffer[:2]):
            is_text = _TEXT_PROMPT.startswith(self._buffer[: len(_TEXT_PROMPT)])
            raise TextProtocolError if is_text else BadReplyError
        if len(self._buffer) < HEADER.size:
            return None
        _, serial, size = HEADER.unpack_from(self._buffer)
        if not 0 < size <= MAX_PAYLOAD:
            raise BadReplyError
        end = HEADER.size + size
        if len(self._buffer) < end:
            return None
        payload = bytes(self._buffer[HEADER.size : end])
        del self._buffer[:end]
        return Response(serial, payload[:-1], payload[-1] == 0)


class _Fields:
    """Read a body from front to back."""

    def __init__(self, body: bytes) -> None:
        self._body = body
        self._offset = 0

    def unpack(self, layout: str) -> tuple[Any, ...]:
        try:
            values = struct.unpack_from(f"<{layout}", self._body, self._offset)
        except struct.error as err:
            raise BadReplyError from err
        self._offset += struct.calcsize(f"<{layout}")
        return values

    def id(self) -> str | None:
        raw: bytes = self.unpack("8s")[0]
        return None if raw == NULL_ID else raw[::-1].hex().upper()

    def text(self) -> str:
        (size,) = self.unpack("H")
        return decode_text(self.unpack(f"{size}s")[0].partition(b"\0")[0])


def decode_dump(body: bytes, unit: Unit = Unit.CELSIUS) -> Snapshot:
    """Decode the response to DUMP_ALL."""
    fields = _Fields(body)
    probes: dict[str, ProbeReading] = {}
    blowers: dict[str, BlowerReading] = {}
    manual_mode = None
    while device_id := fields.id():
        (kind,) = fields.unpack("B")
        name = tidy_text(fields.text()) or device_id
        partner = fields.id()
        if kind == _SENSOR:
            mode, *eighths, current, status = fields.unpack("B4iB")
            high, low, target = (unit.to_celsius(value / 8) for value in eighths)
            now = unit.reading(current / 8)
            probes[device_id] = ProbeReading(
                device_id, name, partner, AlarmMode.read(mode), high, low, target, now
            )
            manual_mode = manual_mode or bool(status & 1)
        elif kind == _SWITCH:
            state, time_slice, *limits = fields.unpack("BHBB")
            on, duty = bool(state & 0x80), min(state & 0x7F, 100)
            blowers[device_id] = BlowerReading(
                device_id, name, on, partner, duty, time_slice, DutyLimits(*limits)
            )
        else:
            raise BadReplyError  # A record of unknown length hides all that follow it.
    if len(probes) + len(blowers) > MAX_COMPONENTS:
        raise BadReplyError
    return Snapshot(probes, blowers, manual_mode)


def decode_version(body: bytes) -> tuple[Version, Version]:
    """Decode the response to VERSION: the socket protocol's, then the firmware's."""
    protocol, firmware = _Fields(body).unpack("4s4s")
    return Version(*protocol[::-1]), Version(*firmware[::-1])


def decode_error(body: bytes) -> tuple[int, str]:
    """Decode the response to GET_ERROR_CODE."""
    fields = _Fields(body)
    (code,) = fields.unpack("H")
    return code, tidy_text(fields.text(), 200)
