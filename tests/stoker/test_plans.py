"""Keep warm, and plans."""

import asyncio
from datetime import datetime

import pytest
from homeassistant.core import Context
from homeassistant.exceptions import Unauthorized
from homeassistant.util import dt as dt_util
from homeassistant.util.unit_system import US_CUSTOMARY_SYSTEM

from harness.clock import HOUR
from harness.user import act, device_of, refused, state, until
from simulators.faults import Fault
from simulators.stoker import Command
from tests.stoker.common import (
    PIT,
    air_is_stopped,
    crash,
    drop_out,
    minutes,
    power_cut,
    writes,
)

STEP, KEEP_WARM = "sensor.pit_plan_step", "switch.pit_keep_warm"
BRISKET = "sensor.brisket_temperature"
TIMED = [
    {"temperature": 110, "duration": {"minutes": 5}},
    {"temperature": 135, "duration": "0:05"},
]


async def start(hass, steps, **more):
    await act(hass, PIT, "hearth.start_plan", steps=steps, **more)


async def test_keep_warm_acts_once_and_outlasts_a_refusal(hass, stoker, any_entry):
    assert state(hass, KEEP_WARM) == "off"
    assert state(hass, "number.pit_keep_warm_temperature") == "74.0"
    stoker.food.target = 50
    await minutes(1)
    await act(hass, KEEP_WARM, "turn_on")
    stoker.faults.late_s = 0
    stoker.faults.once(Fault.LATE)
    stoker.faults.once(Fault.RESET)
    await until(lambda: stoker.pit.target == pytest.approx(74, abs=0.1), within=60)
    await asyncio.sleep(20)
    stoker.pit.target = 130
    await minutes(2)
    assert stoker.pit.target == 130


@pytest.mark.parametrize("other", ["cold", "unplugged", "idle in meat", "spare"])
async def test_keep_warm_waits_for_every_probe_in_use(hass, stoker, cook, other):
    ribs = stoker.add_probe("Ribs", 90 if other in ("cold", "unplugged") else 0)
    ribs.pinned = 60 if other == "idle in meat" else 20
    await act(hass, KEEP_WARM, "turn_on")
    await minutes(1)
    ribs.plugged, stoker.food.target = other != "unplugged", 50
    await minutes(3)
    assert (stoker.pit.target == 74) == (other == "spare")


async def test_the_house_loses_power_before_a_step_is_in_flash(
    hass, hass_storage, stoker, cook
):
    await start(hass, TIMED)
    flash = dict(stoker.flash)
    await asyncio.sleep(2)
    await crash(hass, hass_storage, cook, stoker)
    stoker.flash = flash
    stoker.reboot()
    await minutes(1)
    await hass.config_entries.async_setup(cook.entry_id)
    await minutes(1)
    assert (stoker.pit.target, state(hass, STEP)) == (110, "1")


@pytest.mark.parametrize("target", [0, 70])
async def test_keep_warm_never_turns_a_pit_up_or_on(hass, stoker, cook, told, target):
    stoker.pit.target, stoker.food.target = target, 50
    await act(hass, KEEP_WARM, "turn_on")
    await minutes(7)
    assert (told.kinds, writes(stoker)) == (["done"], [])


async def test_brisket_plan(hass, hass_storage, stoker, cook, told):
    hass.config.units, stoker.food.target = US_CUSTOMARY_SYSTEM, 63
    steps = [
        {"temperature": 230, "probe": BRISKET, "probe_temperature": 136.4},
        {"temperature": 275, "probe": " brisket "},
    ]
    await start(hass, steps, then="Keep warm")
    assert (stoker.pit.target, state(hass, STEP)) == (110, "1")
    assert state(hass, STEP, "steps")[0] == steps[0] | {
        "probe": "Brisket",
        "duration": None,
    }
    await power_cut(hass, hass_storage, cook, stoker)
    await until(lambda: stoker.pit.target == 135, within=HOUR)
    assert stoker.food.temperature == pytest.approx(58, abs=0.6)
    await power_cut(hass, hass_storage, cook, stoker)
    assert (state(hass, STEP), state(hass, STEP, "index")) == ("2", 1)
    await until(lambda: stoker.pit.target == 74, within=HOUR)
    await minutes(1)
    assert told.kinds == ["plan_step", "nearly_done", "done", "plan_step"]
    assert "step 2 of 2 of its plan, with a target of 275 °F" in told.messages[0]
    assert state(hass, STEP) == "unknown"


@pytest.mark.parametrize(("then", "target"), [("hold", 135), (False, 0)])
async def test_timed_plan(hass, stoker, cook, told, then, target):
    await start(hass, TIMED, then=then)
    ends = datetime.fromisoformat(state(hass, STEP, "step_ends"))
    assert (ends - dt_util.utcnow()).total_seconds() == pytest.approx(300, abs=2)
    await act(hass, PIT, "turn_on")
    await until(lambda: stoker.pit.target == 135, within=340)
    stoker.reboot()  # Before that is in flash.
    await minutes(2)
    assert stoker.pit.target == 135
    await minutes(5)
    assert (stoker.pit.target, told.kinds) == (target, ["plan_step"] * 2)


async def test_a_refused_step_is_sent_again_but_slowly(hass, stoker, entry):
    stoker.failing.add(Command.TEMP_CHANGE)
    await start(hass, TIMED)
    await minutes(2)
    assert stoker.command_counts[Command.TEMP_CHANGE] <= 4
    stoker.failing.clear()
    await until(lambda: stoker.pit.target == 110, within=70)


@pytest.mark.parametrize("how", ["keypad", "climate", "off", "action"])
async def test_the_cook_ends_a_plan(hass, stoker, cook, how):
    await start(hass, TIMED)
    if how == "keypad":
        stoker.pit.target = 115
    elif how == "climate":
        await act(hass, PIT, "set_temperature", temperature=110)
    else:
        await act(hass, PIT, "turn_off" if how == "off" else "hearth.stop_plan")
    target = stoker.pit.target
    await minutes(7)
    assert (stoker.pit.target, state(hass, STEP)) == (target, "unknown")


async def test_in_a_drop_out_a_plan_can_be_stopped_but_not_started(hass, stoker, cook):
    await start(hass, TIMED)
    stoker.faults.hold(Fault.REFUSED)
    await until(lambda: state(hass, PIT) == "unavailable", within=120)
    await act(hass, PIT, "hearth.stop_plan")
    with refused("plan_pit_unavailable"):
        await start(hass, TIMED)
    stoker.faults.clear()
    await minutes(7)
    assert (stoker.pit.target, state(hass, STEP)) == (110, "unknown")


async def test_who_may_stop_a_plan(hass, cook, hass_read_only_user, hass_admin_user):
    async def stop(user_id, **target):
        context = Context(user_id=user_id)
        await hass.services.async_call("hearth", "stop_plan", target, True, context)

    await start(hass, TIMED)
    for user_id in (hass_read_only_user.id, "nobody"):
        with pytest.raises(Unauthorized):
            await stop(user_id, entity_id="all")
    with refused("wrong_target"):
        await stop(None, entity_id=BRISKET)
    assert state(hass, STEP) == "1"
    await stop(hass_admin_user.id, device_id=device_of(hass, PIT).id)
    assert state(hass, STEP) == "unknown"


async def test_a_plan_relights_nothing(hass, stoker, cook, told):
    await start(hass, TIMED)
    stoker.fire.has_fuel = False
    await drop_out(stoker, HOUR)
    await minutes(1)
    assert (stoker.pit.target, state(hass, STEP)) == (110, "unknown")
    assert "gone cold" in told.messages[-1]
    with refused("plan_pit_cold"):
        await start(hass, TIMED)
    await act(hass, PIT, "turn_off")
    with refused("plan_pit_off"):
        await start(hass, TIMED)


async def test_a_step_during_a_hold_leaves_the_air_off(hass, stoker, cook):
    await start(hass, [TIMED[0], {"temperature": 90, "duration": "1:00"}])
    stoker.pit.fallen_out = True
    await minutes(7)
    assert (air_is_stopped(stoker), state(hass, PIT, "temperature")) == (True, 90)
    stoker.pit.fallen_out = False
    await minutes(1)
    assert (stoker.pit.target, state(hass, STEP)) == (90, "2")


async def test_a_probe_that_a_plan_waits_for_is_watched(hass, stoker, cook, told):
    stoker.food.target = 0
    await start(hass, [{"temperature": 107, "probe_temperature": 74}])
    await minutes(1)
    stoker.food.plugged = False
    await minutes(9)
    assert told.kinds == ["probe_lost"]


async def test_a_bad_plan_is_refused_whole(hass, stoker, cook):
    stoker.add_probe("Spare", meat_c=20)
    await minutes(1)
    good = TIMED[0]
    for key, step in (
        ("plan_bad_fields", "hot"),
        ("plan_bad_fields", good | {"minutes": 5}),
        ("plan_bad_temperature", {"duration": "1:00"}),
        ("plan_bad_temperature", good | {"temperature": 275}),
        ("plan_bad_temperature", good | {"temperature": "nan"}),
        ("plan_bad_duration", good | {"duration": 90}),
        ("plan_bad_duration", good | {"duration": {"hours": 1e30}}),
        ("plan_bad_duration", good | {"duration": "-1:00"}),
        ("plan_no_end", good | {"duration": {"hours": 0}}),
        ("plan_bad_probe", good | {"probe": "sensor.pit_temperature"}),
        ("plan_bad_probe", good | {"probe_temperature": 70}),
        ("plan_no_target", good | {"probe": "Spare"}),
        ("plan_never_reached", {"temperature": 90, "probe": BRISKET}),
    ):
        with refused(key) as caught:
            await start(hass, [good, step])
        assert caught.value.translation_placeholders["step"] == "2"
    for steps in ([], [good] * 21):
        with refused("plan_length"):
            await start(hass, steps)
    with refused("plan_bad_ending"):
        await start(hass, [good], then="serve")
    assert (writes(stoker), state(hass, STEP)) == ([], "unknown")
