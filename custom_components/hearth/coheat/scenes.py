"""Keep a scene that was taken during a boost from making the boost's target permanent.

Home Assistant restores a thermostat with three actions in a row: the mode, the target,
and last the preset. Only that last one shows that the first two were a boost's.
"""

import math
from dataclasses import asdict, replace
from typing import Any

from .settings import Settings

_IN_A_ROW_S = 2
_SAME_C = 0.3  # A scene's target may have been rounded to a degree Fahrenheit.
_UNDER_BOOST = ("heating", "auto", "held", "held_until", "preset", "target", "manual")


class BoostMemory:
    """Remembers what lay under the last boost."""

    def __init__(self) -> None:
        self._last: Settings | None = None  # As the last boost ended.
        self._before = Settings()  # The mode was last chosen.
        self._mode_at = -math.inf
        self._target: float | None = None  # Set since then.

    def note_end(self, now: float, settings: Settings) -> None:
        """Note the settings of a boost that is ending."""
        began = (settings.boost_until or 0) - settings.boost_minutes * 60
        # The same scene may have begun it a moment ago, through the Boost switch.
        if self._last is None or abs(now - began) > _IN_A_ROW_S:
            self._last = settings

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
        for settings in (self._last, replace(self._before, boost_until=now)):
            if settings and abs(settings.setpoint - target) <= _SAME_C:
                recalled = {name: getattr(settings, name) for name in _UNDER_BOOST}
                if settings.boost_until and settings.boost_until > now:
                    recalled["boost_until"] = settings.boost_until
                return recalled | {"boost_target": settings.boost_target}
        return {}

    def dump(self) -> dict[str, Any] | None:
        """Return what must outlive a restart."""
        return asdict(self._last) if self._last else None

    def restore(self, record: dict[str, Any] | None, now: float) -> None:
        """Take back a dump."""
        if record:
            last = Settings(**record)
            until = min(last.boost_until or 0, now + last.boost_minutes * 60)
            self._last = replace(last, boost_until=until)
