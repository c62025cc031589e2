"""An integration that runs the simulators inside the demo's Home Assistant.

That gives them its clock. Hearth reaches them over loopback, as it would real devices.
"""

import logging
from typing import Any

from homeassistant.components import notify
from homeassistant.const import EVENT_HOMEASSISTANT_FINAL_WRITE
from homeassistant.core import Event, HomeAssistant, SupportsResponse
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.start import async_at_started
from homeassistant.helpers.storage import Store
from homeassistant.helpers.typing import ConfigType

from demo import state
from demo.const import HOUSE

from . import history, wiring
from .phone import Phone

CONFIG_SCHEMA = cv.empty_config_schema(HOUSE)

_LOGGER = logging.getLogger(__name__)


async def async_setup(hass: HomeAssistant, config: ConfigType) -> bool:
    """Live through the history the first time; after a restart, carry on."""
    store = Store[dict[str, Any]](hass, 1, HOUSE, atomic_writes=True)
    saved = await store.async_load()
    scene = state.restore(saved) if saved else history.first_scene()
    for simulator in scene:
        await simulator.start()
    await hass.data[notify.DATA_COMPONENT].async_add_entities([Phone()])
    wiring.connect(hass, scene)

    async def look(_call: object) -> dict[str, Any]:
        return state.dump(scene)

    async def stop(_event: Event) -> None:
        await store.async_save(state.dump(scene))
        for simulator in scene:
            await simulator.stop()

    async def replay(_hass: HomeAssistant) -> None:
        try:
            await history.live(hass, scene)
        except Exception:
            _LOGGER.exception("The history could not be made")
            hass.async_create_task(hass.async_stop(1))
        else:
            await store.async_save(state.dump(scene))

    hass.services.async_register(
        HOUSE, "look", look, supports_response=SupportsResponse.ONLY
    )
    # Hearth has said goodbye to its devices by then.
    hass.bus.async_listen_once(EVENT_HOMEASSISTANT_FINAL_WRITE, stop)
    if not saved:
        async_at_started(hass, replay)
    return True
