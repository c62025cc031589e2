"""Join the simulators to the weather, to the boiler and to the visitor's switches."""

import math
from collections.abc import Callable
from datetime import timedelta
from functools import partial

from homeassistant.const import STATE_ON
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.event import (
    async_track_state_change_event,
    async_track_time_interval,
)
from homeassistant.util import dt as dt_util

from demo.const import BOILER, HUB_UNPLUGGED, PROBE_OUT, RELAY_BUTTON, WINDOW_OPEN
from simulators.faults import Fault
from simulators.scene import Scene

MEAN_OUTSIDE_C, SWING_C, WARMEST_HOUR = 7, 3, 15
WEATHER_INTERVAL = timedelta(minutes=15)
HOLD_S = 3  # A relay looks at its button every 2 s.


def connect(hass: HomeAssistant, scene: Scene) -> None:
    """Have the simulators follow the helpers and the time of day."""
    stoker, _, hub = scene
    bedroom, living_room = hub.relays.values()

    def unplug_hub(unplugged: bool) -> None:
        if unplugged:
            hub.faults.hold(Fault.REFUSED)
        else:
            hub.faults.clear()

    @callback
    def hold_button(_event: object) -> None:
        living_room.press(seconds=HOLD_S)

    @callback
    def set_weather(_now: object = None) -> None:
        now = dt_util.now()
        angle = math.tau * (now.hour + now.minute / 60 - WARMEST_HOUR) / 24
        for relay in hub.relays.values():
            relay.room.outside = MEAN_OUTSIDE_C + SWING_C * math.cos(angle)

    _follow(hass, BOILER, partial(setattr, hub, "boiler_on"))
    _follow(hass, PROBE_OUT, partial(setattr, stoker.pit, "fallen_out"))
    _follow(hass, WINDOW_OPEN, partial(setattr, bedroom.room, "window_open"))
    _follow(hass, HUB_UNPLUGGED, unplug_hub)
    async_track_state_change_event(hass, RELAY_BUTTON, hold_button)
    set_weather()
    async_track_time_interval(
        hass, set_weather, WEATHER_INTERVAL, cancel_on_shutdown=True
    )


def _follow(hass: HomeAssistant, toggle: str, apply: Callable[[bool], None]) -> None:
    @callback
    def changed(_event: object = None) -> None:
        apply(hass.states.is_state(toggle, STATE_ON))

    changed()
    async_track_state_change_event(hass, toggle, changed)
