"""Constants that the families share."""

import logging
from typing import Final

DOMAIN: Final = "hearth"
PACKAGE: Final = __package__
LOGGER: Final = logging.getLogger(PACKAGE)

CONF_FAMILY: Final = "family"
CONF_NOTIFY: Final = "notify"
