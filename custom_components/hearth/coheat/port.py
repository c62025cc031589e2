"""Open the hub's serial port."""

import asyncio
import termios

import serialx
from homeassistant.exceptions import ConfigEntryNotReady
from serialx.common import UnknownUriScheme

from ..protocols.coheat import BAUD_RATE


async def async_open(device: str) -> tuple[asyncio.StreamReader, asyncio.StreamWriter]:
    """Open a path or a URL, failing only with OSError or ValueError."""
    try:
        return await serialx.open_serial_connection(url=device, baudrate=BAUD_RATE)
    except ConfigEntryNotReady as err:  # An ESPHome proxy that has not loaded yet.
        raise ConnectionError from err
    except UnknownUriScheme as err:
        raise ValueError from err
    except serialx.SerialException as err:
        raise ConnectionError from err
    except termios.error as err:  # A file that is no serial port.
        raise OSError(*err.args) from err
