"""The Stoker family: a barbecue controller, its probes and its blowers."""

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_HOST, Platform
from homeassistant.core import HomeAssistant

from ..core.family import Family
from .coordinator import StokerCoordinator
from .flow import OPTIONS, StokerFlow
from .log.archive import async_remove_cooks
from .log.recorder import CookLog
from .log.services import setup_log
from .services import setup_services


def _log_of(entry: ConfigEntry) -> CookLog | None:
    stoker = entry.runtime_data
    return stoker.log if isinstance(stoker, StokerCoordinator) else None


def _setup_services(hass: HomeAssistant) -> None:
    setup_services(hass)
    setup_log(hass, _log_of)


FAMILY = Family(
    coordinator=StokerCoordinator,
    platforms=(
        Platform.BINARY_SENSOR,
        Platform.BUTTON,
        Platform.CLIMATE,
        Platform.EVENT,
        Platform.NUMBER,
        Platform.SELECT,
        Platform.SENSOR,
        Platform.SWITCH,
        Platform.TEXT,
    ),
    flow=StokerFlow,
    setup_services=_setup_services,
    remove_files=async_remove_cooks,
    options=OPTIONS,
    private_keys=frozenset({CONF_HOST}),
)
