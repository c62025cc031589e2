"""Any split gives the same result, and any bytes give a value or our own error."""

import json
from contextlib import suppress
from itertools import pairwise, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from custom_components.hearth.protocols.coheat import Alert, HouseCode
from custom_components.hearth.protocols.coheat.codec import MAX_LINE, LineReader
from custom_components.hearth.protocols.errors import BadReplyError
from custom_components.hearth.protocols.homecontroller import Dialect, Length
from custom_components.hearth.protocols.homecontroller.codec import PacketReader
from custom_components.hearth.protocols.stoker.document import decode_document
from custom_components.hearth.protocols.stoker.responses import (
    ResponseReader,
    decode_dump,
    decode_error,
    decode_version,
)
from tests.protocols.common import DUMP, EXCHANGE, PROBE

CUTS = st.lists(st.integers(0, 400), max_size=12)
DIALECTS = [Dialect(*pair) for pair in product(Length, ("big", "little"))]
JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=8),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.text(max_size=3), inner, max_size=3)
    ),
    max_leaves=5,
)


def streams(*pieces):
    """Mix valid pieces with noise, which alone would rarely get past a header."""
    return st.lists(st.one_of(*pieces, st.binary(max_size=12)), max_size=8).map(
        b"".join
    )


@st.composite
def damaged(draw, sample):
    data = bytearray(sample)
    for _ in range(draw(st.integers(0, 4))):
        start = draw(st.integers(0, len(data)))
        data[start : start + draw(st.integers(0, 3))] = draw(st.binary(max_size=3))
    return bytes(data)


def split(data, cuts):
    return [data[a:b] for a, b in pairwise([0, *sorted(cuts), len(data) + 400])]


def frames(reader, pieces):
    found = []
    try:
        for piece in pieces:
            reader.feed(piece)
            found += iter(reader.pop, None)
    except BadReplyError:
        found.append("refused")
    return found


RESPONSES = st.binary(min_size=1, max_size=40).map(
    lambda payload: (
        b"\x44\x44\1\0" + len(payload).to_bytes(2, "little") + b"\0" + payload
    )
)


@given(streams(RESPONSES), CUTS)
def test_stoker_responses(data, cuts):
    assert frames(ResponseReader(), split(data, cuts)) == frames(
        ResponseReader(), [data]
    )


@pytest.mark.parametrize("dialect", DIALECTS)
@given(draw=st.data(), cuts=CUTS)
def test_homecontroller_packets(dialect, draw, cuts):
    data = draw.draw(streams(st.binary(max_size=20).map(dialect.interrupt_program)))
    whole = frames(PacketReader(dialect), [data])
    assert frames(PacketReader(dialect), split(data, cuts)) == whole


@given(streams(damaged(EXCHANGE), st.just(b"x" * 300), st.just(b"\r\n>")), CUTS)
def test_coheat_lines(data, cuts):
    reader = LineReader()
    events = [event for piece in split(data, cuts) for event in reader.feed(piece)]
    assert events == LineReader().feed(data)
    assert all(len(getattr(event, "text", "")) <= MAX_LINE for event in events)
    assert reader.feed(b"\r\n+CC1 ! 12 34\r\n")[-1] == Alert(HouseCode(12, 34))


def assert_usable(snapshot):
    for reading in (*snapshot.probes.values(), *snapshot.blowers.values()):
        assert len(bytes.fromhex(reading.id)) == 8
        assert reading.name.isprintable()
        assert 0 < len(reading.name) <= 64
    for probe in snapshot.probes.values():
        json.dumps(
            [probe.low, probe.high, probe.target, probe.temperature], allow_nan=False
        )


@given(damaged(DUMP) | st.binary())
def test_stoker_bodies(body):
    with suppress(BadReplyError):
        assert_usable(decode_dump(body))
    with suppress(BadReplyError):
        assert all(
            0 <= part <= 255 for version in decode_version(body) for part in version
        )
    with suppress(BadReplyError):
        assert decode_error(body)[1].isprintable()


SENSORS = st.fixed_dictionaries(
    {"id": st.just(PROBE) | JSON},
    optional=dict.fromkeys(
        ("name", "al", "ta", "th", "tl", "tc", "blower", "on"), JSON
    ),
)
DOCUMENTS = st.fixed_dictionaries(
    {},
    optional=dict.fromkeys(
        ("sensors", "blowers", "version"), st.lists(SENSORS, max_size=2) | JSON
    ),
).map(lambda root: json.dumps({"stoker": root}).encode())


@given(DOCUMENTS | DOCUMENTS.flatmap(damaged) | st.binary())
def test_stoker_json(body):
    with suppress(BadReplyError):
        assert_usable(decode_document(body)[0])


def test_deeply_nested_stoker_json():
    with pytest.raises(BadReplyError):
        decode_document(b'{"stoker":' + b"[" * 60_000)
