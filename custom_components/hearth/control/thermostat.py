"""Choose a radiator valve's position from a room's temperature."""

import math
from collections.abc import Mapping
from typing import Any

HALF_STEP_C = 0.125


class Thermostat:
    """A PI controller that also counts the heat already in the radiator."""

    def __init__(self) -> None:
        self._integral = 30.0
        self._percent = 0
        self._then_s: float | None = None

    def update(
        self, now_s: float, room_c: float, target_c: float, pipe_c: float | None
    ) -> int:
        """Return the valve's position in per cent."""
        error = target_c - room_c - HALF_STEP_C
        elapsed = 0.0 if self._then_s is None else now_s - self._then_s
        self._then_s = now_s
        if 0 < elapsed <= 1800 and abs(error) < 1:
            self._integral = min(100, max(0, self._integral + error * elapsed / 600))
        excess = 0.0 if pipe_c is None else pipe_c - room_c
        wanted = round(min(100, max(0, self._integral + 30 * error - excess / 2)))
        if wanted < 15:
            self._percent = 0
        elif abs(wanted - self._percent) >= 6:
            self._percent = wanted
        return self._percent

    def save(self) -> dict[str, Any]:
        """Return what a restart must not lose, fit for JSON."""
        return {"integral": self._integral}

    def restore(self, state: Mapping[str, Any]) -> None:
        """Take up a saved state, or raise ValueError and change nothing."""
        value = state.get("integral") if isinstance(state, Mapping) else None
        if not isinstance(value, int | float) or not math.isfinite(value):
            raise ValueError("Not a saved thermostat")
        self._integral = value
