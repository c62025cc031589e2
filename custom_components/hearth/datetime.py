"""The datetime platform."""

from functools import partial

from homeassistant.const import Platform

from .core.platforms import async_setup_table

PARALLEL_UPDATES = 0  # Each coordinator orders its own requests.

async_setup_entry = partial(async_setup_table, Platform.DATETIME)
