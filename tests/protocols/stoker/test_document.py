"""`stoker.json`, as it may arrive from the various generations of Stoker."""

import json

import pytest

from custom_components.hearth.protocols.errors import BadReplyError
from custom_components.hearth.protocols.stoker import (
    AlarmMode,
    BinaryOnlyError,
    BlowerReading,
    Changes,
    ProbeReading,
    Snapshot,
)
from custom_components.hearth.protocols.stoker.document import (
    decode_document,
    encode_changes,
)

PROBE, BLOWER = "440000112A621E30", "710000001C4D2A05"
TEXT = (
    f'{{"stoker": {{"sensors": [{{"id": "{PROBE}", "name": "Rôti pit", "al": 2, '
    f'"ta": 212, "th": 257.0, "tl": 32, "tc": 23, "blower": "{BLOWER}"}}], '
    f'"blowers": [{{"id": "{BLOWER}", "name": "Fan", "on": 1}}], "version": "2.7"}}}}'
)
SNAPSHOT = Snapshot(
    {PROBE: ProbeReading(PROBE, "Rôti pit", BLOWER, AlarmMode.FIRE, 125, 0, 100, -5)},
    {BLOWER: BlowerReading(BLOWER, "Fan", on=True)},
)


@pytest.mark.parametrize(
    "body",
    [
        *(TEXT.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "cp1252")),
        f"ok: {{1}}\r\n{TEXT}\r\n{PROBE}: 2 107.1".encode(),
        TEXT.replace("i pit", "i\u00a0pit   ").encode(),
        TEXT.replace("i pit", "i\tpit").encode(),
        TEXT.replace("212", '"212"').replace(BLOWER, BLOWER.lower()).encode(),
    ],
    ids=["utf8", "bom", "utf16", "cp1252", "telnet", "padded", "tab", "quoted"],
)
def test_variants_read_alike(body):
    assert decode_document(body) == (SNAPSHOT, "2.7")


@pytest.mark.parametrize("value", ["null", "NaN", '""', '"N/A"'])
def test_faulty_probe_loses_only_its_temperature(value):
    snapshot, _ = decode_document(TEXT.replace('"tc": 23', f'"tc": {value}').encode())
    probe = snapshot.probes[PROBE]
    assert (probe.temperature, probe.target) == (None, 100)


@pytest.mark.parametrize(
    "text",
    [
        "",
        TEXT[:-1],
        TEXT.replace(PROBE, "44"),
        '{"stoker": []}',
        json.dumps({"stoker": {"blowers": [{"id": BLOWER}] * 257}}),
    ],
    ids=["empty", "cut", "id", "shape", "too-many"],
)
def test_damaged_document(text):
    with pytest.raises(BadReplyError):
        decode_document(text.encode())


def test_changes_are_sent_in_fahrenheit():
    body = encode_changes(PROBE, Changes(target=107, blower_id=None), blower=False)
    sensor = {"id": PROBE, "ta": 224.6, "blower": None}
    assert json.loads(body) == {"stoker": {"sensors": [sensor]}}


def test_only_a_blowers_name_can_be_changed():
    with pytest.raises(BinaryOnlyError):
        encode_changes(BLOWER, Changes(on=True), blower=True)
