"""What the families' lights share."""

from collections.abc import Mapping
from dataclasses import dataclass

from homeassistant.components.light import LightEntityDescription

from ..entity import Description
from ..errors import RefusedError
from ..part import Part


@dataclass(frozen=True, kw_only=True)
class Light[PartT: Part](Description[PartT], LightEntityDescription):
    """Describes a light."""


def read_effect[T](typed: str | None, effects: Mapping[str, T]) -> T | None:
    """Look up an effect in any letter case, with spaces or underscores."""
    if typed is None:
        return None
    wanted = typed.replace("_", " ").casefold().split()
    for name, effect in effects.items():
        if name.casefold().split() == wanted:
            return effect
    raise RefusedError("unknown_effect", effect=typed[:64], effects=", ".join(effects))
