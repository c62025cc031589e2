"""One HTTP request, with limits on its time and size."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import aiohttp
from yarl import URL

from .errors import (
    BadReplyError,
    CannotConnectError,
    CertificateError,
    ConnectionLostError,
    TlsError,
)
from .network import exchanging

MAX_BODY = 64 * 1024


@contextmanager
def aiohttp_errors() -> Iterator[None]:
    """Turn aiohttp's errors into this package's."""
    try:
        yield
    except (
        aiohttp.ClientConnectorCertificateError,
        aiohttp.ServerFingerprintMismatch,
    ) as err:
        raise CertificateError from err
    except aiohttp.ClientSSLError as err:
        raise TlsError from err
    except (aiohttp.ClientConnectorError, aiohttp.InvalidURL, UnicodeError) as err:
        raise CannotConnectError from err
    except aiohttp.ClientConnectionError as err:
        raise ConnectionLostError from err
    except aiohttp.ClientError as err:
        raise BadReplyError from err


async def request(
    session: aiohttp.ClientSession, method: str, url: URL, seconds: float, **kwargs: Any
) -> tuple[int, bytes]:
    """Return the status and body of a request, which is never redirected."""
    async with exchanging(seconds):
        with aiohttp_errors():
            async with session.request(
                method,
                url,
                # These small servers handle keep-alive badly.
                headers={"Connection": "close"},
                allow_redirects=False,
                **kwargs,
            ) as response:
                body = bytearray()
                async for chunk in response.content.iter_any():
                    body += chunk
                    if len(body) > MAX_BODY:
                        raise BadReplyError
                return response.status, bytes(body)
