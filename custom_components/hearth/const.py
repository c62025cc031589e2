"""Constants that the families share."""

import logging
from typing import Final

DOMAIN: Final = "hearth"
LOGGER: Final = logging.getLogger(__package__)

CONF_FAMILY: Final = "family"
