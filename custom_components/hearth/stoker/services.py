"""The Stoker's actions."""

import probatio
from homeassistant.auth.permissions.const import POLICY_CONTROL
from homeassistant.const import ATTR_ENTITY_ID, CONF_PORT, ENTITY_MATCH_ALL, Platform
from homeassistant.core import HomeAssistant, ServiceCall
from homeassistant.exceptions import Unauthorized, UnknownUser
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.target import (
    TargetSelection,
    async_extract_referenced_entity_ids,
)
from homeassistant.helpers.typing import VolDictType

from ..const import DOMAIN
from ..control.plan import Ending
from ..core.errors import RefusedError, translate_errors
from ..core.services import entities_on, register_entry_action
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
        ("stop_plan", {}, _async_stop_plan),
    ):
        schema = cv.make_entity_service_schema(fields)
        hass.services.async_register(DOMAIN, name, handler, schema)


async def _async_pits(call: ServiceCall) -> list[Probe]:
    """Return the pits that a call is for, if its user may control them.

    Home Assistant's own helpers pass over an unavailable one in silence.
    """
    hass, target = call.hass, TargetSelection(call.data)
    pits = {
        entity_id: entity.part
        for entity_id, entity in entities_on(hass, Platform.CLIMATE).items()
        if isinstance(entity.part, Probe)
    }
    if call.data.get(ATTR_ENTITY_ID) != ENTITY_MATCH_ALL:
        found = async_extract_referenced_entity_ids(hass, target)
        if wrong := found.referenced - pits.keys():
            raise RefusedError("wrong_target", target=min(wrong))
        named = found.referenced | found.indirectly_referenced
        pits = {key: pit for key, pit in pits.items() if key in named}
    if user_id := call.context.user_id:
        if (user := await hass.auth.async_get_user(user_id)) is None:
            raise UnknownUser(context=call.context)
        for entity_id in pits:
            if not user.permissions.check_entity(entity_id, POLICY_CONTROL):
                raise Unauthorized(
                    call.context, entity_id=entity_id, permission=POLICY_CONTROL
                )
    return list(pits.values())


@translate_errors
async def _async_start_plan(call: ServiceCall) -> None:
    for pit in await _async_pits(call):
        if not (pit.available and pit.is_pit):
            raise RefusedError("plan_pit_unavailable", name=pit.name)
        probes = pit.context.entry.runtime_data.probes
        foods = [probe for probe in probes if probe.is_food]
        steps = read_steps(call.hass, call.data["steps"], foods)
        await pit.async_start_plan(steps, read_ending(call.data["then"]))


@translate_errors
async def _async_stop_plan(call: ServiceCall) -> None:
    for pit in await _async_pits(call):
        await pit.async_stop_plan()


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
