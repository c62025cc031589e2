"""The Stoker's actions."""

from typing import Any

import probatio
from homeassistant.const import CONF_PORT, Platform
from homeassistant.core import HomeAssistant, ServiceCall
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers import service
from homeassistant.helpers.typing import VolDictType

from ..const import DOMAIN
from ..control.plan import Ending
from ..core.entity import HearthEntity
from ..core.errors import RefusedError, translate_errors
from ..core.services import register_entry_action
from ..protocols.stoker import commands
from .const import CONF_HTTP_PORT
from .coordinator import StokerCoordinator
from .plans import read_ending, read_steps
from .probe import Probe

_FIELDS: VolDictType = {probatio.Required(CONF_PORT): cv.port}
# What is in them is checked later, so that the error can name the step.
_PLAN: VolDictType = {
    probatio.Required("steps"): cv.ensure_list,
    probatio.Optional("then", default=Ending.HOLD.value): cv.match_all,
}


def setup_services(hass: HomeAssistant) -> None:
    """Register the actions."""
    for name, action in (
        ("set_http_port", _async_set_http_port),
        ("enable_temperature_output", _async_enable_temperature_output),
    ):
        register_entry_action(hass, name, StokerCoordinator, _FIELDS, action)
    for name, fields, handler in (
        ("start_plan", _PLAN, _async_start_plan),
        ("stop_plan", None, _async_stop_plan),
    ):
        service.async_register_platform_entity_service(
            hass,
            DOMAIN,
            name,
            entity_domain=Platform.CLIMATE,
            func=handler,
            schema=fields,
        )


def _pit_of(entity: HearthEntity[Any]) -> Probe:
    if not isinstance(entity.part, Probe):
        raise RefusedError("wrong_target", target=entity.entity_id)
    return entity.part


@translate_errors
async def _async_start_plan(entity: HearthEntity[Any], call: ServiceCall) -> None:
    pit = _pit_of(entity)
    foods = [probe for probe in pit.context.entry.runtime_data.probes if probe.is_food]
    steps = read_steps(call.hass, call.data["steps"], foods)
    await pit.async_start_plan(steps, read_ending(call.data["then"]))


@translate_errors
async def _async_stop_plan(entity: HearthEntity[Any], _call: ServiceCall) -> None:
    await _pit_of(entity).async_stop_plan()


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
