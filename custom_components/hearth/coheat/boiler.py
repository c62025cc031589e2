"""Keep the boiler's switch as it should be."""

import asyncio
import math
from collections.abc import Callable, Mapping
from typing import Any

from homeassistant.const import (
    ATTR_ENTITY_ID,
    SERVICE_TURN_OFF,
    SERVICE_TURN_ON,
    STATE_OFF,
    STATE_ON,
    STATE_UNAVAILABLE,
)
from homeassistant.core import (
    CALLBACK_TYPE,
    Event,
    EventStateChangedData,
    HassJob,
    callback,
    split_entity_id,
    valid_entity_id,
)
from homeassistant.helpers.event import async_track_state_change_event

from ..const import DOMAIN, LOGGER
from ..control.heating.boiler import ENOUGH, BoilerControl
from ..control.heating.valve import Valve
from ..core.part import EntryContext
from ..core.repairs import Repairs
from ..core.storage import SETTING_DELAY_S
from .const import CONF_BOILER

_RETRY_S = 25
_COMMAND_S = 10
_LAST_TRIES = 3
_LAST_TRY_S = 2


class Boiler:
    """The hub's boiler. Without the option, there is taken to be heat at all times.

    `on_heat` is called when the switch changes, and `on_update` after any change.
    """

    def __init__(
        self,
        context: EntryContext,
        hub_key: str,
        repairs: Repairs,
        on_heat: Callable[[], None],
        on_update: Callable[[], None],
    ) -> None:
        self.entity_id: str | None = context.entry.options.get(CONF_BOILER)
        self.hub_lost_at: float | None = None
        self._context = context
        self._hub_key = hub_key
        self._repairs = repairs
        self._on_heat = on_heat
        self._on_update = on_update
        self._control = BoilerControl()
        self._valves: dict[Valve, Callable[[bool], None]] = {}
        self._only: Valve | None = None  # The one valve that a run rests on.
        self._left_on: str | None = None  # An earlier choice, not yet seen off.
        self._commanded: dict[str, tuple[bool, float]] = {}
        self._running = False
        self._unfollow: list[CALLBACK_TYPE] = []

    @property
    def on(self) -> bool:
        """Whether the boiler should be firing."""
        return self._control.on

    @property
    def gives_heat(self) -> bool:
        """Whether an open valve can be expected to warm its room."""
        return self.entity_id is None or self._read(self.entity_id) is True

    def add(self, valve: Valve, on_change: Callable[[bool], None]) -> None:
        """Count a valve, whose relay is told when it has to be polled differently."""
        self._valves[valve] = on_change

    def remove(self, valve: Valve) -> None:
        """Stop counting a valve."""
        del self._valves[valve]
        self.update()

    def hangs_on(self, valve: Valve) -> bool:
        """Return whether news of a valve may start or stop the boiler."""
        awaited = self._running and valve.syncing and valve.wanted > 0
        return awaited or valve is self._only

    def start(self) -> None:
        """Take charge of the switch, unless an earlier hub has it."""
        hass, entry = self._context.hass, self._context.entry
        owners = [
            other
            for other in hass.config_entries.async_entries(DOMAIN, False, False)
            if other.options.get(CONF_BOILER) == self.entity_id
        ]
        if self.entity_id and owners[0] is not entry:
            self._repairs.report("boiler_shared", name=entry.title)
        elif self.entity_id:
            self._running = True
            self._unfollow = [
                async_track_state_change_event(hass, self.entity_id, self._switched),
                # These run while the switch's own integration still works.
                hass.async_add_shutdown_job(HassJob(self._async_switch_off)),
            ]
        if not self._running:
            self._context.alerts.end(self._hub_key, "boiler_not_following")
        self.update()

    def update(self) -> None:
        """Compare what should be with what is, and put it right."""
        if self._left_on and self._put_right(self._left_on, on=False):
            self._left_on = None
        if not self._running or self.entity_id is None:
            return
        now, control = self._context.now(), self._control
        saved, floors = control.save(), [valve.floor for valve in self._valves]
        control.update(now, self._valves, self._read(self.entity_id), self.hub_lost_at)
        self._put_right(self.entity_id, on=control.on)
        flowing = [v for v in self._valves if control.on and v.opening(now)]
        total = sum(valve.opening(now) for valve in flowing)
        vital = [valve for valve in flowing if total - valve.opening(now) < ENOUGH]
        was_only, self._only = self._only, vital[0] if len(vital) == 1 else None
        for (valve, on_change), floor in zip(self._valves.items(), floors, strict=True):
            if valve.floor != floor or (valve is self._only) != (valve is was_only):
                on_change(valve.floor != floor)
        if control.following:
            self._context.alerts.end(self._hub_key, "boiler_not_following")
        elif control.following is False:
            self._context.alerts.begin(
                self._hub_key, "boiler_not_following", name=self.entity_id
            )
        if control.save() != saved:
            self._context.storage.save_within(SETTING_DELAY_S)
            self._on_update()

    @callback
    def _switched(self, event: Event[EventStateChangedData]) -> None:
        old, new = event.data["old_state"], event.data["new_state"]
        if (old and old.state) != (new and new.state):
            self.update()
            self._on_heat()

    def _read(self, entity_id: str) -> bool | None:
        state = self._context.hass.states.get(entity_id)
        return {STATE_ON: True, STATE_OFF: False}.get(state.state) if state else None

    def _put_right(self, entity_id: str, *, on: bool) -> bool:
        """Return whether a switch is right. If not, tell it so now and then."""
        if self._read(entity_id) == on:
            return True
        now = self._context.now()
        last, last_at = self._commanded.get(entity_id, (on, -math.inf))
        if self._reachable(entity_id) and (last != on or now - last_at >= _RETRY_S):
            self._commanded[entity_id] = on, now
            self._context.entry.async_create_background_task(
                self._context.hass,
                self._async_command(entity_id, _COMMAND_S, on=on),
                DOMAIN,
                eager_start=False,
            )
        return False

    def _reachable(self, entity_id: str) -> bool:
        state = self._context.hass.states.get(entity_id)
        return state is not None and state.state != STATE_UNAVAILABLE

    async def _async_command(self, entity_id: str, wait_s: float, *, on: bool) -> None:
        if on and not self.on:
            return  # It was overtaken.
        try:
            async with asyncio.timeout(wait_s):
                await self._context.hass.services.async_call(
                    split_entity_id(entity_id)[0],
                    SERVICE_TURN_ON if on else SERVICE_TURN_OFF,
                    {ATTR_ENTITY_ID: entity_id},
                    blocking=True,
                )
        except Exception as err:  # noqa: BLE001 - Another integration's, so any at all.
            LOGGER.debug("Could not switch %s: %s", entity_id, type(err).__name__)

    async def async_stop(self) -> None:
        """Switch the boiler off, since nothing will be watching the valves."""
        while self._unfollow:
            self._unfollow.pop()()
        await self._async_switch_off()

    async def _async_switch_off(self) -> None:
        if not self._running or (entity_id := self.entity_id) is None:
            return
        self._running, asked = False, self.on
        self._control.stop(self._context.now())
        self._on_update()
        for _ in range(_LAST_TRIES):
            # A command to switch on may still be on its way.
            if self._reachable(entity_id) and (
                asked or self._read(entity_id) is not False
            ):
                await self._async_command(entity_id, _LAST_TRY_S, on=False)
            if self._read(entity_id) is False:
                self._control.update(self._context.now(), (), switch=False)
                return
            if not self._reachable(entity_id):
                return
            await asyncio.sleep(_LAST_TRY_S)

    def dump(self) -> dict[str, Any]:
        """Return what must outlive a restart."""
        return self._control.save() | {"entity": self.entity_id, "left": self._left_on}

    def restore(self, record: Mapping[str, Any]) -> None:
        """Take back a dump. A switch that was given up while on must still go off."""
        left = record["entity"] if record["on"] else record["left"]
        if left and left != self.entity_id and valid_entity_id(left):
            self._left_on = left
        if self.entity_id:
            same = record["entity"] == self.entity_id
            state = record if same else {**record, "stuck": []}
            self._control.restore(state, self._context.now())
