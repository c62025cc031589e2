"""What real boards have printed. The captures are not part of the project."""

from collections import Counter

from custom_components.hearth.protocols.coheat import codec
from tests.captures import capture


def events_of(name):
    data, reader = capture(name).read_bytes(), codec.LineReader()
    events = [event for byte in data for event in reader.feed(bytes([byte]))]
    assert events == codec.LineReader().feed(data)
    return data, events


def test_session_with_a_rev2_board():
    data, events = events_of("opentrv_rev2_session.bin")
    assert events[0] == codec.Boot(2)
    assert events.count(codec.Prompt()) == data.count(b"\n>") > 0
    assert events.count(codec.Echo("S")) == data.count(b">S\r") > 0
    statuses = [event for event in events if isinstance(event, codec.Status)]
    assert statuses[0].temperature_c == 24 + 10 / 16
    assert all(status.temperature_c for status in statuses)


def test_statistics_hub():
    data, events = events_of("opentrv_stats_hub.txt")
    starts = Counter(line[:1] for line in data.splitlines())
    assert Counter(map(type, events)) == {
        codec.Statistics: starts[b"{"] + starts[b"@"],
        codec.ErrorLine: starts[b"!"],
        codec.Status: starts[b"="],
        codec.Prompt: 1,
        codec.Echo: 1,
    }
