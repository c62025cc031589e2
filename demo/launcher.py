"""Run `hass` on loopback alone, on a machine that may have no compiler.

This is a script for the demo environment's Python; nothing imports it.
"""

import os
import signal
import socket
import sys
import threading
from types import SimpleNamespace
from typing import Any, override

from aiohttp import ThreadedResolver
from aiohttp.abc import ResolveResult
from homeassistant import block_async_io
from homeassistant.__main__ import main
from homeassistant.helpers import aiohttp_client

# Voice assistants' audio filters. Every Home Assistant imports them, the demo never
# calls them, and they have to be compiled.
UNBUILT_PACKAGES: dict[str, Any] = {
    "pymicro-vad": SimpleNamespace(MicroVad=object),
    "pyspeex-noise": SimpleNamespace(AudioProcessor=object),
}


class LocalhostResolver(ThreadedResolver):
    """Replaces a resolver that listens for mDNS on every interface.

    It also keeps the frontend's brand icons and map tiles from being fetched.
    """

    @override
    async def resolve(
        self, host: str, port: int = 0, family: socket.AddressFamily = socket.AF_INET
    ) -> list[ResolveResult]:
        """Resolve localhost and no other name."""
        if host != "localhost":
            raise OSError(None, f"The demo does not look up {host}")
        return await super().resolve(host, port, family)

    async def real_close(self) -> None:
        """Close, under the name that Home Assistant calls."""
        await self.close()


def make_resolver(hass: object) -> Any:
    """Make the resolver that Home Assistant's HTTP clients share."""
    return LocalhostResolver()


def stop_with_parent() -> None:
    """Stop when the parent's end of standard input closes, however the parent died."""
    os.read(sys.stdin.fileno(), 1)
    os.kill(os.getpid(), signal.SIGTERM)


if __name__ == "__main__":
    if block_async_io._IN_TESTS:
        sys.exit("unittest was imported, so blocking calls would go unreported")
    threading.Thread(target=stop_with_parent, daemon=True).start()
    for package, stand_in in UNBUILT_PACKAGES.items():
        sys.modules[package.replace("-", "_")] = stand_in
    sys.argv += ["--skip-pip-packages", ",".join(UNBUILT_PACKAGES)]
    aiohttp_client._async_make_resolver = make_resolver
    sys.exit(main())
