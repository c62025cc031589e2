"""The hub's lines against text worked out from its specification and firmware."""

import pytest

from custom_components.hearth.protocols.coheat import (
    Alert,
    HouseCode,
    HouseCodeError,
    LedColor,
    LedPattern,
    Poll,
    Reply,
)
from custom_components.hearth.protocols.coheat.codec import (
    MAX_LINE,
    Boot,
    Echo,
    ErrorLine,
    LineReader,
    Other,
    Prompt,
    Result,
    Statistics,
    Status,
    WarningLine,
    decode_line,
)
from custom_components.hearth.protocols.errors import OutOfRangeError
from tests.protocols.common import EXCHANGE

CODE = HouseCode(12, 34)


@pytest.mark.parametrize("size", [1, 2, 7, len(EXCHANGE)])
def test_exchange_in_pieces_of_any_size(size):
    reader = LineReader()
    pieces = (EXCHANGE[start : start + size] for start in range(0, len(EXCHANGE), size))
    assert [event for piece in pieces for event in reader.feed(piece)] == [
        Prompt(),
        Echo("+CC1 ? 12 34 50 2 1 3"),
        Result(ok=True),
        Status(23.5),
        Reply(CODE, 64, 21.0, 19.5, 14, False, False, False),
    ]


def test_prompt_is_seen_before_its_line_ends_and_only_in_column_zero():
    reader = LineReader()
    assert reader.feed(b"use the ") + reader.feed(b"> prompt") == []
    assert reader.feed(b"\r\n>") == [Other("use the > prompt"), Prompt()]
    assert reader.feed(b"\r\n") == [Echo("")]


@pytest.mark.parametrize(
    ("line", "event"),
    [
        ("+CC1 ! 0 99", Alert(HouseCode(0, 99))),
        (
            "+CC1 * 12 34 50 199 199 62 true False 1",
            Reply(CODE, 100, 99.5, 49.75, 62, True, False, True),
        ),
        (
            "+CC1 *  12 34 0 0 0 1 0 1 0 ",
            Reply(CODE, None, None, None, 1, False, True, False),
        ),
        (
            "+CC1 * 12 34 51 200 -4 63 0 0 0",
            Reply(CODE, None, None, None, None, False, False, False),
        ),
        ("FAILED", Result(ok=False)),
        ("=", Status(None)),
        ("=F@9CF;X0", Status(9 + 15 / 16)),
        ("=F0%@22C0;IF0AB", Status(22)),
        ("!RX DROP 2", ErrorLine("RX DROP 2")),
        ("?: help", WarningLine(": help")),
        ("OpenTRV: board V0.2 REV2 2015/Aug/03 10:15:00", Boot(2)),
        (">+CC1 ? 1OpenTRV: board V0.2 REV9; code", Boot(9)),
        ('{"@":"2b7c"}', Statistics('{"@":"2b7c"}')),
        ("@D49;T17C6", Statistics("@D49;T17C6")),
    ],
)
def test_line(line, event):
    assert decode_line(line) == event


@pytest.mark.parametrize(
    "line",
    [
        "+CC1 ! 12",
        "+CC1 ! 100 1",
        "+CC1 * 12 34 32 42 78 14 0 0",
        "+CC1 * 12 34 32 4x 78 14 0 0 0",
        "+CC1 * 12 34 32 42 78 14 2 0 0",
        "+CC2 ! 12 34",
    ],
)
def test_damaged_frame_is_no_frame(line):
    assert decode_line(line) == Other(line)


def test_reader_picks_up_after_an_endless_line():
    reader = LineReader()
    assert reader.feed(b"+CC1 ! 12 34" + b" " * 100_000) == []
    long, alert = reader.feed(b"\r\n+CC1 ! 12 34\r\n")
    assert (type(long), len(long.text), alert) == (Other, MAX_LINE, Alert(CODE))


def test_poll():
    assert (
        Poll(CODE, 50, LedColor.GREEN, 1, LedPattern.STEADY).command
        == "+CC1 ? 12 34 50 2 1 3"
    )
    assert Poll(HouseCode(0, 7), 0).command == "+CC1 ? 0 7 0 0 1 1"


@pytest.mark.parametrize(
    "fields",
    [
        (CODE, 256),
        (CODE, -1),
        (HouseCode(100, 0), 0),
        (CODE, 0, 4),
        (CODE, 0, 1, 0),
        (CODE, 0, 1, 16),
        (CODE, 0, 1, 1, 0),
    ],
)
def test_poll_checks_what_the_hub_does_not(fields):
    with pytest.raises(OutOfRangeError):
        Poll(*fields)


@pytest.mark.parametrize(
    "text", ["12 34", "12-34", "12,34", "1234", " 12 , 34\n", "12\u201334"]
)
def test_house_code_as_people_type_it(text):
    assert HouseCode.parse(text) == CODE


@pytest.mark.parametrize("text", ["", "12", "123", "100 1", "-1 2", "1 2 3", "ab cd"])
def test_bad_house_code(text):
    with pytest.raises(HouseCodeError):
        HouseCode.parse(text)
