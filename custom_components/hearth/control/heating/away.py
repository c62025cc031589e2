"""The mode of the whole house, and when it ends."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from ..saved import number


class HouseMode(StrEnum):
    """What lies over every room's settings."""

    HOME = "home"
    AWAY = "away"
    FROST = "frost"


@dataclass
class Away:
    """The mode and the time of return, which may be chosen in either order."""

    mode: HouseMode = HouseMode.HOME
    until_s: float | None = None

    def choose(self, mode: HouseMode) -> None:
        """Choose a mode. Coming home early forgets the time of return."""
        if mode is HouseMode.HOME and self.mode is not mode:
            self.until_s = None
        self.mode = mode

    def update(self, now_s: float) -> bool:
        """Come home if it is time, and return whether it was."""
        if self.until_s is None or now_s < self.until_s:
            return False
        self.mode, self.until_s = HouseMode.HOME, None
        return True

    def save(self) -> dict[str, Any]:
        """Return what a restart must not lose, fit for JSON."""
        return {"mode": self.mode.value, "until": self.until_s}

    def restore(self, state: Mapping[str, Any]) -> None:
        """Take up a saved state, or an empty one."""
        self.mode = HouseMode(state.get("mode", HouseMode.HOME))
        self.until_s = number(state.get("until"))
