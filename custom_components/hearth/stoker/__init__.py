"""The Stoker family: a barbecue controller, its probes and its blowers."""

from homeassistant.const import CONF_HOST, Platform

from ..core.family import Family
from .coordinator import StokerCoordinator
from .flow import OPTIONS, StokerFlow
from .services import setup_services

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
    setup_services=setup_services,
    options=OPTIONS,
    private_keys=frozenset({CONF_HOST}),
)
