"""Settle the binary protocol's unit, which its specification does not state."""

from .models import Snapshot, Unit

_TOLERANCE_C = 3  # A probe moves a little between the two readings.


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
    # The two would also agree if the document followed a front panel set to Celsius,
    # and taking that for Fahrenheit would turn a target of 225 F into 437 F. A setting
    # that was never made gives it away: it then reads 0, not 32.
    if any(min(p.low, p.high, p.target) < -1 for p in http.probes.values()):
        return None
    return fits[0] if len(fits) == 1 else None
