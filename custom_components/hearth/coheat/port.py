"""Open the hub's serial port."""

import asyncio

import serialx
from serialx.common import UnknownUriScheme

from ..protocols.coheat import BAUD_RATE


async def async_open(device: str) -> tuple[asyncio.StreamReader, asyncio.StreamWriter]:
    """Open a path or a URL.

    An ESPHome proxy that has yet to load raises ConfigEntryNotReady, which the client
    takes like any other failure to connect.
    """
    try:
        return await serialx.open_serial_connection(url=device, baudrate=BAUD_RATE)
    except UnknownUriScheme as err:
        raise ValueError from err
