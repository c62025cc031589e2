"""Keep Home Assistant's HTTP client from starting mDNS on the real network."""

from contextlib import AbstractContextManager
from unittest.mock import patch

from aiohttp import ThreadedResolver


class Resolver(ThreadedResolver):
    """The system's resolver, with the method that Home Assistant closes it by."""

    async def real_close(self) -> None:
        """Close the resolver."""
        await self.close()


def without_mdns() -> AbstractContextManager[object]:
    """Return a context in which the system resolves host names."""
    target = "homeassistant.helpers.aiohttp_client._async_make_resolver"
    return patch(target, lambda _hass: Resolver())
