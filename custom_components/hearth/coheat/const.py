"""COHEAT's keys in a config entry."""

from typing import Final

SUBENTRY_RELAY: Final = "relay"
HUB_KEY: Final = "hub"  # The hub's part, and its record in the store.

CONF_BOILER: Final = "boiler"

CONF_HOUSE_CODE: Final = "house_code"
CONF_OPTIONS: Final = "options"
CONF_TEMPERATURE_ENTITY: Final = "temperature_entity"
CONF_WINDOW_ENTITY: Final = "window_entity"
CONF_WINDOW_CONTACT: Final = "window_contact"
CONF_WINDOW_DETECTION: Final = "window_detection"
CONF_BUTTON_BOOST: Final = "button_boost"
CONF_WINDOW_DELAY: Final = "window_delay"
CONF_SCHEDULE: Final = "schedule"
CONF_OPTIMUM_START: Final = "optimum_start"
CONF_FOLLOWS: Final = "follows"  # Stored as the ID of the other relay's subentry.

# How long another integration's entity is waited for at start-up.
START_UP_S: Final = 5 * 60

DEFAULT_OPTIONS: Final = {
    CONF_WINDOW_CONTACT: False,  # A contact that is not wired reads as open.
    CONF_WINDOW_DETECTION: False,
    CONF_BUTTON_BOOST: True,
    CONF_WINDOW_DELAY: 30,
    CONF_OPTIMUM_START: True,
}
