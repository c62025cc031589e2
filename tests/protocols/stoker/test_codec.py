"""The binary protocol against bytes worked out from its specification."""

import math

import pytest

from custom_components.hearth.protocols.errors import BadReplyError, OutOfRangeError
from custom_components.hearth.protocols.stoker import (
    AlarmMode,
    BlowerReading,
    DutyLimits,
    DutyLimitsError,
    InvalidIdError,
    InvalidNameError,
    ProbeReading,
    Unit,
    commands,
)
from custom_components.hearth.protocols.stoker.commands import CommandId, TemperatureId
from custom_components.hearth.protocols.stoker.responses import (
    Response,
    ResponseReader,
    decode_dump,
    decode_error,
    decode_version,
)
from tests.protocols.common import BLOWER, BLOWER_WIRE, DUMP, NULL, PROBE, PROBE_WIRE

# Each command, its size in the specification, and its payload.
COMMANDS = [
    (commands.REBOOT, 8, "00"),
    (commands.DB_SAVE, 8, "01"),
    (commands.temp_output_enable(4660), 10, "02 34 12"),
    (commands.services(False), 9, "03 00"),
    (commands.set_manual_mode(True), 9, "04 01"),
    (commands.DUMP_ALL, 8, "05"),
    (commands.name_change(PROBE, "Pit"), 18 + 4, f"06 {PROBE_WIRE} 04 00 50 69 74 00"),
    (commands.alarm_mode(PROBE, AlarmMode.FIRE), 17, f"07 {PROBE_WIRE} 02"),
    (
        commands.temp_change(PROBE, 107.25, TemperatureId.TARGET),
        21,
        f"08 {PROBE_WIRE} 00 5A 03 00 00",
    ),
    (
        commands.temp_change(PROBE, 100, TemperatureId.LOW, Unit.FAHRENHEIT),
        21,
        f"08 {PROBE_WIRE} 01 A0 06 00 00",
    ),
    (
        commands.temp_change(PROBE, 0, TemperatureId.HIGH),
        21,
        f"08 {PROBE_WIRE} 02 00 00 00 00",
    ),
    (commands.switch_change(PROBE, BLOWER), 24, f"09 {PROBE_WIRE} {BLOWER_WIRE}"),
    (commands.switch_change(PROBE, None), 24, f"09 {PROBE_WIRE} {NULL}"),
    (commands.VERSION, 8, "0A"),
    (commands.GET_ERROR_CODE, 8, "0B"),
    (commands.PING, 8, "0C"),
    (commands.switch_enable(BLOWER, True), 17, f"0D {BLOWER_WIRE} 01"),
    (commands.http_port(8080), 10, "0E 90 1F"),
    (
        commands.duty_cycle_min_max(BLOWER, DutyLimits(20, 90)),
        18,
        f"0F {BLOWER_WIRE} 14 5A",
    ),
    (commands.duty_cycle_time_slice(BLOWER, 300), 18, f"10 {BLOWER_WIRE} 2C 01"),
]

# High 130, low -0.125, target 107.25, now 98.5; then a blower that is on at 40 %.


@pytest.mark.parametrize(("command", "size", "payload"), COMMANDS)
def test_command(command, size, payload):
    stream = (
        f"22 22 01 00 {size:02X} 00 00  33 33 01 00 {size - 7:02X} 00 00  {payload}"
    )
    assert commands.encode_stream([command]) == bytes.fromhex(stream)


def test_all_seventeen_commands_are_covered():
    assert (
        {command.id for command, _, _ in COMMANDS} == set(CommandId) == set(range(17))
    )


def test_stream_counts_its_commands_and_wraps_their_serial_numbers():
    stream = commands.encode_stream([commands.PING, commands.services(True)], 0xFFFF)
    assert stream == bytes.fromhex(
        "22 22 02 00 11 00 00  33 33 FF FF 01 00 00 0C  33 33 00 00 02 00 00 03 01"
    )


@pytest.mark.parametrize(
    ("build", "error"),
    [
        (
            lambda: commands.temp_change(PROBE, math.nan, TemperatureId.LOW),
            OutOfRangeError,
        ),
        (
            lambda: commands.temp_change(PROBE, 261, TemperatureId.TARGET),
            OutOfRangeError,
        ),
        (
            lambda: commands.temp_change(PROBE, -1, TemperatureId.TARGET),
            OutOfRangeError,
        ),
        (lambda: commands.alarm_mode(PROBE, 3), OutOfRangeError),
        (lambda: commands.http_port(0), OutOfRangeError),
        (lambda: commands.encode_stream([]), OutOfRangeError),
        (lambda: commands.name_change(PROBE, "x" * 17), InvalidNameError),
        (lambda: commands.name_change(PROBE, "Rôti"), InvalidNameError),
        (lambda: commands.name_change(PROBE, "a\0b"), InvalidNameError),
        (lambda: commands.switch_enable("1234", True), InvalidIdError),
        (
            lambda: commands.duty_cycle_min_max(BLOWER, DutyLimits(60, 50)),
            DutyLimitsError,
        ),
        (
            lambda: commands.duty_cycle_min_max(BLOWER, DutyLimits(15, 50)),
            DutyLimitsError,
        ),
    ],
)
def test_bad_values_are_not_encoded(build, error):
    with pytest.raises(error):
        build()


def test_responses_fed_a_byte_at_a_time():
    reader, responses = ResponseReader(), []
    for byte in bytes.fromhex("44 44 01 00 01 00 00 00  44 44 02 01 03 00 7F AA BB 01"):
        reader.feed(bytes([byte]))
        responses += filter(None, [reader.pop()])
    assert responses == [Response(1, b"", True), Response(258, b"\xaa\xbb", False)]


@pytest.mark.parametrize(
    "data", [b"o", b"\x44\x44\1\0\0\0\0", b"\x44\x44\1\0\xff\xff\0"]
)
def test_text_and_impossible_sizes_are_refused_at_once(data):
    reader = ResponseReader()
    reader.feed(data)
    with pytest.raises(BadReplyError):
        reader.pop()


def test_dump():
    snapshot = decode_dump(DUMP)
    assert snapshot.probes == {
        PROBE: ProbeReading(
            PROBE, "Pit", BLOWER, AlarmMode.FIRE, 130, -0.125, 107.25, 98.5
        )
    }
    assert snapshot.blowers == {
        BLOWER: BlowerReading(BLOWER, "Fön", True, PROBE, 40, 30, DutyLimits(10, 80))
    }
    assert snapshot.manual_mode is True


def test_dump_in_fahrenheit():
    probe = decode_dump(DUMP, Unit.FAHRENHEIT).probes[PROBE]
    assert probe.temperature == pytest.approx(36.944, abs=0.001)


def test_empty_dump_says_nothing_of_manual_mode():
    snapshot = decode_dump(bytes(8))
    assert (snapshot.probes, snapshot.blowers, snapshot.manual_mode) == ({}, {}, None)


@pytest.mark.parametrize(
    "body", [b"", DUMP[:-1], DUMP[:30], DUMP[:8] + b"\2" + DUMP[9:]]
)
def test_damaged_dump(body):
    with pytest.raises(BadReplyError):
        decode_dump(body)


def test_version():
    protocol, firmware = decode_version(bytes.fromhex("03 02 01 04  E2 00 06 02"))
    assert (str(protocol), str(firmware)) == ("4.1.2.3", "2.6.0.226")


def test_error_code():
    assert decode_error(bytes.fromhex("02 01 04 00 62 61 64 00")) == (258, "bad")
