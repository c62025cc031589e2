"""Keep Home Assistant's HTTP client from starting mDNS on the real network."""

from unittest.mock import patch

from aiohttp import ThreadedResolver


class Resolver(ThreadedResolver):
    async def real_close(self):
        await self.close()


def without_mdns():
    """Return a context in which the system resolves host names."""
    target = "homeassistant.helpers.aiohttp_client._async_make_resolver"
    return patch(target, lambda _hass: Resolver())
