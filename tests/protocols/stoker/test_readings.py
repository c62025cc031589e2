"""An impossible reading is no temperature, on either interface."""

import struct

import pytest

from custom_components.hearth.protocols.stoker import Unit
from custom_components.hearth.protocols.stoker.document import decode_document
from custom_components.hearth.protocols.stoker.responses import decode_dump

ID = "440000112A621E30"


def from_dump(eighths, unit):
    head = bytes.fromhex(ID)[::-1] + b"\0\1\0\0" + bytes(8)
    body = head + struct.pack("<B4iB", 0, 0, 0, 0, eighths, 0) + bytes(8)
    return decode_dump(body, unit).probes[ID].temperature


def from_document(text):
    body = f'{{"stoker": {{"sensors": [{{"id": "{ID}", "tc": {text}}}]}}}}'
    return decode_document(body.encode())[0].probes[ID].temperature


def every_way(celsius):
    fahrenheit = celsius * 1.8 + 32
    return [
        from_dump(round(celsius * 8), Unit.CELSIUS),
        from_dump(round(fahrenheit * 8), Unit.FAHRENHEIT),
        from_document(fahrenheit),
    ]


@pytest.mark.parametrize("celsius", [-40, -18, 0, 107, 350, 450, 599])
def test_possible(celsius):
    assert every_way(celsius) == pytest.approx([celsius] * 3, abs=0.1)


@pytest.mark.parametrize("celsius", [-1400, -273, -127, -55, 601, 760, 1400, 4095])
def test_impossible(celsius):
    assert every_way(celsius) == [None] * 3


@pytest.mark.parametrize("unit", Unit)
@pytest.mark.parametrize("eighths", [2**31 - 1, -(2**31), 0x7FFF, 0xFFFF])
def test_the_ends_of_the_number_range(unit, eighths):
    assert from_dump(eighths, unit) is None


@pytest.mark.parametrize("text", ["NaN", '"nan"', "-Infinity", "1e999", "9" * 400])
def test_no_number(text):
    assert from_document(text) is None
