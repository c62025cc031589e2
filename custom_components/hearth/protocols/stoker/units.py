"""Settle the binary protocol's unit, which its specification does not state."""

from .models import Snapshot, Unit

_TOLERANCE_C = 3  # A probe moves a little between the two readings.
_HOT_C = 93  # 200 F. As a number, more than most would set in Celsius.


def settle_unit(binary: Snapshot, http: Snapshot) -> Unit | None:
    """Compare a dump, read as Celsius, with `stoker.json`; None if in doubt."""
    pairs = [
        (probe.temperature, other.temperature)
        for probe in binary.probes.values()
        if (other := http.probes.get(probe.id))
        and probe.temperature is not None
        and other.temperature is not None
    ]
    fits = [
        unit
        for unit in Unit
        if all(abs(unit.to_celsius(raw) - real) <= _TOLERANCE_C for raw, real in pairs)
    ]
    if len(fits) != 1 or (fits == [Unit.FAHRENHEIT] and not _in_fahrenheit(http)):
        return None
    return fits[0]


def _in_fahrenheit(http: Snapshot) -> bool:
    """Return whether the document's settings bear out that it is in Fahrenheit.

    Dump and document would also agree if the document followed a front panel set to
    Celsius, and taking that for Fahrenheit would turn a target of 225 F into 437 F.
    A setting that was never made tells the two apart: it reads 32, or else 0.
    """
    settings = [s for p in http.probes.values() for s in (p.low, p.high, p.target)]
    return min(settings) > -1 and (0 in settings or max(settings) >= _HOT_C)
