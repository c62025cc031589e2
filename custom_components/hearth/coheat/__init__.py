"""The COHEAT family: a radio hub, and the relays for which we are the thermostat."""

import probatio
from homeassistant.const import CONF_DEVICE, Platform
from homeassistant.helpers.selector import EntitySelector, EntitySelectorConfig

from ..core.family import Family
from ..core.flow import ALERT_OPTIONS
from .const import CONF_BOILER, SUBENTRY_RELAY
from .coordinator import CoheatCoordinator
from .flow import CoheatFlow
from .relay_flow import RelayFlow
from .removal import async_leave_valves
from .services import setup_services

_SWITCH = EntitySelector(
    EntitySelectorConfig(domain=[Platform.SWITCH, "input_boolean"])
)

FAMILY = Family(
    coordinator=CoheatCoordinator,
    platforms=(
        Platform.BINARY_SENSOR,
        Platform.CLIMATE,
        Platform.DATETIME,
        Platform.EVENT,
        Platform.LIGHT,
        Platform.NUMBER,
        Platform.SELECT,
        Platform.SENSOR,
        Platform.SWITCH,
    ),
    flow=CoheatFlow,
    setup_services=setup_services,
    leave_safe=async_leave_valves,
    subentry_flows={SUBENTRY_RELAY: RelayFlow},
    options=ALERT_OPTIONS.extend({probatio.Optional(CONF_BOILER): _SWITCH}),
    private_keys=frozenset({CONF_DEVICE}),  # A proxy's URL can hold its key.
)
