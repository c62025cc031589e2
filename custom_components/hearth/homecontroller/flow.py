"""Add a HomeController server: its address, its certificate, then the credentials."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import probatio
from homeassistant.config_entries import ConfigFlowResult, ConfigSubentryData
from homeassistant.const import (
    CONF_DEVICE_ID,
    CONF_HOST,
    CONF_PASSWORD,
    CONF_PORT,
    CONF_TOKEN,
    CONF_USERNAME,
)
from homeassistant.data_entry_flow import SectionConfig, section
from homeassistant.helpers.aiohttp_client import async_get_clientsession
from homeassistant.helpers.selector import (
    TextSelector,
    TextSelectorConfig,
    TextSelectorType,
)

from ..const import CONF_FAMILY
from ..core.errors import RefusedError
from ..core.flow import PORT, FamilyFlow, choice, show_form, whole_number
from ..core.parsing import parse_address, squeeze
from ..protocols.errors import CertificateError, DeviceError, InvalidValueError
from ..protocols.homecontroller import (
    DEFAULT_PORT,
    BadDeviceIdError,
    Dialect,
    StripOfflineError,
    Transport,
    find_dialect,
    find_other_transport,
)
from .clients import Clients, dialect_of, server_of
from .const import (
    CONF_BYTE_ORDER,
    CONF_FINGERPRINT,
    CONF_LENGTH,
    CONF_PROTOCOL_VERSION,
    CONF_TRANSPORT,
    SUBENTRY_STRIP,
)
from .duplicates import async_added_elsewhere
from .strip_flow import STRIP, read_strip

_DIALECT = "dialect"
_USUAL = {
    CONF_BYTE_ORDER: Dialect().byte_order,
    CONF_PROTOCOL_VERSION: Dialect().version,
}
_SERVER = probatio.Schema(
    {
        probatio.Required(CONF_HOST): TextSelector(),
        probatio.Required(CONF_PORT, default=DEFAULT_PORT): PORT,
        probatio.Required(CONF_TRANSPORT, default=Transport.WEBSOCKET.value): (
            choice("transport", Transport)
        ),
        probatio.Optional(_DIALECT): section(
            probatio.Schema(
                {
                    probatio.Required(
                        CONF_BYTE_ORDER, default=_USUAL[CONF_BYTE_ORDER]
                    ): (choice("byte_order", ("big", "little"))),
                    probatio.Required(
                        CONF_PROTOCOL_VERSION, default=_USUAL[CONF_PROTOCOL_VERSION]
                    ): whole_number(0, 65535),
                }
            ),
            SectionConfig(collapsed=True),
        ),
    }
)
_SECRET = TextSelector(TextSelectorConfig(type=TextSelectorType.PASSWORD))
_TOKEN = probatio.Schema({probatio.Optional(CONF_TOKEN): _SECRET})
_TOKEN_OR_LOGIN = _TOKEN.extend(
    {
        probatio.Optional(CONF_USERNAME): TextSelector(),
        probatio.Optional(CONF_PASSWORD): _SECRET,
    }
)
_CREDENTIALS = (CONF_TOKEN, CONF_USERNAME, CONF_PASSWORD)
_SECURE_SCHEMES = ("https", "wss", "tls", "ssl")
_MAX_CREDENTIAL = 256


def show_fingerprint(fingerprint: bytes) -> str:
    """Write a fingerprint in two lines, which fit a telephone's screen."""
    shown = fingerprint.hex(":").upper()
    return f"{shown[:48]}\n{shown[48:]}"


class HomeControllerFlow(FamilyFlow):
    """HomeController's steps."""

    async def async_step_homecontroller(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask where the server is, and find out how it counts lengths."""
        if user_input is None:
            return self._show_server_form()
        try:
            self._take_server_address(user_input)
            self.refuse_duplicate(CONF_FAMILY, CONF_HOST, CONF_PORT)
            with suppress(CertificateError):
                return await self._async_probe_server()
            fingerprint = await server_of(self.hass, self.data).fetch_fingerprint()
        except DeviceError as err:
            error = await self._async_diagnose(err)
            return show_form(self, "homecontroller", _SERVER, user_input, error)
        self.data[CONF_FINGERPRINT] = fingerprint.hex()
        if self.entry and self.entry.data.get(CONF_FINGERPRINT) == fingerprint.hex():
            return await self.async_step_homecontroller_certificate({})
        return await self.async_step_homecontroller_certificate()

    async def async_step_homecontroller_certificate(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Show a certificate that no authority vouches for, and pin it."""
        if user_input is None:
            fingerprint = show_fingerprint(bytes.fromhex(self.data[CONF_FINGERPRINT]))
            return show_form(
                self, "homecontroller_certificate", None, fingerprint=fingerprint
            )
        try:
            return await self._async_probe_server()
        except DeviceError as err:
            return self._show_server_form(await self._async_diagnose(err))

    async def async_step_homecontroller_login(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask for the credentials and the first strip, since nothing lists strips."""
        schema = self._credentials_schema.extend(STRIP.schema)
        if user_input is None:
            return show_form(self, "homecontroller_login", schema)
        try:
            data = self._with_credentials(user_input)
            name, strip = read_strip(user_input)
            await Clients(self.hass, data).async_test(strip[CONF_DEVICE_ID])
        except DeviceError as err:
            return show_form(self, "homecontroller_login", schema, user_input, err)
        self.data = data
        if await async_added_elsewhere(self.hass, data, [strip[CONF_DEVICE_ID]]):
            return self.async_abort(reason="already_configured")
        self.refuse_duplicate(CONF_FAMILY, CONF_HOST, CONF_PORT)
        first = ConfigSubentryData(
            subentry_type=SUBENTRY_STRIP, title=name, data=strip, unique_id=None
        )
        return self.finish("HomeController", [first])

    async def async_step_homecontroller_credentials(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask again for the credentials of a server that is already set up."""
        step, schema = "homecontroller_credentials", self._credentials_schema
        if user_input is None:
            return show_form(self, step, schema)
        strips = self.entry.subentries.values() if self.entry else ()
        device_ids = [strip.data[CONF_DEVICE_ID] for strip in strips]
        try:
            data = self._with_credentials(user_input)
            # Trouble with the strip means that the server has accepted the token.
            with suppress(BadDeviceIdError, StripOfflineError):
                await Clients(self.hass, data).async_test(
                    next(iter(device_ids), "0" * 32)
                )
        except DeviceError as err:
            return show_form(self, step, schema, user_input, err)
        moved = self.entry and any(
            data[key] != self.entry.data[key] for key in (CONF_HOST, CONF_PORT)
        )
        if moved and await async_added_elsewhere(
            self.hass, data, device_ids, self.entry
        ):
            return self.async_abort(reason="already_configured")
        self.data = data
        return self.finish("HomeController")

    def _show_server_form(self, error: DeviceError | None = None) -> ConfigFlowResult:
        values = self.data | {_DIALECT: _USUAL | self.data}
        return show_form(self, "homecontroller", _SERVER, values, error)

    def _take_server_address(self, user_input: dict[str, Any]) -> None:
        host, port, scheme = parse_address(user_input[CONF_HOST])
        transport = user_input[CONF_TRANSPORT]
        if scheme in _SECURE_SCHEMES and transport == Transport.TCP:
            raise RefusedError("secure_url_plain_transport")
        self.data = {
            CONF_FAMILY: "homecontroller",
            CONF_HOST: host,
            CONF_PORT: port or user_input[CONF_PORT],
            CONF_TRANSPORT: transport,
            **_USUAL,
            **user_input.get(_DIALECT, {}),
        }

    async def _async_probe_server(self) -> ConfigFlowResult:
        server = server_of(self.hass, self.data)
        dialect = await find_dialect(server, dialect_of(self.data))
        self.data[CONF_LENGTH] = dialect.length.value
        if self.entry:
            return await self.async_step_homecontroller_credentials()
        return await self.async_step_homecontroller_login()

    async def _async_diagnose(self, error: DeviceError) -> DeviceError:
        """Name the server's transport, if the error comes of choosing another."""
        if isinstance(error, InvalidValueError):
            return error
        server = server_of(self.hass, self.data)
        server = replace(server, session=async_get_clientsession(self.hass))
        match await find_other_transport(server, dialect_of(self.data), error):
            case Transport.TCP:
                return RefusedError("server_speaks_tcp")
            case Transport.TLS:
                return RefusedError("server_speaks_tls")
            case Transport.WEBSOCKET:
                return RefusedError("server_speaks_websocket")
        return error

    @property
    def _credentials_schema(self) -> probatio.Schema:
        websocket = self.data[CONF_TRANSPORT] == Transport.WEBSOCKET
        return _TOKEN_OR_LOGIN if websocket else _TOKEN

    def _with_credentials(self, user_input: dict[str, Any]) -> dict[str, Any]:
        """Return the data with the credentials typed or, if none were, the old ones."""
        typed = any(user_input.get(key) for key in _CREDENTIALS)
        source = self.entry.data if self.entry and not typed else user_input
        data = {key: self.data[key] for key in self.data if key not in _CREDENTIALS}
        token = squeeze(source.get(CONF_TOKEN, ""))
        username = source.get(CONF_USERNAME, "").strip()
        password = source.get(CONF_PASSWORD, "")
        can_log_in = self.data[CONF_TRANSPORT] == Transport.WEBSOCKET
        if max(len(username), len(password)) > _MAX_CREDENTIAL:
            raise RefusedError("credentials_too_long", maximum=_MAX_CREDENTIAL)
        # A login outlives a restart of the server, so it wins over a token.
        if can_log_in and username and password:
            return data | {CONF_USERNAME: username, CONF_PASSWORD: password}
        if not token:
            raise RefusedError("credentials_missing")
        return data | {CONF_TOKEN: token}
