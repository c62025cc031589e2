"""The Stoker's keys in a config entry."""

from typing import Final

CONF_HTTP_PORT: Final = "http_port"
CONF_HTTP_ONLY: Final = "http_only"
CONF_UNIT: Final = "unit"
CONF_MANUAL_MINUTES: Final = "manual_minutes"

CONTROLLER: Final = "controller"  # The key of the part that is the Stoker itself.

DEFAULT_SCAN_INTERVAL_S: Final = 5
DEFAULT_MANUAL_MINUTES: Final = 10
