"""Read what people type, and keep text from anywhere from being taken as markup."""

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
    with suppress(ValueError):
        return Address(str(ipaddress.ip_address(text)))
    with suppress(ValueError):
        url = URL(text if "://" in text else f"//{text}")
        host = (url.raw_host or "").removesuffix(".")
        if url.user is None and url.password is None and url.explicit_port != 0:
            if not _HOST_NAME.fullmatch(host):
                host = str(ipaddress.ip_address(host))
            return Address(host, url.explicit_port, url.scheme)
    raise RefusedError("invalid_host")


def parse_name(text: str) -> str:
    """Read the name of a strip or a room."""
    name = " ".join(text.split())
    if not 0 < len(name) <= MAX_NAME:
        raise RefusedError("invalid_title", maximum=MAX_NAME)
    return name


def plain(text: object) -> str:
    """Escape text for the Markdown of a dialog or a repair."""
    return re.sub(r"([\\`*_\[\]()<>#!|~&:@])", r"\\\1", str(text))
