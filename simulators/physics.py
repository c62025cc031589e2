"""Physics that is worked out when somebody looks, so that it needs no timers."""

from collections.abc import Callable
from typing import Protocol

from .base import now


class Timeline:
    """Run a model over the time that has passed since it was last looked at."""

    def __init__(self, advance: Callable[[float, float], None]) -> None:
        self._advance = advance
        self._reached: float | None = None
        self._busy = False

    def begin(self) -> None:
        """Let time pass from now on."""
        if self._reached is None:
            self._reached = now()

    def catch_up(self) -> None:
        """Call `advance(start, end)` for the time not yet covered."""
        if self._busy or self._reached is None or (end := now()) <= self._reached:
            return
        self._busy = True
        try:
            self._advance(self._reached, end)
        finally:
            self._reached, self._busy = end, False


class _Timed(Protocol):
    timeline: Timeline


class Live[T]:
    """An attribute that brings its model up to date before a read or a write."""

    def __set_name__(self, _owner: type, name: str) -> None:
        """Remember where the value is kept."""
        self._name = name

    def __get__(self, instance: _Timed, _owner: type) -> T:
        """Return the present value."""
        instance.timeline.catch_up()
        value: T = instance.__dict__[self._name]
        return value

    def __set__(self, instance: _Timed, value: T) -> None:
        """Change the value from now on."""
        instance.timeline.catch_up()
        instance.__dict__[self._name] = value


def clamp[T: (int, float)](value: T, low: T, high: T) -> T:
    """Return the nearest value within the limits."""
    return max(low, min(high, value))
