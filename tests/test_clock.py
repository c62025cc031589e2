"""Home Assistant's states, timers and triggers all follow simulated time."""

import asyncio
import time
from datetime import UTC, datetime, timedelta

import pytest
from homeassistant.components import persistent_notification
from homeassistant.core import callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers import update_coordinator
from homeassistant.helpers.event import async_track_time_change
from homeassistant.helpers.template import Template
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util

from harness.clock import DAY, HOUR, MINUTE, simulated_time
from harness.user import act, state, until

# London's clocks go forward at one o'clock, on a Sunday.
SPRING = datetime(2031, 3, 30, tzinfo=UTC)
NUMBER = "input_number.level"


@pytest.fixture
def start_time():
    return SPRING


def hours(when):
    """Return how long after the start a moment is."""
    return round((when - SPRING) / timedelta(hours=1), 3)


async def test_an_entity_is_stamped_in_simulated_time(hass):
    config = {"input_number": {"level": {"min": 0, "max": 9}}}
    assert await async_setup_component(hass, "input_number", config)

    def stamps():
        found = hass.states.get(NUMBER)
        return [
            *map(hours, (found.last_changed, found.last_updated, found.last_reported))
        ]

    await asyncio.sleep(HOUR)
    await act(hass, NUMBER, "set_value", value=1)
    assert stamps() == [1, 1, 1]
    await asyncio.sleep(HOUR)
    entity = er.async_get(hass).async_update_entity(NUMBER, icon="mdi:fire")
    await hass.async_block_till_done()
    assert stamps() == [1, 2, 2]
    assert hours(entity.modified_at) == 2
    await asyncio.sleep(HOUR)
    await act(hass, NUMBER, "set_value", value=1)
    assert stamps() == [1, 2, 3]


async def test_automations_and_notifications_follow(hass):
    told = []
    persistent_notification.async_register_callback(
        hass, lambda _, new: told.extend(new.values())
    )
    held = {"entity_id": "input_boolean.lid", "for": {"hours": 1}}
    automation = {
        "alias": "test",
        "triggers": {"trigger": "state", "to": "on", **held},
        "conditions": {"condition": "state", "state": "on", **held},
        "actions": {
            "action": "persistent_notification.create",
            "data": {"message": "Open"},
        },
    }
    config = {
        "persistent_notification": {},
        "input_boolean": {"lid": None},
        "automation": automation,
    }
    for domain in config:
        assert await async_setup_component(hass, domain, config)
    await asyncio.sleep(HOUR)
    await act(hass, "input_boolean.lid", "turn_on")
    await asyncio.sleep(2 * HOUR)
    assert [hours(each["created_at"]) for each in told] == [2]
    assert hours(state(hass, "automation.test", "last_triggered")) == 2


async def test_a_name_bound_in_one_simulation_follows_the_next():
    bound = dt_util.utcnow
    with simulated_time(asyncio.get_running_loop(), SPRING + timedelta(hours=5)):
        assert hours(bound()) == 5
    assert hours(bound()) == 0


@pytest.mark.parametrize("days", [-400, 400])
async def test_a_jump_moves_the_wall_clock_and_not_the_loop(hass, clock, days):
    before = hass.loop.time()
    clock.jump_to(SPRING + timedelta(days=days))
    assert hass.loop.time() == before
    await asyncio.sleep(HOUR)
    expected = pytest.approx(SPRING.timestamp() + days * DAY + HOUR, abs=0.1)
    assert time.time() == expected
    assert dt_util.now().timestamp() == expected
    assert dt_util.naive_now().timestamp() == expected
    assert update_coordinator.utcnow().timestamp() == expected
    assert Template("{{ now().timestamp() }}", hass).async_render() == expected


async def test_a_jump_needs_a_time_zone(clock):
    with pytest.raises(ValueError, match="no time zone"):
        clock.jump_to(SPRING.replace(tzinfo=None))


# The schedule helper keeps its timer.
@pytest.mark.parametrize("expected_lingering_timers", [True])
async def test_times_of_day_across_daylight_saving(hass):
    await hass.config.async_set_time_zone("Europe/London")
    morning = {"name": "Warm", "sunday": [{"from": "06:00:00", "to": "07:00:00"}]}
    assert await async_setup_component(
        hass, "schedule", {"schedule": {"warm": morning}}
    )
    fired = []
    stop = async_track_time_change(
        hass, callback(lambda now: fired.append(hours(now))), 4, 0, 0
    )
    await until(lambda: state(hass, "schedule.warm") == "on", within=5 * HOUR + MINUTE)
    stop()
    assert fired == [3]
    assert hours(hass.states.get("schedule.warm").last_changed) == 5
