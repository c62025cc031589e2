"""The COHEAT family: a radio hub, and the relays for which we are the thermostat."""

from homeassistant.const import CONF_DEVICE, Platform

from ..core.family import Family
from ..core.flow import ALERT_OPTIONS
from .const import SUBENTRY_RELAY
from .coordinator import CoheatCoordinator
from .flow import CoheatFlow
from .relay_flow import RelayFlow
from .services import setup_services

FAMILY = Family(
    coordinator=CoheatCoordinator,
    platforms=(
        Platform.BINARY_SENSOR,
        Platform.CLIMATE,
        Platform.EVENT,
        Platform.LIGHT,
        Platform.NUMBER,
        Platform.SENSOR,
        Platform.SWITCH,
    ),
    flow=CoheatFlow,
    setup_services=setup_services,
    subentry_flows={SUBENTRY_RELAY: RelayFlow},
    options=ALERT_OPTIONS,
    private_keys=frozenset({CONF_DEVICE}),  # A proxy's URL can hold its key.
)
