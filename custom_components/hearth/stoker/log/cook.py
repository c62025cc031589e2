"""One cook: a table with a row for each minute, and its alerts."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum, auto
from typing import Any, NamedTuple, Self

from homeassistant.util import dt as dt_util

from ...control.cook_span import CookSpan
from ...control.durations import MINUTE_S

MAX_SERIES = 64
MAX_ALERTS = 200
MAX_MESSAGE = 500


class Role(StrEnum):
    """What a probe or a blower is used for."""

    PIT = auto()
    FOOD = auto()
    BLOWER = auto()


class Quantity(StrEnum):
    """What a series holds: degrees Celsius, or a blower's per cent."""

    TEMPERATURE = auto()
    TARGET = auto()
    OUTPUT = auto()


class Sample(NamedTuple):
    """A value for a series, with the name and role that its part has at the time."""

    id: str
    name: str
    role: Role
    quantity: Quantity
    value: float


@dataclass
class Series:
    """A column. It has None for a minute without a value, and may stop short."""

    id: str
    name: str
    role: Role
    quantity: Quantity
    values: list[float | None] = field(default_factory=list)


class LoggedAlert(NamedTuple):
    """An alert as it began. Its source is the key of a part."""

    time: float
    source: str
    kind: str
    message: str


class Summary(NamedTuple):
    """What is kept in memory of every cook."""

    id: str
    number: int
    start: int
    minutes: int
    names: list[str]
    alerts: int


def local_time(seconds: float) -> datetime:
    """Return a time in Home Assistant's time zone."""
    return dt_util.as_local(dt_util.utc_from_timestamp(int(seconds)))


class Cook:
    """A cook. Until it has begun, and has an ID, it holds only the last minutes."""

    def __init__(self) -> None:
        self.id = ""
        self.number = 0  # Gives the order of the cooks, whatever the clock has done.
        self.span = CookSpan()
        self.start = 0  # The first row's minute, counted from 1970.
        self.series: dict[tuple[str, Quantity], Series] = {}
        self.alerts: list[LoggedAlert] = []

    @property
    def minutes(self) -> int:
        """The number of rows."""
        return max((len(series.values) for series in self.series.values()), default=0)

    @property
    def summary(self) -> Summary:
        """The cook without its rows."""
        names = [
            series.name
            for series in self.series.values()
            if series.quantity is Quantity.TEMPERATURE
        ]
        alerts = len(self.alerts)
        return Summary(self.id, self.number, self.start, self.minutes, names, alerts)

    def put(self, minute: int, sample: Sample) -> None:
        """Set one cell."""
        if not self.series:
            self.start = minute
        key, row = (sample.id, sample.quantity), minute - self.start
        if row < 0 or (key not in self.series and len(self.series) >= MAX_SERIES):
            return
        series = self.series.setdefault(key, Series(*sample[:-1]))
        series.name, series.role = sample.name, sample.role
        series.values += [None] * (row + 1 - len(series.values))
        series.values[row] = round(sample.value, 2)

    def add_alert(self, alert: LoggedAlert) -> None:
        """Add an alert. Of too many, the first and the latest are kept."""
        self.alerts.append(alert._replace(message=alert.message[:MAX_MESSAGE]))
        if len(self.alerts) > MAX_ALERTS:
            del self.alerts[MAX_ALERTS // 2]

    def drop_before(self, minute: int) -> None:
        """Forget the rows and the alerts of earlier minutes."""
        self.alerts = [
            alert for alert in self.alerts if alert.time >= minute * MINUTE_S
        ]
        if minute > self.start:
            for series in self.series.values():
                del series.values[: minute - self.start]
            self.series = {key: s for key, s in self.series.items() if s.values}
            self.start = minute

    def dump(self) -> dict[str, Any]:
        """Return the cook for its file, where a list would take a line a value."""
        return {
            "id": self.id,
            "number": self.number,
            "span": self.span.save(),
            "start": self.start,
            "series": [
                vars(series) | {"values": ",".join(map(_write, series.values))}
                for series in self.series.values()
            ],
            "alerts": [alert._asdict() for alert in self.alerts],
        }

    @classmethod
    def restore(cls, record: Mapping[str, Any]) -> Self:
        """Take back a dump, raising one of `storage.MALFORMED` if it is damaged."""
        cook = cls()
        cook.id, cook.number = record["id"], int(record["number"])
        cook.start = int(record["start"])
        cook.span.restore(record["span"])
        for item in record["series"]:
            series = Series(
                str(item["id"]),
                str(item["name"]),
                Role(item["role"]),
                Quantity(item["quantity"]),
                [_read(text) for text in item["values"].split(",")],
            )
            cook.series[series.id, series.quantity] = series
        for item in record["alerts"]:
            texts = (str(item[key]) for key in ("source", "kind", "message"))
            local_time(seconds := float(item["time"]))
            cook.add_alert(LoggedAlert(seconds, *texts))
        local_time((cook.start + cook.minutes) * MINUTE_S)
        dated = abs(record["span"]["began"] // MINUTE_S - cook.start) <= 1
        if not dated or not re.fullmatch(r"[0-9-]{1,32}", cook.id):
            raise ValueError(cook.id)
        return cook


def _write(value: float | None) -> str:
    return "" if value is None else f"{value:g}"


def _read(text: str) -> float | None:
    return value if text and math.isfinite(value := float(text)) else None
