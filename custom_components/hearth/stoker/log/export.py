"""Write a cook out in the user's unit: for an action's response, or as CSV."""

import csv
import io
import re
from collections import defaultdict
from typing import Any

from homeassistant.const import PERCENTAGE, UnitOfTemperature
from homeassistant.util.unit_conversion import TemperatureConverter

from ...control.durations import MINUTE_S
from .cook import Cook, Quantity, Series, Summary, local_time

_STEP_F = 0.225  # The Stoker keeps a target in eighths of a degree C.
# Where a spreadsheet may see a formula begin. Some divide cells at semicolons.
_FORMULA = re.compile(r'(^|;)(?=[\s"]*[-=+@\uff1d\uff0b\uff0d\uff20])')


def describe(cook: Summary, *, running: bool) -> dict[str, Any]:
    """Return what a list shows of a cook."""
    last = cook.start + max(0, cook.minutes - 1)
    return {
        "cook_id": cook.id,
        "start": local_time(cook.start * MINUTE_S).isoformat(),
        "end": None if running else local_time(last * MINUTE_S).isoformat(),
        "running": running,
        "minutes": cook.minutes,
        "probes": cook.names,
        "alert_count": cook.alerts,
    }


def columns(cook: Cook, unit: str) -> dict[str, Any]:
    """Return a cook's series, all of one length, and its alerts."""
    return {
        "unit": str(unit),
        "interval": int(MINUTE_S),
        "series": [
            {
                "id": series.id,
                "name": series.name,
                "role": series.role.value,
                "quantity": series.quantity.value,
                "values": _values(series, cook.minutes, unit),
            }
            for series in cook.series.values()
        ],
        "alerts": [
            alert._asdict() | {"time": local_time(alert.time).isoformat()}
            for alert in cook.alerts
        ],
    }


def as_csv(cook: Cook, unit: str) -> bytes:
    """Return a cook as CSV. Excel takes it for UTF-8 only with a byte order mark."""
    series, minutes = list(cook.series.values()), cook.minutes
    rows = dict(
        enumerate(zip(*(_values(s, minutes, unit) for s in series), strict=True))
    )
    alerts = defaultdict(list)
    for alert in cook.alerts:
        alerts[int(alert.time // MINUTE_S) - cook.start].append(alert.message)
    text = io.StringIO()
    writer = csv.writer(text)
    headings = (_as_text(_heading(one, series, unit)) for one in series)
    writer.writerow(["Time", "Minute", *headings, "Alerts"])
    for row in sorted(rows.keys() | alerts.keys()):
        time = f"{local_time((cook.start + row) * MINUTE_S):%Y-%m-%d %H:%M:%S}"
        values = rows.get(row, [None] * len(series))
        writer.writerow([time, row, *values, _as_text(" ".join(alerts.get(row, ())))])
    return text.getvalue().encode("utf-8-sig")


def _values(series: Series, minutes: int, unit: str) -> list[float | None]:
    convert = TemperatureConverter.converter_factory(UnitOfTemperature.CELSIUS, unit)
    whole = series.quantity is Quantity.TARGET and unit == UnitOfTemperature.FAHRENHEIT

    def shown(value: float) -> float:
        if series.quantity is Quantity.OUTPUT:
            return round(value)
        value = convert(value)
        was_whole = whole and abs(value - round(value)) < _STEP_F / 2 + 0.01
        return round(value, 0 if was_whole else 1)

    values = [None if value is None else shown(value) for value in series.values]
    return values + [None] * (minutes - len(values))


def _heading(series: Series, every: list[Series], unit: str) -> str:
    words = [series.name]
    if any(other.name == series.name and other.id != series.id for other in every):
        words.append(series.id)
    if series.quantity is Quantity.TARGET:
        words.append("target")
    words.append(f"({PERCENTAGE if series.quantity is Quantity.OUTPUT else unit})")
    return " ".join(words)


def _as_text(text: str) -> str:
    """Return text on one line, which no spreadsheet takes for a formula."""
    return _FORMULA.sub(r"\1'", " ".join(text.split()))
