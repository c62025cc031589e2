"""What is fuzzed, under the two requirements of the seeded tests.

Any split gives the same result, and any bytes give a value or our own error.
"""

import json
from contextlib import suppress

from custom_components.hearth.core.errors import RefusedError
from custom_components.hearth.core.parsing import parse_address
from custom_components.hearth.protocols.coheat import Alert, HouseCode
from custom_components.hearth.protocols.coheat.codec import MAX_LINE, LineReader
from custom_components.hearth.protocols.coheat.errors import HouseCodeError
from custom_components.hearth.protocols.errors import BadReplyError
from custom_components.hearth.protocols.homecontroller.codec import PacketReader
from custom_components.hearth.protocols.stoker.document import decode_document
from custom_components.hearth.protocols.stoker.responses import (
    ResponseReader,
    decode_dump,
    decode_error,
    decode_version,
)
from tests.protocols.common import BLOWER, DUMP, EXCHANGE, PROBE
from tests.protocols.test_bad_bytes import DIALECTS, assert_usable, frames

CUTS = bytes([1, 5, 2, 9])
RESPONSE = (
    b"\x44\x44\1\0" + (len(DUMP) + 1).to_bytes(2, "little") + b"\0" + DUMP + b"\0"
)
SENSOR = {"id": PROBE, "name": "Pit", "al": 1, "ta": 225, "th": 250, "tl": 200}
DOCUMENT = {
    "stoker": {
        "sensors": [SENSOR | {"tc": 224.8, "blower": BLOWER}],
        "blowers": [{"id": BLOWER, "name": "Fan", "on": 1}],
        "version": "2.6.0.226",
    }
}


def split(data):
    """Return a stream and its pieces; the first bytes of `data` give their sizes."""
    sizes, stream = data[: len(CUTS)], data[len(CUTS) :]
    pieces, start = [], 0
    while start < len(stream):
        end = start + 1 + sizes[len(pieces) % len(sizes)]
        pieces.append(stream[start:end])
        start = end
    return stream, pieces


def stoker_binary(data):
    stream, pieces = split(data)
    responses = frames(ResponseReader(), [stream])
    assert frames(ResponseReader(), pieces) == responses
    for body in [stream, *(each.body for each in responses if each != "refused")]:
        with suppress(BadReplyError):
            assert_usable(decode_dump(body))
        with suppress(BadReplyError):
            decode_version(body)
        with suppress(BadReplyError):
            assert decode_error(body)[1].isprintable()


def stoker_json(data):
    with suppress(BadReplyError):
        assert_usable(decode_document(data)[0])


def homecontroller(data):
    stream, pieces = split(data)
    for dialect in DIALECTS:
        whole = frames(PacketReader(dialect), [stream])
        assert frames(PacketReader(dialect), pieces) == whole


def coheat(data):
    stream, pieces = split(data)
    reader = LineReader()
    events = [event for piece in pieces for event in reader.feed(piece)]
    assert events == LineReader().feed(stream)
    assert all(len(getattr(event, "text", "")) <= MAX_LINE for event in events)
    assert reader.feed(b"\r\n+CC1 ! 12 34\r\n")[-1] == Alert(HouseCode(12, 34))


def host(data):
    with suppress(RefusedError):
        address = parse_address(data.decode(errors="replace"))
        assert address.host.isascii()
        assert address.host.isprintable()
        assert address.port is None or 0 < address.port < 65536


def house_code(data):
    with suppress(HouseCodeError):
        code = HouseCode.parse(data.decode(errors="replace"))
        assert all(0 <= half <= 99 for half in code)
        assert HouseCode.parse(str(code)) == code


# Each check, and the valid samples that the fuzzer starts from.
TARGETS = {
    "stoker_binary": (stoker_binary, [CUTS + RESPONSE, CUTS + DUMP]),
    "stoker_json": (stoker_json, [json.dumps(DOCUMENT).encode()]),
    "homecontroller": (
        homecontroller,
        [CUTS + dialect.interrupt_program(b"abc") * 2 for dialect in DIALECTS],
    ),
    "coheat": (coheat, [CUTS + EXCHANGE]),
    "host": (host, [b"stoker.local", b"http://192.0.2.1:80/a", b"[fe80::1%eth0]:23"]),
    "house_code": (house_code, [b"12 34", b"1-2", b"1234"]),
}
