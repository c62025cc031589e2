"""HomeController's keys in a config entry."""

from typing import Final

CONF_TRANSPORT: Final = "transport"
CONF_FINGERPRINT: Final = "fingerprint"
CONF_LENGTH: Final = "length"
CONF_BYTE_ORDER: Final = "byte_order"
CONF_PROTOCOL_VERSION: Final = "protocol_version"

SUBENTRY_STRIP: Final = "strip"
MAX_STRIPS: Final = 64  # Home Assistant's HTTP session allows 100 connections a host.
POLL_S: Final = 5
