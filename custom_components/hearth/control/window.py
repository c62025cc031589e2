"""Tell an open window from the fall in a room's temperature."""

import math
from collections.abc import Mapping
from typing import Any


class WindowDetector:
    """Report a window as open for half an hour after a sharp fall."""

    def __init__(self) -> None:
        self._recent: list[tuple[float, float]] = []
        self._until_s = 0.0

    def update(self, now_s: float, room_c: float) -> bool:
        """Return whether a window seems to be open."""
        self._recent = [r for r in self._recent if 0 <= now_s - r[0] <= 900]
        self._recent.append((now_s, room_c))
        if max(c for _, c in self._recent) - room_c >= 1:
            self._until_s, self._recent = now_s + 1800, []
        return 0 < self._until_s - now_s <= 1800

    def save(self) -> dict[str, Any]:
        """Return what a restart must not lose, fit for JSON."""
        return {"until_s": self._until_s}

    def restore(self, state: Mapping[str, Any]) -> None:
        """Take up a saved state, or raise ValueError and change nothing."""
        value = state.get("until_s") if isinstance(state, Mapping) else None
        if not isinstance(value, int | float) or not math.isfinite(value):
            raise ValueError("Not a saved window detector")
        self._until_s = value
