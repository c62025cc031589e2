"""Faults on the connection: each is noticed, reported once, and recovered from."""

import asyncio
from contextlib import AsyncExitStack

import pytest
from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from homeassistant.exceptions import HomeAssistantError

from harness.user import log_lines, until
from simulators.faults import Fault
from tests.resilience.rigs import FAMILIES, RIGS

HARMLESS = (Fault.DOUBLED, Fault.UNASKED)
OUTAGES = [fault for fault in Fault if fault not in HARMLESS]
ACTION_S = 30  # No action may take longer.


async def try_change(rig, value):
    """Return whether a change reported success. A failure must be a translated one."""
    try:
        async with asyncio.timeout(ACTION_S):
            await rig.change(value)
    except HomeAssistantError as err:
        error = err
    else:
        return True
    assert error.translation_domain == "hearth"
    assert str(error) != error.translation_key
    return False


async def assert_works(rig, value):
    await rig.change(value)
    await until(lambda: rig.actual() == rig.shown() == value, within=15)


async def assert_recovers(rig, caplog):
    await until(rig.all_available, within=60)
    await assert_works(rig, 77)
    lost, back = log_lines(caplog)
    assert "is unavailable" in lost
    assert back.endswith("is back")


@pytest.mark.parametrize("fault", OUTAGES)
async def test_lasting_fault(rig, fault, caplog):
    rig.device.faults.hold(fault)
    await try_change(rig, 50)
    await until(rig.all_unavailable, within=120)
    await asyncio.sleep(200)
    assert rig.all_unavailable()
    rig.device.faults.clear()
    await assert_recovers(rig, caplog)


async def test_device_vanishes_and_returns(rig, caplog):
    await rig.device.stop()
    await until(rig.all_unavailable, within=60)
    await asyncio.sleep(1800)
    await rig.device.start()
    await assert_recovers(rig, caplog)


async def test_device_is_absent_at_start_up(hass, rig, caplog):
    await hass.config_entries.async_unload(rig.entry.entry_id)
    await rig.device.stop()
    assert await hass.config_entries.async_setup(rig.entry.entry_id)
    await asyncio.sleep(1800)
    assert rig.all_unavailable()
    await rig.device.start()
    await assert_recovers(rig, caplog)


@pytest.mark.parametrize("fault", HARMLESS)
async def test_extra_replies_mislead_nobody(rig, fault, caplog):
    await assert_works(rig, 60)
    for _ in range(3):
        rig.device.faults.once(fault)
        for _second in range(70):
            await asyncio.sleep(1)
            assert (rig.all_available(), rig.shown()) == (True, 60)
    assert rig.device.faults.struck >= 3
    await assert_works(rig, 70)
    assert log_lines(caplog) == []


@pytest.mark.parametrize("after_command", [False, True])
async def test_action_that_meets_a_fault_tells_the_truth(rig, after_command):
    faults = rig.device.faults
    faults.after_command = after_command
    in_a_reply = [fault for fault in Fault if fault is not Fault.REFUSED]
    for value, fault in zip(range(30, 100, 10), in_a_reply, strict=True):
        struck = faults.struck
        faults.once(fault)
        if await try_change(rig, value):
            await until(
                lambda v=value: rig.actual() == v, within=rig.delivery_s or 1e-3
            )
        await asyncio.sleep(70)
        assert faults.struck == struck + 1
        assert rig.all_available(), fault
        assert rig.shown() == rig.actual(), fault


async def test_queue_of_actions_on_a_silent_device_does_not_hang(rig):
    rig.device.faults.hold(Fault.SILENT)
    results = await asyncio.gather(*(try_change(rig, 50 + n) for n in range(20)))
    rig.device.faults.clear()
    if rig.delivery_s:
        await until(lambda: rig.actual() == 69, within=rig.delivery_s)
    else:
        assert not any(results)


@pytest.mark.parametrize("shutdown", [False, True])
async def test_stopping_in_the_middle_of_a_fault(hass, rig, shutdown):
    entry_id = rig.entry.entry_id
    for delay, fault in enumerate(Fault):
        rig.device.faults.hold(fault)
        action = asyncio.create_task(try_change(rig, 60 + delay))
        await asyncio.sleep(delay * 0.7)
        async with asyncio.timeout(ACTION_S):
            if shutdown:
                hass.bus.async_fire(EVENT_HOMEASSISTANT_STOP)
                await hass.async_block_till_done()
            else:
                assert await hass.config_entries.async_unload(entry_id)
        await action
        rig.device.faults.clear()
        await asyncio.sleep(70)
        assert rig.device.connections == 0, fault

        assert await hass.config_entries.async_reload(entry_id)
        await asyncio.sleep(20)
        assert rig.all_available(), fault


@pytest.mark.parametrize("troubled", FAMILIES)
async def test_trouble_stays_in_its_family(hass, troubled):
    rigs = {name: RIGS[name](hass) for name in FAMILIES}
    async with AsyncExitStack() as stack:
        for rig in rigs.values():
            await stack.enter_async_context(rig.device)
            await rig.add()
        sick = rigs.pop(troubled)
        for value, fault in enumerate(OUTAGES, 60):
            sick.device.faults.hold(fault)
            waiting = asyncio.create_task(try_change(sick, value))
            for rig in rigs.values():
                async with asyncio.timeout(0.5):
                    await rig.change(value)
                await until(lambda r=rig, v=value: r.actual() == v, within=4.2)
            await waiting
            await until(sick.all_unavailable, within=120)
            assert all(rig.all_available() for rig in rigs.values())
