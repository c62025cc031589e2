"""Leave the valve of a relay that is removed partly open, and say where it was left."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from homeassistant.components import persistent_notification
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_DEVICE
from homeassistant.core import HomeAssistant
from homeassistant.helpers import translation

from ..const import DOMAIN
from ..control.heating.room import SAFE_VALVE
from ..core.markdown import plain
from ..core.storage import MALFORMED, Records
from ..protocols.coheat import Airtime, Driver, HouseCode, Poll, Reply, Sent
from ..protocols.coheat.codec import Event
from ..protocols.errors import DeviceError, in_range
from .const import CONF_HOUSE_CODE, HUB_KEY
from .port import async_open
from .timers import wall_clock

_BOOT_AND_RETRIES_S = 45
_EACH_RELAY_S = 3


class LastPoll:
    """Stands in for a removed relay, until it has taken the safe position."""

    interval_s = 0.0

    def __init__(
        self, driver: Driver, code: HouseCode, on_taken: Callable[[], None]
    ) -> None:
        self._driver = driver
        self._code = code
        self._on_taken = on_taken

    def start(self) -> None:
        """Poll at once. A relay that is added with the same code takes over."""
        self._driver.add(self._code, self)
        self._driver.request(self._code, urgent=True)

    def make_poll(self) -> Poll:
        """Ask for the safe position."""
        return Poll(self._code, SAFE_VALVE)

    def on_reply(self, reply: Reply, answers: Sent | None) -> None:
        """End once the poll is answered."""
        if answers:
            self._driver.remove(self._code)
            self._on_taken()

    def on_miss(self, *, lost: bool) -> None:
        """Give up a relay that is lost."""
        if lost:
            self._driver.remove(self._code)

    def on_sent(self, sent: Sent) -> None:
        """Do nothing, as only a reply counts."""

    def on_alert(self) -> None:
        """Do nothing, as there is no room to boost."""


def tell_valve_left(
    hass: HomeAssistant, entry: ConfigEntry, code: HouseCode, name: str, percent: int
) -> None:
    """Say where a removed relay's valve stays."""
    _notify(hass, entry, str(code), "valve_left", name=name, percent=str(percent))


def withdraw_valve_left(
    hass: HomeAssistant, entry: ConfigEntry, code: HouseCode
) -> None:
    """Take that back, for a relay that has been added again."""
    persistent_notification.async_dismiss(hass, _notification_id(entry, str(code)))


def _notification_id(entry: ConfigEntry, source: str) -> str:
    return f"{DOMAIN}_{entry.entry_id}_{source}_left"


def _notify(
    hass: HomeAssistant, entry: ConfigEntry, source: str, key: str, **details: str
) -> None:
    """Post a notification. It is no alert, since it has no end."""
    texts = translation.async_get_cached_translations(
        hass, hass.config.language, "exceptions", DOMAIN
    )
    text = texts[f"component.{DOMAIN}.exceptions.alert_{key}.message"]
    persistent_notification.async_create(
        hass,
        text.format_map({name: plain(value) for name, value in details.items()}),
        entry.title,
        _notification_id(entry, source),
    )


async def async_leave_valves(
    hass: HomeAssistant, entry: ConfigEntry, records: Records
) -> None:
    """See to the valves of a hub that has been removed, from its stored records."""
    names: dict[HouseCode, str] = {}
    positions: dict[HouseCode, int] = {}
    to_move: set[HouseCode] = set()
    for key, subentry in entry.subentries.items():
        with suppress(*MALFORMED):
            record, code = records[key], HouseCode.parse(subentry.data[CONF_HOUSE_CODE])
            if record.get("heard", True):
                percent = int(record["last_sent" if "last_sent" in record else "valve"])
                positions[code], names[code] = in_range(percent, 0, 100), subentry.title
                if record.get("leave_safe"):
                    to_move.add(code)
    # The port of a disabled entry may be another program's by now.
    if to_move and not entry.disabled_by:
        airtime = Airtime()
        with suppress(*MALFORMED):
            airtime.restore(records[HUB_KEY])
        moved = await _LastRound(entry, airtime, to_move).async_run(hass)
        positions |= dict.fromkeys(moved, SAFE_VALVE)
    if positions:
        await translation.async_get_translations(
            hass, hass.config.language, "exceptions", [DOMAIN]
        )
        valves = ", ".join(f"{names[c]} {positions[c]} %" for c in positions)
        _notify(hass, entry, HUB_KEY, "valves_left", name=entry.title, valves=valves)


class _LastRound:
    """Opens the port once more, to give some relays the safe position."""

    def __init__(
        self, entry: ConfigEntry, airtime: Airtime, codes: set[HouseCode]
    ) -> None:
        opener = partial(async_open, entry.data[CONF_DEVICE])
        loop = asyncio.get_running_loop()
        epoch = wall_clock() - loop.time()
        self._driver = Driver(opener, self, airtime, lambda: epoch + loop.time())
        self._codes = codes
        self._moved: set[HouseCode] = set()
        self._over = asyncio.Event()

    async def async_run(self, hass: HomeAssistant) -> set[HouseCode]:
        """Return the relays that answered, before the hub failed or time ran out."""
        for code in self._codes:
            LastPoll(self._driver, code, partial(self._taken, code)).start()
        driving = hass.async_create_background_task(self._driver.run(), DOMAIN)
        longest_s = _BOOT_AND_RETRIES_S + _EACH_RELAY_S * len(self._codes)
        try:
            with suppress(TimeoutError):
                await asyncio.wait_for(self._over.wait(), longest_s)
        finally:
            driving.cancel()
            await asyncio.wait([driving])
        return self._moved

    def _taken(self, code: HouseCode) -> None:
        self._moved.add(code)
        if self._moved == self._codes:
            self._over.set()

    def on_link(self, error: DeviceError | None) -> None:
        """Give up a hub that is not there."""
        if error:
            self._over.set()

    def on_event(self, event: Event) -> None:
        """Do nothing, as the driver hands on the replies."""
