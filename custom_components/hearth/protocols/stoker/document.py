"""Decode `stoker.json`, and encode changes in the same shape or as a form."""

import json
import math
import re
from collections.abc import Callable, Mapping
from typing import Any
from urllib.parse import urlencode

from ..errors import BadReplyError, in_range
from .commands import encode_id
from .errors import BinaryOnlyError
from .models import (
    MAX_COMPONENTS,
    AlarmMode,
    BlowerReading,
    Changes,
    ProbeReading,
    Snapshot,
    Unit,
    decode_text,
    tidy_text,
    valid_name,
)

_UNIT = Unit.FAHRENHEIT
_FORM_KEYS = {"name": "na", "blower": "sw"}  # The others are as in the document.
_ROOT = re.compile(r'\{\s*"stoker"', re.IGNORECASE)


def decode_document(body: bytes) -> tuple[Snapshot, str | None]:
    """Return what is plugged in, and the firmware's version if it is given."""
    encoding = json.detect_encoding(body)
    wide = not encoding.startswith("utf-8")
    text = body.decode(encoding, "replace") if wide else decode_text(body)
    # Stray telnet text can come before or after the document.
    found = _ROOT.search(text)
    start = found.start() if found else max(0, text.find("{"))
    try:
        document, _ = json.JSONDecoder(strict=False).raw_decode(text, start)
        root = _object(_object(document)["stoker"])
        probes = [_probe(_object(item)) for item in root.get("sensors") or ()]
        blowers = [_blower(_object(item)) for item in root.get("blowers") or ()]
    except (KeyError, TypeError, ValueError, OverflowError, RecursionError) as err:
        raise BadReplyError from err
    if len(probes) + len(blowers) > MAX_COMPONENTS:
        raise BadReplyError
    snapshot = Snapshot({p.id: p for p in probes}, {b.id: b for b in blowers})
    return snapshot, tidy_text(str(root.get("version") or "")) or None


def _object(value: object) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise TypeError(type(value))
    return {key.strip().lower(): item for key, item in value.items()}


def _id(value: object) -> str:
    text = str(value).strip().upper()
    encode_id(text)
    return text


def _identity(item: Mapping[str, Any]) -> tuple[str, str]:
    device_id = _id(item["id"])
    return device_id, tidy_text(str(item.get("name") or "")) or device_id


def _number(value: Any) -> float | None:
    try:
        number = float(value)
    except TypeError, ValueError, OverflowError:
        return None  # One faulty probe must not hide the others.
    return number if math.isfinite(number) else None


def _probe(item: Mapping[str, Any]) -> ProbeReading:
    def celsius(key: str) -> float | None:
        value = _number(item.get(key))
        return None if value is None else _UNIT.to_celsius(value)

    now = _number(item.get("tc"))
    blower = str(item.get("blower") or "").strip()
    return ProbeReading(
        *_identity(item),
        blower_id=_id(blower) if blower.strip("0") else None,
        alarm_mode=AlarmMode.read(_number(item.get("al"))),
        high=celsius("th") or 0,
        low=celsius("tl") or 0,
        target=celsius("ta") or 0,
        temperature=None if now is None else _UNIT.reading(now),
    )


def _blower(item: Mapping[str, Any]) -> BlowerReading:
    return BlowerReading(*_identity(item), on=bool(_number(item.get("on"))))


def encode_changes(device_id: str, changes: Changes, *, blower: bool) -> bytes:
    """Encode changes to a probe, or to a blower, of which only the name can change."""
    item = {"id": _id(device_id)} | _fields(changes, blower=blower)
    return json.dumps({"stoker": {"blowers" if blower else "sensors": [item]}}).encode()


def encode_form(device_id: str, changes: Changes, *, blower: bool) -> bytes:
    """Encode the same changes for the older handler. No blower is written `None`."""
    form = {
        _FORM_KEYS.get(key, key) + _id(device_id): str(value)
        for key, value in _fields(changes, blower=blower).items()
    }
    return urlencode(form).encode()


def _fields(changes: Changes, *, blower: bool) -> dict[str, object]:
    if changes.keys() - ({"name"} if blower else _WRITERS.keys()):
        raise BinaryOnlyError
    item = {}
    for field, value in changes.items():
        key, write = _WRITERS[field]
        item[key] = write(value)
    return item


def _degrees(celsius: float) -> float:
    value = round(_UNIT.setting(celsius), 1)
    return int(value) if value.is_integer() else value


_WRITERS: dict[str, tuple[str, Callable[[Any], object]]] = {
    "name": ("name", valid_name),
    "blower_id": ("blower", lambda value: None if value is None else _id(value)),
    "alarm_mode": ("al", lambda mode: in_range(mode, min(AlarmMode), max(AlarmMode))),
    "high": ("th", _degrees),
    "low": ("tl", _degrees),
    "target": ("ta", _degrees),
}
