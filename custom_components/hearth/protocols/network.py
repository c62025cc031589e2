"""Deadlines that turn the network's errors into this package's."""

import asyncio
import logging
import ssl
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from .errors import (
    CannotConnectError,
    CertificateError,
    ConnectionLostError,
    NoAnswerError,
    TlsError,
)

READ_SIZE = 4096
_LOGGER = logging.getLogger(__name__)


@asynccontextmanager
async def connecting(seconds: float) -> AsyncIterator[None]:
    """Limit the time that making a connection may take."""
    try:
        async with asyncio.timeout(seconds):
            yield
    except ssl.SSLCertVerificationError as err:
        raise CertificateError from err
    except ssl.SSLError as err:
        raise TlsError from err
    # A host name that IDNA cannot encode raises UnicodeError.
    except (OSError, UnicodeError) as err:
        _LOGGER.debug("Could not connect: %r", err)
        raise CannotConnectError from err


@asynccontextmanager
async def exchanging(seconds: float) -> AsyncIterator[None]:
    """Limit the time that a request and its answer may take."""
    try:
        async with asyncio.timeout(seconds):
            yield
    except TimeoutError as err:
        _LOGGER.debug("No answer in %s s", seconds)
        raise NoAnswerError from err
    except OSError as err:
        _LOGGER.debug("Connection lost: %r", err)
        raise ConnectionLostError from err


async def read_some(reader: asyncio.StreamReader) -> bytes:
    """Return the next bytes, at least one."""
    if not (data := await reader.read(READ_SIZE)):
        raise ConnectionLostError
    return data
