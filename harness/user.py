"""Do what a user does: go through flows, call actions, and look at states."""

import asyncio
import logging
from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from typing import Any

import pytest
from homeassistant.config_entries import (
    SOURCE_RECONFIGURE,
    SOURCE_USER,
    ConfigEntry,
    ConfigSubentry,
    SubentryFlowContext,
)
from homeassistant.core import HomeAssistant
from homeassistant.data_entry_flow import FlowResultType
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers import issue_registry as ir

from simulators.coheat import Hub
from simulators.homecontroller import Server, Strip
from simulators.stoker import Stoker

DOMAIN = "hearth"

type Form = dict[str, Any]
type Step = Mapping[str, Any]  # The result of a step of any kind of flow.
type Failure = pytest.ExceptionInfo[HomeAssistantError]


async def submit(
    hass: HomeAssistant, result: Step, user_input: Form | None = None
) -> Step:
    """Answer a step of a config flow or of a subentry flow."""
    entries = hass.config_entries
    manager = entries.flow if result["handler"] == DOMAIN else entries.subentries
    result = await manager.async_configure(result["flow_id"], user_input)
    await hass.async_block_till_done()
    return result


async def start_flow(hass: HomeAssistant, family: str) -> Step:
    """Open the first form of a family."""
    menu = await hass.config_entries.flow.async_init(
        DOMAIN, context={"source": SOURCE_USER}
    )
    return await submit(hass, menu, {"next_step_id": family})


async def start_reconfigure(hass: HomeAssistant, entry: ConfigEntry) -> Step:
    """Open the first form again for an entry."""
    return await hass.config_entries.flow.async_init(
        DOMAIN, context={"source": SOURCE_RECONFIGURE, "entry_id": entry.entry_id}
    )


async def start_subentry_flow(
    hass: HomeAssistant,
    entry: ConfigEntry,
    kind: str,
    subentry: ConfigSubentry | None = None,
) -> Step:
    """Open the form that adds a strip or a relay, or that reconfigures one."""
    context: SubentryFlowContext = {"source": SOURCE_USER}
    if subentry:
        context = {"source": SOURCE_RECONFIGURE, "subentry_id": subentry.subentry_id}
    return await hass.config_entries.subentries.async_init(
        (entry.entry_id, kind), context=context
    )


def created(result: Step) -> Any:
    """Return what a flow has made."""
    assert result["type"] is FlowResultType.CREATE_ENTRY, result
    return result.get("result")


def error_of(result: Step) -> str:
    """Return the one error that a form shows."""
    assert list(result["errors"]) == ["base"], result
    error: str = result["errors"]["base"]
    return error


def subentry_named(entry: ConfigEntry, name: str) -> ConfigSubentry:
    """Return a strip's or a relay's subentry."""
    return next(sub for sub in entry.subentries.values() if sub.title == name)


def stoker_address(stoker: Stoker) -> Form:
    """Fill in a Stoker's first form."""
    return {"host": stoker.host, "port": stoker.port, "http_port": stoker.http_port}


def server_address(server: Server, **changes: Any) -> Form:
    """Fill in a HomeController server's first form."""
    form = {"host": server.host, "port": server.port}
    return form | {"transport": server.transport.value} | changes


async def add_stoker(hass: HomeAssistant, stoker: Stoker) -> ConfigEntry:
    """Add a Stoker, taking the default at any further step."""
    form = await start_flow(hass, "stoker")
    result = await submit(hass, form, stoker_address(stoker))
    if result.get("step_id") in ("stoker_http", "stoker_unit"):
        result = await submit(hass, result, {})
    entry: ConfigEntry = created(result)
    return entry


async def add_server(
    hass: HomeAssistant, server: Server, name: str = "Desk", **credentials: Any
) -> ConfigEntry:
    """Add a HomeController server and its first strip, trusting its certificate."""
    dialect = {
        "byte_order": server.dialect.byte_order,
        "protocol_version": server.dialect.version,
    }
    form = server_address(server, dialect=dialect)
    result = await submit(hass, await start_flow(hass, "homecontroller"), form)
    if result["step_id"] == "homecontroller_certificate":
        result = await submit(hass, result, {})
    strip = {"device_id": server.strips[0].device_id, "name": name}
    login = credentials or {"token": server.token}
    entry: ConfigEntry = created(await submit(hass, result, login | strip))
    await asyncio.sleep(0.5)
    return entry


async def add_strip(
    hass: HomeAssistant, entry: ConfigEntry, strip: Strip, name: str
) -> ConfigSubentry:
    """Add another strip."""
    form = await start_subentry_flow(hass, entry, "strip")
    created(await submit(hass, form, {"device_id": strip.device_id, "name": name}))
    await asyncio.sleep(0.5)
    return subentry_named(entry, name)


async def add_hub(hass: HomeAssistant, hub: Hub) -> ConfigEntry:
    """Add a COHEAT hub, close the form of its first relay, and wait while it boots."""
    result = await submit(hass, await start_flow(hass, "coheat"), {"device": hub.url})
    entry: ConfigEntry = created(result)
    hass.config_entries.subentries.async_abort(result["next_flow"][1])
    await asyncio.sleep(10)
    return entry


async def add_relay(
    hass: HomeAssistant,
    entry: ConfigEntry,
    code: str = "12 34",
    name: str = "Lounge",
    wait: float = 10,
    **options: Any,
) -> ConfigSubentry:
    """Add a relay, and wait for its first polls."""
    form = await start_subentry_flow(hass, entry, "relay")
    relay = {"house_code": code, "name": name, "options": options}
    created(await submit(hass, form, relay))
    await asyncio.sleep(wait)
    return subentry_named(entry, name)


async def set_options(hass: HomeAssistant, entry: ConfigEntry, **options: Any) -> None:
    """Go through the options form."""
    flows = hass.config_entries.options
    form = await flows.async_init(entry.entry_id)
    await flows.async_configure(form["flow_id"], options)
    await hass.async_block_till_done()


async def reload(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Reload an entry."""
    assert await hass.config_entries.async_reload(entry.entry_id)
    await hass.async_block_till_done()


async def disable_polling(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Switch polling off in the entry's system options."""
    hass.config_entries.async_update_entry(entry, pref_disable_polling=True)
    await reload(hass, entry)


async def act(hass: HomeAssistant, entity_id: str, action: str, **data: Any) -> None:
    """Call an action on an entity; one of its own domain, unless another is named."""
    domain, _, name = action.rpartition(".")
    await hass.services.async_call(
        domain or entity_id.partition(".")[0],
        name,
        {"entity_id": entity_id, **data},
        blocking=True,
    )


@contextmanager
def fails(
    key: str, kind: type[HomeAssistantError] = HomeAssistantError
) -> Iterator[Failure]:
    """Expect an action to fail with a translated error."""
    with pytest.raises(kind) as caught:
        yield caught
    assert caught.value.translation_key == key


def refused(key: str) -> AbstractContextManager[Failure]:
    """Expect an action to be turned down as the user's mistake."""
    return fails(key, ServiceValidationError)


def state(hass: HomeAssistant, entity_id: str, attribute: str | None = None) -> Any:
    """Return an entity's state, or one of its attributes."""
    found = hass.states.get(entity_id)
    assert found, f"{entity_id} is not among {hass.states.async_entity_ids()}"
    return found.attributes.get(attribute) if attribute else found.state


def states_of(hass: HomeAssistant, entry: ConfigEntry) -> dict[str, str]:
    """Return the states of an entry's enabled entities, by entity ID."""
    entities = er.async_entries_for_config_entry(er.async_get(hass), entry.entry_id)
    return {e.entity_id: state(hass, e.entity_id) for e in entities if not e.disabled}


def available_entities(hass: HomeAssistant, entry: ConfigEntry) -> set[str]:
    """Return the entities that are available, but for those that always are."""
    always = (
        "_alert",
        "_acknowledge",
        "_pit_status",
        "_plan_step",
        "_house_mode",
        "_away_until",
    )
    states = states_of(hass, entry)
    assert all(states[e] != "unavailable" for e in states if e.endswith(always))
    return {e for e in states if states[e] != "unavailable" and not e.endswith(always)}


def device_of(
    hass: HomeAssistant, entity_id: str
) -> dr.DeviceEntry | dr.ChildDeviceEntry | None:
    """Return the device that an entity belongs to."""
    entity = er.async_get(hass).async_get(entity_id)
    assert entity, f"{entity_id} is not registered"
    return dr.async_get(hass).async_get(entity.device_id) if entity.device_id else None


def store_key(entry: ConfigEntry) -> str:
    """Return the name of an entry's file in `.storage`."""
    return f"{DOMAIN}.{entry.entry_id}"


def repairs(hass: HomeAssistant) -> list[str]:
    """Return the translation keys of the repairs that we have raised."""
    issues = ir.async_get(hass).issues.values()
    return sorted(
        str(i.translation_key) for i in issues if i.domain == DOMAIN and i.active
    )


def log_lines(caplog: pytest.LogCaptureFixture) -> list[str]:
    """Return what we have logged, apart from debugging."""
    return [
        record.getMessage()
        for record in caplog.records
        if record.name.startswith("custom_components")
        and record.levelno >= logging.INFO
    ]


async def until(condition: Callable[[], object], within: float) -> float:
    """Wait for a condition, and return how many seconds it took."""
    loop = asyncio.get_running_loop()
    start = loop.time()
    while not condition():
        assert loop.time() - start < within, f"not within {within} s"
        await asyncio.sleep(min(1, within / 100))
    return loop.time() - start
