"""The table of families: the only shared module that names one."""

from homeassistant.config_entries import ConfigEntry

from . import coheat, homecontroller, stoker
from .const import CONF_FAMILY
from .core.family import Family

# A key is the family's package, its line in the menu, and its first flow step.
FAMILIES = {
    "stoker": stoker.FAMILY,
    "homecontroller": homecontroller.FAMILY,
    "coheat": coheat.FAMILY,
}


def family_of(entry: ConfigEntry) -> Family:
    """Return the family of a config entry."""
    return FAMILIES[entry.data[CONF_FAMILY]]
