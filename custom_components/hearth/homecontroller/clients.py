"""Turn a config entry's data into clients."""

from collections.abc import Mapping
from typing import Any

from homeassistant.const import (
    CONF_HOST,
    CONF_PASSWORD,
    CONF_PORT,
    CONF_TOKEN,
    CONF_USERNAME,
)
from homeassistant.core import HomeAssistant
from homeassistant.helpers.aiohttp_client import async_get_clientsession
from homeassistant.util.ssl import client_context

from ..protocols.homecontroller import (
    Dialect,
    Length,
    Login,
    Server,
    StripClient,
    Token,
    Transport,
)
from .const import (
    CONF_BYTE_ORDER,
    CONF_FINGERPRINT,
    CONF_LENGTH,
    CONF_PROTOCOL_VERSION,
    CONF_TRANSPORT,
)


def server_of(hass: HomeAssistant, data: Mapping[str, Any]) -> Server:
    """Return the server that an entry names."""
    transport = Transport(data[CONF_TRANSPORT])
    pinned = data.get(CONF_FINGERPRINT)
    return Server(
        data[CONF_HOST],
        data[CONF_PORT],
        transport,
        fingerprint=bytes.fromhex(pinned) if pinned else None,
        session=async_get_clientsession(hass)
        if transport is Transport.WEBSOCKET
        else None,
        trust=client_context(),
    )


def dialect_of(data: Mapping[str, Any]) -> Dialect:
    """Return the dialect that an entry names."""
    length = Length(data.get(CONF_LENGTH, Length.PACKET))
    return Dialect(length, data[CONF_BYTE_ORDER], data[CONF_PROTOCOL_VERSION])


class Clients:
    """Makes the clients of one server's strips, which share a token."""

    def __init__(self, hass: HomeAssistant, data: Mapping[str, Any]) -> None:
        self._server = server_of(hass, data)
        self._dialect = dialect_of(data)
        self._account = (
            Token(data[CONF_TOKEN])
            if CONF_TOKEN in data
            else Login(self._server, data[CONF_USERNAME], data[CONF_PASSWORD])
        )

    def for_strip(self, device_id: str) -> StripClient:
        """Return a client that is not yet connected."""
        return StripClient(self._server, self._dialect, self._account, device_id)

    async def async_test(self, device_id: str) -> None:
        """Read a strip once, raising whatever goes wrong."""
        client = self.for_strip(device_id)
        try:
            await client.read()
        finally:
            await client.close()
