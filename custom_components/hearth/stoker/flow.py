"""Add a Stoker: find the interface that it has, and the unit that it counts in."""

import asyncio
from contextlib import closing, suppress
from dataclasses import replace
from typing import Any

import probatio
from homeassistant.config_entries import ConfigEntryState, ConfigFlowResult
from homeassistant.const import CONF_HOST, CONF_PORT, CONF_SCAN_INTERVAL, UnitOfTime
from homeassistant.data_entry_flow import AbortFlow
from homeassistant.helpers.aiohttp_client import async_get_clientsession
from homeassistant.helpers.selector import (
    SelectOptionDict,
    SelectSelector,
    SelectSelectorConfig,
    SelectSelectorMode,
    TextSelector,
)

from ..const import CONF_FAMILY
from ..core.flow import ALERT_OPTIONS, PORT, FamilyFlow, choice, show_form, whole_number
from ..core.markdown import plain
from ..core.parsing import parse_address
from ..protocols.errors import BadReplyError, DeviceError
from ..protocols.stoker import (
    DEFAULT_HTTP_PORT,
    DEFAULT_PORT,
    OldFirmwareError,
    Snapshot,
    StokerClient,
    StokerHttpClient,
    TextProtocolError,
    Unit,
    settle_unit,
)
from .const import (
    CONF_HTTP_ONLY,
    CONF_HTTP_PORT,
    CONF_MANUAL_MINUTES,
    CONF_UNIT,
    DEFAULT_MANUAL_MINUTES,
    DEFAULT_SCAN_INTERVAL_S,
)

_ADDRESS = probatio.Schema(
    {
        probatio.Required(CONF_HOST): TextSelector(),
        probatio.Required(CONF_PORT, default=DEFAULT_PORT): PORT,
        probatio.Required(CONF_HTTP_PORT, default=DEFAULT_HTTP_PORT): PORT,
    }
)
OPTIONS = ALERT_OPTIONS.extend(
    {
        probatio.Required(CONF_SCAN_INTERVAL, default=DEFAULT_SCAN_INTERVAL_S): (
            whole_number(1, 300, UnitOfTime.SECONDS)
        ),
        probatio.Required(CONF_MANUAL_MINUTES, default=DEFAULT_MANUAL_MINUTES): (
            whole_number(1, 120, UnitOfTime.MINUTES)
        ),
    }
)
_SECOND_TRY_S = 2
_LABELLED_PROBES = 3


class StokerFlow(FamilyFlow):
    """The Stoker's steps."""

    _stoker_numbers: list[tuple[str, float]]  # Each probe's name, and what it sent.

    async def async_step_stoker(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask where the Stoker is, and try both of its ports."""
        if user_input is None:
            return show_form(self, "stoker", _ADDRESS, self.data)
        try:
            self._take_stoker_address(user_input)
            self.refuse_duplicate(CONF_FAMILY, CONF_HOST, CONF_PORT)
            async with self.async_device_released():
                binary, http = await self._async_read_stoker()
        except DeviceError as err:
            return show_form(self, "stoker", _ADDRESS, user_input, err)
        self._refuse_known_stoker(binary, http)
        self.data |= {CONF_HTTP_ONLY: binary is None, CONF_UNIT: Unit.CELSIUS.value}
        if binary is None:
            return await self.async_step_stoker_http()
        if http and (unit := settle_unit(binary, http)):
            return await self.async_step_stoker_unit({CONF_UNIT: unit.value})
        self._stoker_numbers = [
            (probe.name, probe.temperature)
            for probe in binary.probes.values()
            if probe.temperature is not None
        ]
        return await self.async_step_stoker_unit()

    async def async_step_stoker_http(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Say that only the web interface answers, and what is lost by that."""
        if user_input is None:
            return show_form(self, "stoker_http", None, port=str(self.data[CONF_PORT]))
        self.refuse_duplicate(CONF_FAMILY, CONF_HOST, CONF_HTTP_PORT)
        return self.finish("Stoker")

    async def async_step_stoker_unit(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask which unit makes sense of the probes' readings."""
        if user_input is None:
            values = self.entry.data if self.entry else None
            numbers = self._stoker_numbers
            form, table = _unit_form(numbers), _both_ways(numbers)
            return show_form(self, "stoker_unit", form, values, readings=table)
        self.data |= user_input
        self.refuse_duplicate(CONF_FAMILY, CONF_HOST, CONF_PORT)
        return self.finish("Stoker")

    def _take_stoker_address(self, user_input: dict[str, Any]) -> None:
        host, port, scheme = parse_address(user_input[CONF_HOST])
        self.data = {CONF_FAMILY: "stoker", **user_input, CONF_HOST: host}
        if port:
            # A URL pasted from a browser has the web server's port.
            web = scheme.startswith("http") or port == user_input[CONF_HTTP_PORT]
            self.data[CONF_HTTP_PORT if web else CONF_PORT] = port

    async def _async_read_stoker(self) -> tuple[Snapshot | None, Snapshot | None]:
        """Return what each interface reports, of which at least one has answered."""
        host = self.data[CONF_HOST]
        session = async_get_clientsession(self.hass)
        web = StokerHttpClient(session, host, self.data[CONF_HTTP_PORT])
        # As Fahrenheit, so that no number is dropped that either unit could explain.
        client = StokerClient(host, self.data[CONF_PORT], Unit.FAHRENHEIT)
        try:
            with closing(client):
                binary = _as_sent(await _async_read(client))
        except DeviceError as binary_error:
            try:
                return None, await _async_read(web)
            except BadReplyError as err:
                if isinstance(binary_error, TextProtocolError):
                    raise OldFirmwareError from err
                raise
            except DeviceError:
                raise binary_error from None
        with suppress(DeviceError):
            return binary, await _async_read(web)
        return binary, None

    def _refuse_known_stoker(
        self, binary: Snapshot | None, http: Snapshot | None
    ) -> None:
        """Abort if an entry has these probes now, under another name for the host."""
        snapshot = binary or http
        ids = {*snapshot.probes, *snapshot.blowers} if snapshot else set()
        for entry in self.other_entries:
            # A binary port takes one client, so two that both answer are two Stokers.
            distinct = binary and entry.data.get(CONF_HTTP_ONLY) is False
            if entry.state is ConfigEntryState.LOADED and not distinct:
                parts = entry.runtime_data.data
                if any(parts[key].available for key in ids & parts.keys()):
                    raise AbortFlow("already_configured")


async def _async_read(client: StokerClient | StokerHttpClient) -> Snapshot:
    """Read twice if need be, so that one routine miss decides nothing."""
    with suppress(DeviceError):
        return await client.read()
    await asyncio.sleep(_SECOND_TRY_S)
    return await client.read()


def _as_sent(snapshot: Snapshot) -> Snapshot:
    """Turn readings that were taken for Fahrenheit back into the Stoker's numbers."""
    probes = {
        key: replace(probe, temperature=round(celsius * 1.8 + 32, 3))
        for key, probe in snapshot.probes.items()
        if (celsius := probe.temperature) is not None
    }
    return replace(snapshot, probes=snapshot.probes | probes)


def _shown(number: float, unit: Unit) -> str:
    """Return what a display could show, if the Stoker sends this number in a unit."""
    celsius = unit.to_celsius(number)
    return f"{celsius:z.0f} °C ({celsius * 1.8 + 32:z.0f} °F)"


def _unit_form(numbers: list[tuple[str, float]]) -> probatio.Schema:
    """Label each choice with its readings: a unit's name would mislead."""
    field = choice("unit", Unit)
    if labelled := numbers[:_LABELLED_PROBES]:
        options = [
            SelectOptionDict(
                value=unit.value,
                label=", ".join(f"{name} {_shown(n, unit)}" for name, n in labelled),
            )
            for unit in Unit
        ]
        field = SelectSelector(
            SelectSelectorConfig(options=options, mode=SelectSelectorMode.LIST)
        )
    return probatio.Schema(
        {probatio.Required(CONF_UNIT, default=Unit.CELSIUS.value): field}
    )


def _both_ways(numbers: list[tuple[str, float]]) -> str:
    """Return the rows of a table: each probe's reading under either choice."""
    rows = [
        "| ".join(["", plain(name), *(_shown(number, unit) for unit in Unit), ""])
        for name, number in numbers
    ]
    return "\n".join(rows) or "| - | - | - |"
