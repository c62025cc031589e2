"""Keep a scene that was taken during a boost from making the boost's target permanent.

Home Assistant restores a thermostat with three actions in a row: the mode, the target,
and last the preset. Only that last one shows that the first two were a boost's.
"""

import math
from collections import deque
from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any

from .settings import Settings

_IN_A_ROW_S = 2
_SAME_C = 0.3  # A scene's target may have been rounded to a degree Fahrenheit.
_TEMPERATURES_KEPT = 8
_UNDER_BOOST = ("heating", "auto", "held", "held_until", "preset", "target", "manual")


class BoostMemory:
    """Remembers what lay under the last boost."""

    def __init__(self) -> None:
        self._last: Settings | None = None  # As the last boost ended.
        self._before = Settings()  # The mode was last chosen.
        self._temperatures: deque[float] = deque(maxlen=_TEMPERATURES_KEPT)
        self._mode_at = -math.inf
        self._target: float | None = None  # Set since then.

    def note_end(self, now: float, settings: Settings) -> None:
        """Note the settings of a boost that is ending."""
        began = (settings.boost_until or 0) - settings.boost_minutes * 60
        # The same scene may have begun it a moment ago, through the Boost switch.
        if self._last is None or abs(now - began) > _IN_A_ROW_S:
            self._last = settings

    def note_temperature(self, celsius: float) -> None:
        """Note a boost's temperature, which a scene may keep after it is changed."""
        if celsius not in self._temperatures:
            self._temperatures.append(celsius)

    def note_mode(self, now: float, before: Settings) -> None:
        """Note that a mode is being chosen."""
        self._mode_at, self._before, self._target = now, before, None

    def note_target(self, target: float) -> None:
        """Note that a target is being set."""
        self._target = target

    def recall(self, now: float) -> dict[str, Any]:
        """Return the settings to go with a boost, if a scene is what asks for it."""
        target, self._target = self._target, None
        if target is None or now - self._mode_at > _IN_A_ROW_S:
            return {}
        last, before = self._last, self._before
        known = (replace(before, boost_until=now).setpoint, *self._temperatures)
        if last and abs(last.setpoint - target) <= _SAME_C:
            settings = last
        elif any(abs(celsius - target) <= _SAME_C for celsius in known):
            settings = before
        else:
            return {}
        recalled = {name: getattr(settings, name) for name in _UNDER_BOOST}
        if settings.boost_until and settings.boost_until > now:
            recalled["boost_until"] = settings.boost_until
        return recalled | {"boost_target": settings.boost_target}

    def dump(self) -> dict[str, Any]:
        """Return what must outlive a restart."""
        return {
            "last_boost": asdict(self._last) if self._last else None,
            "boost_temperatures": list(self._temperatures),
        }

    def restore(self, record: Mapping[str, Any], now: float) -> None:
        """Take back a dump."""
        self._temperatures.extend(map(float, record.get("boost_temperatures", ())))
        if saved := record.get("last_boost"):
            last = Settings(**saved)
            until = min(last.boost_until or 0, now + last.boost_minutes * 60)
            self._last = replace(last, boost_until=until)
