"""Run `hass` on loopback alone, on a machine that may have no compiler.

This is a script for the demo environment's Python; nothing imports it.
"""

import os
import signal
import socket
import sys
import threading
from typing import override
from unittest.mock import MagicMock, patch

from aiohttp import ThreadedResolver
from aiohttp.abc import ResolveResult
from homeassistant.__main__ import main

# Voice assistants' audio filters. Every Home Assistant imports them, the demo never
# calls them, and they have to be compiled.
UNBUILT_PACKAGES = ("pymicro-vad", "pyspeex-noise")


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


def stop_with_parent() -> None:
    """Stop when the parent's end of standard input closes, however the parent died."""
    os.read(sys.stdin.fileno(), 1)
    os.kill(os.getpid(), signal.SIGTERM)


if __name__ == "__main__":
    threading.Thread(target=stop_with_parent, daemon=True).start()
    for package in UNBUILT_PACKAGES:
        sys.modules[package.replace("-", "_")] = MagicMock()
    sys.argv += ["--skip-pip-packages", ",".join(UNBUILT_PACKAGES)]
    with patch(
        "homeassistant.helpers.aiohttp_client._async_make_resolver",
        lambda _hass: LocalhostResolver(),
    ):
        sys.exit(main())
