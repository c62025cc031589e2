"""What `script/demo --check` proves. Each step returns a line to report."""

from collections.abc import Awaitable, Callable
from datetime import UTC, datetime, timedelta
from itertools import pairwise
from math import isclose

from simulators.scene import Scene
from simulators.stoker.cooker import AMBIENT_C
from simulators.stoker.parts import to_celsius, to_fahrenheit

from .api import Api, HassError, Json, until
from .const import BOILER, BRISKET_S, HOUR, HOUSE, MINUTE, PHONE, PROBE_OUT
from .state import dump

DAY = timedelta(days=1)
# The most that each can change from one reading to the next, in Celsius.
STEPS_C = {
    "sensor.pit_temperature": 2.0,
    "sensor.brisket_temperature": 0.5,
    "sensor.bedroom_room_temperature": 1.0,
    "sensor.living_room_room_temperature": 1.0,
}


def _expect(holds: object, otherwise: str) -> None:
    if not holds:
        raise HassError(otherwise)


async def _ask(api: Api, action: str, **data: object) -> Json:
    domain, service = action.split(".")
    call = {"domain": domain, "service": service, "service_data": data}
    answer: Json = (await api.ws("call_service", **call, return_response=True))[
        "response"
    ]
    return answer


async def _simulators(api: Api, scene: Scene | None = None) -> Json:
    return dump(scene) if scene else await _ask(api, f"{HOUSE}.look")


async def _state(api: Api, entity_id: str) -> str:
    return str((await api.states())[entity_id]["state"])


async def _is_metric(api: Api) -> bool:
    return bool((await api.ws("get_config"))["unit_system"]["temperature"] == "°C")


async def _set_target(api: Api, entity_id: str, celsius: float) -> None:
    target = celsius if await _is_metric(api) else to_fahrenheit(celsius)
    await api.call("climate.set_temperature", entity_id=entity_id, temperature=target)


async def _recorded(api: Api, entity_id: str, span: timedelta) -> list[str]:
    """Return an entity's states, beginning with the one that it had `span` ago."""
    start = datetime.now(UTC) - span
    history = await api.ws(
        "history/history_during_period",
        start_time=start.isoformat(),
        entity_ids=[entity_id],
        significant_changes_only=False,
    )
    rows = history.get(entity_id)
    _expect(
        rows and rows[0]["lu"] < start.timestamp() + 1,
        f"The history of {entity_id} does not reach back to {start}",
    )
    return [row["s"] for row in rows]


async def read_the_history(api: Api) -> str:
    """Find a day of rooms that warm and cool, and of a boiler that fires."""
    rooms = [entity_id for entity_id in STEPS_C if "room" in entity_id]
    statistics = await api.ws(
        "recorder/statistics_during_period",
        start_time=(datetime.now(UTC) - DAY).isoformat(),
        statistic_ids=rooms,
        period="hour",
    )
    for room in rooms:
        readings = {float(state) for state in await _recorded(api, room, DAY)}
        _expect(len(readings) >= 8, f"{room} has only read {readings}")
        hours = len(statistics.get(room, ()))
        _expect(hours >= 22, f"{room} has statistics for {hours} hours")
    runs = (await _recorded(api, BOILER, DAY)).count("on")
    _expect(runs >= 2, f"The boiler has run {runs} times")
    return f"History: a day of {len(rooms)} rooms, in which the boiler ran {runs} times"


async def read_the_cooks(api: Api) -> str:
    """Find a past cook, and seven hours of this one with its done time."""
    done = await _state(api, "sensor.brisket_done_time")
    _expect(done[0].isdigit(), f"The brisket's done time is {done}")
    hours = (datetime.fromisoformat(done) - datetime.now(UTC)).total_seconds() / HOUR
    _expect(0 < hours < 12, f"The brisket is to be done in {hours:.1f} hours")

    pit = await api.ws("config/entity_registry/get", entity_id="climate.pit")
    stoker = {"config_entry_id": pit["config_entry_id"]}
    log = await _ask(api, "hearth.list_cooks", **stoker)
    running = [cook["running"] for cook in log["cooks"]]
    _expect(running == [True, False], f"The cook log has {log['cooks']}")
    minutes = log["cooks"][0]["minutes"]
    _expect(abs(minutes - BRISKET_S / MINUTE) < 30, f"The cook has {minutes} minutes")

    alerts = (await _ask(api, "hearth.get_cook", **stoker))["alerts"]
    logged = {alert["message"] for alert in alerts if alert["kind"] == "probe_out"}
    phone = (await api.states())[PHONE]["attributes"]["messages"]
    told = logged.intersection(sent["message"] for sent in phone)
    _expect(told, f"The probe's fall is not in both {alerts} and {phone}")
    return f"Cooks: a past one, and {minutes} minutes of this, with {hours:.1f} h to go"


async def join_the_present(api: Api) -> str:
    """See the readings go on from the history to the simulators' own, with no jump."""
    now = await _simulators(api)
    present = [now["stoker"]["pit_c"], now["stoker"]["meat_c"]]
    present += [room["temperature"] for room in now["rooms"]]
    convert = float if await _is_metric(api) else lambda f: to_celsius(float(f))
    for (entity_id, most), celsius in zip(STEPS_C.items(), present, strict=True):
        states = await _recorded(api, entity_id, timedelta(minutes=30))
        readings = [*map(convert, states), celsius]
        step = max(abs(after - before) for before, after in pairwise(readings))
        _expect(step <= most, f"{entity_id} jumps by {step:.1f} °C")
    return "The simulators carry on from where the history ends"


async def color_a_strip(api: Api, scene: Scene | None = None) -> str:
    """Change a strip's colour."""
    color = [0, 64, 255]

    async def obeyed() -> bool:
        return bool((await _simulators(api, scene))["strips"][0]["color"] == color)

    await api.call(
        "light.turn_on",
        entity_id="light.kitchen_strip",
        rgb_color=color,
        brightness=255,
    )
    await until(f"the kitchen strip to show {color}", obeyed)
    return f"HomeController: the kitchen strip shows {color}"


async def heat_a_room(api: Api, scene: Scene | None = None) -> str:
    """Open a valve that is shut, or the other way round: it depends on the hour."""

    async def valve() -> int:
        return int((await _simulators(api, scene))["rooms"][1]["valve"])

    async def obeyed() -> bool:
        return (await valve() >= 50) == warmer

    before = await valve()
    warmer = before < 50
    await _set_target(api, "climate.living_room", 28 if warmer else 10)
    await until("the living room's valve to move", obeyed)
    return f"COHEAT: the living room's valve goes from {before} to {await valve()} %"


async def raise_the_pit(api: Api, scene: Scene | None = None) -> str:
    """Change the pit's target."""

    async def obeyed() -> bool:
        target = (await _simulators(api, scene))["probes"][0]["target"]
        return isclose(target, 115, abs_tol=0.1)

    await _set_target(api, "climate.pit", 115)
    await until("the Stoker's pit target to become 115 °C", obeyed)
    return "Stoker: the pit's target is 115 °C"


async def pull_the_probe_out(api: Api) -> str:
    """Make trouble as a visitor does, see the Stoker's air stopped, and undo it."""

    async def air_stopped() -> bool:
        target = (await _simulators(api))["probes"][0]["target"]
        return bool(target < AMBIENT_C)

    async def air_back() -> bool:
        return not await air_stopped()

    _expect(await air_back(), "The air is stopped for no reason")
    await api.call("input_boolean.turn_on", entity_id=PROBE_OUT)
    await until("Hearth to stop the air", air_stopped, seconds=3 * MINUTE)
    await api.call("input_boolean.turn_off", entity_id=PROBE_OUT)
    await until("the air to come back", air_back)
    return "Trouble: the air stopped while the pit probe was out, and is back"


# These also serve a Home Assistant whose simulators run outside it.
CONTROLS = (color_a_strip, heat_a_room, raise_the_pit)
STEPS: tuple[Callable[[Api], Awaitable[str]], ...] = (
    read_the_cooks,
    read_the_history,
    join_the_present,
    *CONTROLS,
    pull_the_probe_out,
)
