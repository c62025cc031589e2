"""Read saved state, which may be damaged, or newer than a clock that was set back."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from enum import Enum
from types import NoneType, UnionType
from typing import Any, Self, get_args, get_origin

_LARGEST = 1e12


@dataclass
class Saved:
    """State that outlives a restart, but for the fields with `init=False`.

    A field whose name ends in `_at` is a time that has passed.
    """

    def save(self) -> dict[str, Any]:
        """Return the state, fit for JSON."""
        return {f.name: _plain(getattr(self, f.name)) for f in fields(self) if f.init}

    @classmethod
    def load(cls, state: object, now_s: float) -> Self:
        """Return what was saved, or raise ValueError or TypeError."""
        if not isinstance(state, Mapping):
            raise TypeError(f"Not a saved {cls.__name__}")
        values = {}
        for field in fields(cls):
            if field.init and field.name in state:
                value = _loaded(field.type, state[field.name], now_s)
                if field.name.endswith("_at") and value is not None:
                    value = min(value, now_s)  # The clock may have been set back.
                values[field.name] = value
        return cls(**values)


def number(saved: object) -> float | None:
    """Return a saved number or None, or raise ValueError."""
    if saved is None:
        return None
    if not isinstance(saved, int | float) or not abs(saved) < _LARGEST:
        raise ValueError(f"Not a usable number: {saved!r}")
    return saved


def past(saved: object, now_s: float) -> float | None:
    """Return the saved time of something that has happened, or None."""
    then_s = number(saved)
    return None if then_s is None else min(then_s, now_s)


def _plain(value: object) -> object:
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    return value.save() if isinstance(value, Saved) else value


def _loaded(kind: Any, value: Any, now_s: float) -> Any:
    if isinstance(kind, UnionType):
        (kind,) = set(get_args(kind)) - {NoneType}
        return None if value is None else _loaded(kind, value, now_s)
    if get_origin(kind) is tuple:
        return tuple(_loaded(get_args(kind)[0], item, now_s) for item in value)
    if issubclass(kind, Saved):
        return kind.load(value, now_s)
    if issubclass(kind, Enum):
        return kind(value)
    if kind is float:
        if type(value) in (int, float) and abs(value) < _LARGEST:
            return value
    elif type(value) is kind:
        return value
    raise ValueError(f"Not a saved {kind.__name__}")
