"""Read, compare and open the hub's serial port."""

import asyncio
import os
import re

import serialx
from serialx.common import UnknownUriScheme

from ..core.parsing import MAX_ADDRESS
from ..protocols.coheat import BAUD_RATE, PortInvalidError

_ADDRESS = r"(\[[^\]/]+\]|[^\s:/\\@]+)\s*:\s*([0-9]+)/?"
_BARE_ADDRESS = re.compile(_ADDRESS)
_GATEWAY = re.compile(rf"(?:socket|tcp|rfc2217)://{_ADDRESS}(?:\?.*)?")


def parse_port(text: str) -> str:
    """Return the path or the URL that was meant. `host:port` is a raw TCP gateway."""
    device = text.strip()
    if not 0 < len(device) <= MAX_ADDRESS or not device.isprintable():
        raise PortInvalidError
    if address := _BARE_ADDRESS.fullmatch(device):
        return f"socket://{address[1]}:{address[2]}"
    scheme, separator, rest = device.partition("://")
    if separator:
        return scheme.lower() + separator + rest.removesuffix("/")
    if "/" not in device and ("." in device or ":" in device):
        raise PortInvalidError  # A host, with no port number that can be read.
    return device


def is_among(device: str, others: list[str]) -> bool:
    """Compare ports by where they lead, which reads the disk."""
    return _destination(device) in map(_destination, others)


def _destination(device: str) -> str:
    """See through a USB port's several paths, and a gateway's several schemes."""
    if gateway := _GATEWAY.fullmatch(device):
        return f"{gateway[1].lower().removesuffix('.')}:{int(gateway[2])}"
    return os.path.realpath(device)


async def async_open(device: str) -> tuple[asyncio.StreamReader, asyncio.StreamWriter]:
    """Open a path or a URL.

    An ESPHome proxy that has yet to load raises ConfigEntryNotReady, which the client
    takes like any other failure to connect.
    """
    try:
        return await serialx.open_serial_connection(url=device, baudrate=BAUD_RATE)
    except UnknownUriScheme as err:
        raise ValueError from err
