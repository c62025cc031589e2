"""Read what people type and paste."""

import ipaddress
import re
from contextlib import suppress
from typing import NamedTuple

from yarl import URL

from .errors import RefusedError

MAX_NAME = 64
MAX_ADDRESS = 1024
_HOST_NAME = re.compile(r"(?=.{1,253}$)([\w-]{1,63}\.)*(?!\d+$)[\w-]{1,63}", re.ASCII)
_INVISIBLE = re.compile(r"[\s\u200b-\u200f\u2060\ufeff]+")


class Address(NamedTuple):
    """A host, with the port and the scheme if they were typed with it."""

    host: str
    port: int | None = None
    scheme: str = ""


def squeeze(text: str) -> str:
    """Drop the spaces, line ends and invisible characters that come with pasting."""
    return _INVISIBLE.sub("", text)


def parse_address(text: str) -> Address:
    """Read a host name or an IP address, alone, with a port, or in a URL."""
    text = _INVISIBLE.sub(" ", text[:MAX_ADDRESS]).strip()
    if _is_ip_address(text):
        return Address(str(ipaddress.ip_address(text)))
    # yarl raises IndexError for some mixtures of brackets and at signs.
    with suppress(ValueError, IndexError):
        url = URL(text if "://" in text else f"//{text}")
        host = (url.raw_host or "").removesuffix(".")
        valid = _HOST_NAME.fullmatch(host) or _is_ip_address(host)
        if valid and url.user is url.password is None and url.explicit_port != 0:
            return Address(host, url.explicit_port, url.scheme)
    raise RefusedError("invalid_host")


def _is_ip_address(text: str) -> bool:
    try:
        ipaddress.ip_address(text)
    except ValueError:
        return False
    # ipaddress takes any text as the zone that follows a per cent sign.
    return bool(re.fullmatch(r"[\w.-]*", text.partition("%")[2], re.ASCII))


def parse_name(text: str) -> str:
    """Read the name of a strip or a room."""
    name = " ".join(text.split())
    if not 0 < len(name) <= MAX_NAME:
        raise RefusedError("invalid_title", maximum=MAX_NAME)
    return name
