"""Read a plan as the cook gives it, and write it out as a card shows it."""

from collections.abc import Mapping, Sequence
from typing import Any

import probatio
from homeassistant.const import UnitOfTemperature
from homeassistant.core import HomeAssistant
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers import entity_registry as er
from homeassistant.util.unit_conversion import TemperatureConverter

from ..control.durations import HOUR_S, MINUTE_S
from ..control.plan import Ending, Step
from ..core.errors import RefusedError
from ..core.units import format_temperature
from ..protocols.stoker import MAX_SETTING_C
from .assistant import wall_time
from .probe import Probe

MAX_STEPS = 20
LOWEST_C = 30
_LONGEST_S = 48 * HOUR_S
_FIELDS = ("temperature", "duration", "probe", "probe_temperature")
_QUOTED = 64


def read_ending(value: object) -> Ending:
    """Read how a plan ends. YAML makes a bare `off` into false."""
    text = "off" if value is False else str(value)
    try:
        return Ending("_".join(text.lower().replace("-", " ").split()))
    except ValueError:
        raise RefusedError("plan_bad_ending", value=text[:_QUOTED]) from None


def read_steps(
    hass: HomeAssistant, given: Sequence[Any], foods: Sequence[Probe]
) -> tuple[Step, ...]:
    """Read the steps, in the user's unit, or refuse them all."""
    if not 0 < len(given) <= MAX_STEPS:
        raise RefusedError("plan_length", maximum=MAX_STEPS)
    return tuple(
        _read_step(hass, number, fields, foods)
        for number, fields in enumerate(given, 1)
    )


def _read_step(
    hass: HomeAssistant, number: int, given: object, foods: Sequence[Probe]
) -> Step:
    if not isinstance(given, Mapping) or not given.keys() <= set(_FIELDS):
        raise RefusedError("plan_bad_fields", step=number, fields=", ".join(_FIELDS))
    fields = {key: value for key, value in given.items() if value not in (None, "")}
    step = Step(_read_temperature(hass, number, fields.get("temperature")))
    if "duration" in fields:
        step.seconds = _read_duration(number, fields["duration"])
    if "probe" not in fields and "probe_temperature" not in fields:
        if step.seconds is None:
            raise RefusedError("plan_no_end", step=number)
        return step

    probe = _find_probe(hass, number, fields.get("probe"), foods)
    step.probe = probe.key
    if "probe_temperature" in fields:
        step.probe_c = _read_temperature(hass, number, fields["probe_temperature"])
    elif not probe.has_target:
        raise RefusedError("plan_no_target", step=number, name=probe.name)
    if step.seconds is None and (step.probe_c or probe.target) >= step.pit_c:
        raise RefusedError("plan_never_reached", step=number, name=probe.name)
    return step


def _read_temperature(hass: HomeAssistant, number: int, value: Any) -> float:
    unit = hass.config.units.temperature_unit
    try:
        celsius = TemperatureConverter.convert(
            float(value), unit, UnitOfTemperature.CELSIUS
        )
    except TypeError, ValueError, OverflowError:
        celsius = 0
    if not LOWEST_C <= (celsius := round(celsius, 6)) <= MAX_SETTING_C:
        raise RefusedError(
            "plan_bad_temperature",
            step=number,
            minimum=format_temperature(hass, LOWEST_C),
            maximum=format_temperature(hass, MAX_SETTING_C),
        )
    return celsius


def _read_duration(number: int, value: Any) -> float | None:
    """Read hours and minutes. A bare number could be either, and is refused."""
    try:
        read = cv.time_period_dict if isinstance(value, dict) else cv.time_period_str
        seconds: float = read(value).total_seconds()
    except probatio.Invalid, ValueError, OverflowError:
        seconds = -1
    if seconds == 0:
        return None  # What the editor sends for a duration that was cleared.
    if not MINUTE_S <= seconds <= _LONGEST_S:
        raise RefusedError("plan_bad_duration", step=number)
    return seconds


def _find_probe(
    hass: HomeAssistant, number: int, value: object, foods: Sequence[Probe]
) -> Probe:
    """Find a probe by one of its entities or its name; with neither, the only one."""
    found = [probe for probe in foods if probe.available]
    if value is not None:
        text = str(value).strip().casefold()
        entity = er.async_get(hass).async_get(text)
        found = [
            probe
            for probe in found
            if probe.name.casefold() == text
            or (entity and entity.device_id == probe.device_id)
        ]
    if len(found) != 1:
        raise RefusedError("plan_bad_probe", step=number)
    return found[0]


def describe(probe: Probe) -> dict[str, Any]:
    """Return a pit's plan as attributes, in the user's unit."""
    if (plan := probe.pit.scheduler.plan) is None:
        return {"steps": [], "index": None, "step_ends": None, "then": None}
    unit = probe.hass.config.units.temperature_unit

    def shown(celsius: float | None) -> float | None:
        if celsius is None:
            return None
        value = TemperatureConverter.convert(celsius, UnitOfTemperature.CELSIUS, unit)
        return round(value, 1)

    ends = wall_time(probe.context.now(), plan.ends_s)
    return {
        "steps": [
            {
                "temperature": shown(step.pit_c),
                "duration": step.seconds,
                "probe": step.probe and probe.wiring.names.get(step.probe, step.probe),
                "probe_temperature": shown(step.probe_c),
            }
            for step in plan.steps
        ],
        "index": plan.index,
        "step_ends": ends and ends.isoformat(),
        "then": plan.ending.value,
    }
