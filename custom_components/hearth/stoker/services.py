"""The Stoker's actions."""

import probatio
from homeassistant.const import CONF_PORT
from homeassistant.core import HomeAssistant, ServiceCall
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.typing import VolDictType

from ..core.errors import RefusedError
from ..core.services import register_entry_action
from ..protocols.stoker import commands
from .const import CONF_HTTP_PORT
from .coordinator import StokerCoordinator

_FIELDS: VolDictType = {probatio.Required(CONF_PORT): cv.port}


def setup_services(hass: HomeAssistant) -> None:
    """Register the actions."""
    for name, action in (
        ("set_http_port", _async_set_http_port),
        ("enable_temperature_output", _async_enable_temperature_output),
    ):
        register_entry_action(hass, name, StokerCoordinator, _FIELDS, action)


def _free_port(stoker: StokerCoordinator, call: ServiceCall, *taken: str) -> int:
    port: int = call.data[CONF_PORT]
    if any(stoker.config_entry.data[key] == port for key in taken):
        raise RefusedError("port_in_use", port=port)
    return port


async def _async_set_http_port(stoker: StokerCoordinator, call: ServiceCall) -> None:
    port = _free_port(stoker, call, CONF_PORT)
    await stoker.controller.async_execute(commands.http_port(port))
    stoker.connection.save_soon()
    stoker.update_entry_data({CONF_HTTP_PORT: port})
    stoker.controller.register()


async def _async_enable_temperature_output(
    stoker: StokerCoordinator, call: ServiceCall
) -> None:
    port = _free_port(stoker, call, CONF_PORT, CONF_HTTP_PORT)
    await stoker.controller.async_execute(commands.temp_output_enable(port))
