"""Play the log of a real cook to Home Assistant, through the simulator's probes."""

import asyncio
from typing import NamedTuple

from homeassistant.core import HomeAssistant

from simulators.stoker import Stoker

from . import user
from .alerts import AlertLog
from .clock import MINUTE
from .cooks import load, reading

_EVERY_S = 10


class Log(NamedTuple):
    """A log's channels, and targets that are model-labelled from its curves."""

    name: str
    meat: str
    meat_c: float
    pit: str | None = None
    targets: tuple[tuple[int, float], ...] = ()  # From which minute, and how hot.


LOGS = (
    Log("stokerweb_20120331", "meat", 87, "pit", ((0, 107), (1108, 121), (1175, 149))),
    Log("tempfit_20211113", "probe1", 93, "probe4", ((0, 115),)),
    Log("heatledger_ribs", "meat", 85, "pit", ((0, 65), (65, 115), (160, 150))),
    Log("heatledger_roast_chicken", "meat", 74, "pit", ((0, 145),)),
    Log("heatledger_grilled_chicken", "meat", 65),
    Log("tempfit_20211125", "probe1", 71),
    Log("tempfit_20211215", "probe1", 86),
    Log("tempfit_20220328", "probe2", 87),
)


async def replay(hass: HomeAssistant, stoker: Stoker, log: Log) -> list[str]:
    """Return a line for each alert and each hold of the air."""
    meat, pit = load(log.name, log.meat), load(log.name, log.pit)
    stoker.food.target, stoker.food.pinned = log.meat_c, meat[0][1]
    stoker.pit.plugged = stoker.blower.plugged = bool(pit)
    targets = {minute * MINUTE: celsius for minute, celsius in log.targets}
    if pit:
        stoker.pit.target, stoker.pit.pinned = targets[0], pit[0][1]
    entry = await user.add_stoker(hass, stoker)
    await user.set_options(hass, entry, scan_interval=30)  # As sparse as the logs.
    alerts, start = AlertLog(hass), hass.loop.time()
    events: list[tuple[float, str]] = []
    held = False
    for now_s in range(
        0, int(max(meat[-1][0], *(t for t, _ in pit[-1:]), 0)) + 60, _EVERY_S
    ):
        if now_s in targets:
            stoker.pit.target = targets[now_s]
        for probe, series in ((stoker.food, meat), (stoker.pit, pit)):
            if (celsius := reading(series, now_s)) is not None:
                probe.pinned = celsius
        await asyncio.sleep(start + now_s + _EVERY_S - hass.loop.time())
        if held != (held := stoker.pit.target < 5):
            change = "stopped" if held else "back"
            events.append((now_s, f"air {change}, at {stoker.pit.pinned:.0f} °C"))
    events += [
        (time - start, f"{kind}: {message.partition('. ')[0]}")
        for time, kind, message in zip(
            alerts.times, alerts.kinds, alerts.messages, strict=True
        )
    ]
    return [f"{time_s / MINUTE:7.1f} min  {text}" for time_s, text in sorted(events)]
