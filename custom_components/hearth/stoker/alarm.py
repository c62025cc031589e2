"""The Stoker does not report its alarm, so work it out."""

from ..protocols.stoker import AlarmMode, ProbeReading


def alarm_holds(probe: ProbeReading, celsius: float | None) -> bool | None:
    """Return whether a temperature meets the condition. An unset limit is no limit."""
    if celsius is None or probe.alarm_mode is None:
        return None
    if probe.alarm_mode is AlarmMode.FOOD:
        return probe.has_target and celsius >= probe.target
    if probe.alarm_mode is AlarmMode.FIRE and (probe.has_target or not probe.blower_id):
        return (probe.low > 0 and celsius < probe.low) or celsius > probe.high > 0
    return False
