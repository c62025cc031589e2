"""HomeController's packets against bytes worked out from its specification."""

import pytest

from custom_components.hearth.protocols.errors import BadReplyError, OutOfRangeError
from custom_components.hearth.protocols.homecontroller import (
    BadDeviceIdError,
    BadTokenError,
    Dialect,
    InterruptDataError,
    Length,
    MalformedDeviceIdError,
    MalformedTokenError,
)
from custom_components.hearth.protocols.homecontroller.codec import (
    CommandId,
    Packet,
    PacketReader,
    check_handshake_response,
    length_of,
)

TOKEN, DEVICE = "T" * 32, "d" * 32
USUAL = Dialect()


@pytest.mark.parametrize(
    ("dialect", "start"),
    [
        (Dialect(Length.PACKET), "00 00 00 4A  00 00 00 00  00 03"),
        (Dialect(Length.ID_AND_BODY), "00 00 00 46  00 00 00 00  00 03"),
        (Dialect(Length.BODY), "00 00 00 42  00 00 00 00  00 03"),
        (Dialect(Length.BODY, "little", 258), "42 00 00 00  00 00 00 00  02 01"),
    ],
)
def test_handshake(dialect, start):
    assert (
        dialect.handshake(TOKEN, DEVICE) == bytes.fromhex(start) + b"T" * 32 + b"d" * 32
    )


@pytest.mark.parametrize(
    ("packet", "length", "rest"),
    [
        (USUAL.get(CommandId.GET_COLOR), "0E", "00"),
        (USUAL.get(CommandId.GET_PROGRAM), "0E", "01"),
        (USUAL.get(CommandId.GET_SPEED), "0E", "02"),
        (USUAL.set_color((255, 128, 1)), "11", "03 FF 80 01"),
        (USUAL.start_program(2), "0F", "04 02"),
        (USUAL.stop_program(), "0E", "05"),
        (USUAL.interrupt_program(b"\xde\xad"), "10", "06 DE AD"),
        (USUAL.set_speed(400), "10", "07 01 90"),
    ],
)
def test_command(packet, length, rest):
    assert packet == bytes.fromhex(
        f"00 00 00 {length} 00 00 00 02  00 00 00 01 00 {rest}"
    )


def test_little_endian_command():
    assert Dialect(Length.BODY, "little").set_speed(400) == bytes.fromhex(
        "08 00 00 00 02 00 00 00  01 00 00 00 07 00  90 01"
    )


@pytest.mark.parametrize(
    ("build", "error"),
    [
        (lambda: USUAL.handshake("T" * 31, DEVICE), MalformedTokenError),
        (lambda: USUAL.handshake(TOKEN + "\n", DEVICE), MalformedTokenError),
        (lambda: USUAL.handshake(TOKEN, "é" * 32), MalformedDeviceIdError),
        (lambda: USUAL.set_color((0, 256, 0)), OutOfRangeError),
        (lambda: USUAL.set_speed(24), OutOfRangeError),
        (lambda: USUAL.start_program(0), OutOfRangeError),
        (lambda: USUAL.interrupt_program(bytes(1025)), InterruptDataError),
    ],
)
def test_bad_values_are_not_encoded(build, error):
    with pytest.raises(error):
        build()


def test_packets_fed_a_byte_at_a_time():
    reader, packets = PacketReader(Dialect(Length.ID_AND_BODY)), []
    for byte in bytes.fromhex(
        "00000005 00000001 00  00000004 00000003  00000007 00000003 0A0B0C"
    ):
        reader.feed(bytes([byte]))
        packets += filter(None, [reader.pop()])
    assert packets == [Packet(1, b"\0"), Packet(3, b""), Packet(3, b"\x0a\x0b\x0c")]


@pytest.mark.parametrize(
    "length", [b"\xff\xff\xff\xff", b"HTTP", b"\0\0\0\x07", b"\0\0\x10\x09"]
)
def test_impossible_length_is_refused_at_once(length):
    reader = PacketReader(USUAL)
    reader.feed(length)
    with pytest.raises(BadReplyError):
        reader.pop()


@pytest.mark.parametrize(
    ("packet", "error"),
    [
        (Packet(1, b"\1"), BadTokenError),
        (Packet(1, b"\2"), BadDeviceIdError),
        (Packet(1, b"\3"), BadReplyError),
        (Packet(3, b"\0"), BadReplyError),
    ],
)
def test_refused_handshake(packet, error):
    with pytest.raises(error):
        check_handshake_response(packet)


@pytest.mark.parametrize(
    ("length", "expected"),
    [(9, Length.PACKET), (5, Length.ID_AND_BODY), (1, Length.BODY)],
)
def test_handshake_response_names_the_length_convention(length, expected):
    assert length_of(bytes([0, 0, 0, length, 0, 0, 0, 1]), "big") is expected
    with pytest.raises(BadReplyError):
        length_of(bytes([0, 0, 0, length, 0, 0, 0, 1]), "little")


@pytest.mark.parametrize(
    ("body", "command", "data"),
    [
        ("0A0B0C", CommandId.GET_COLOR, b"\x0a\x0b\x0c"),
        ("00000001 0000 0A0B0C", CommandId.GET_COLOR, b"\x0a\x0b\x0c"),
        ("02", CommandId.GET_PROGRAM, b"\2"),
        ("00000001 0002 0190", CommandId.GET_SPEED, b"\x01\x90"),
        ("", CommandId.GET_COLOR, None),
        ("00", CommandId.GET_COLOR, None),
        ("00000001 0003 00", CommandId.GET_PROGRAM, None),
    ],
)
def test_answer_is_told_from_an_acknowledgement(body, command, data):
    assert USUAL.answer(Packet(3, bytes.fromhex(body)), command) == data
