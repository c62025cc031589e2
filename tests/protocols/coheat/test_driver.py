"""The protocol package by itself: on a pty, and with as many relays as it allows."""

import asyncio
from contextlib import asynccontextmanager
from functools import partial

import pytest
import serial_asyncio

from custom_components.hearth.protocols.coheat import (
    BAUD_RATE,
    MAX_RELAYS,
    Airtime,
    Driver,
    HouseCode,
    Poll,
)
from harness.clock import HOUR, PTY_GRACE
from harness.radio import Air
from harness.user import until
from simulators.base import cancel, now
from simulators.coheat import Hub
from simulators.faults import Fault


class Room:
    """The least that looks after a relay."""

    interval_s = 600

    def __init__(self, code):
        self.code = HouseCode(*code)
        self.valve = 50
        self.confirmed = self.sent_at = None
        self.alerts = 0

    def make_poll(self):
        return Poll(self.code, self.valve)

    def on_sent(self, sent):
        self.sent_at = sent.at

    def on_reply(self, reply, answers):
        if answers:
            self.confirmed = answers.poll.valve

    def on_alert(self):
        self.alerts += 1

    def on_miss(self, *, lost):
        pass


class Links(list):
    """Every report of the link."""

    on_link = list.append

    def on_event(self, event):
        pass


@asynccontextmanager
async def driving(hub, rooms, airtime=None, opener=None):
    port = hub.url.rpartition(":")[2]
    links = Links()
    opener = opener or partial(asyncio.open_connection, "127.0.0.1", port)
    driver = Driver(opener, links, airtime)
    for room in rooms:
        driver.add(room.code, room, room.sent_at)
    task = asyncio.create_task(driver.run())
    try:
        yield driver, links
    finally:
        await cancel(task)


def rooms_of(hub, count):
    return [Room(hub.add_relay(*divmod(n, 100)).house_code) for n in range(count)]


async def flood(driver, rooms, seconds):
    for _ in range(seconds // 2):
        for room in rooms:
            driver.request(room.code, urgent=True)
        await asyncio.sleep(2)


async def test_pyserial_asyncio_on_a_pty(clock, tmp_path):
    clock.grace = PTY_GRACE
    async with Hub("pty", path=tmp_path / "hub") as hub:
        (room,) = rooms_of(hub, 1)
        opener = partial(
            serial_asyncio.open_serial_connection, url=hub.url, baudrate=BAUD_RATE
        )
        # It reports an unplugged port to the loop as well as to its reader.
        asyncio.get_running_loop().set_exception_handler(lambda *_: None)
        async with driving(hub, [room], opener=opener) as (_, links):
            await until(lambda: room.confirmed == 50, within=15)
            hub.relays[room.code].press()
            await until(lambda: room.alerts == 1, within=3)
            hub.drop_connections()
            room.valve = 70
            await until(lambda: room.confirmed == 70, within=30)
        assert [link and link.reason for link in links] == [
            None,
            "connection_lost",
            None,
        ]


@pytest.mark.parametrize(("count", "flooded"), [(100, 0), (1, 1), (MAX_RELAYS, 20)])
async def test_deadlines_and_duty_cycle_with_loss(hub, count, flooded):
    rooms, air = rooms_of(hub, count), Air(hub)
    hub.radio.poll_loss = hub.radio.reply_loss = 0.2
    async with driving(hub, rooms) as (driver, _):
        await flood(driver, rooms[:flooded], 3800)
    assert len(air.times()) == count
    assert air.longest_gap_s() <= 900
    assert 0.5 < air.busiest_hour_percent() < 1


async def test_deadlines_and_duty_cycle_through_restarts_and_resets(hub):
    rooms, air = rooms_of(hub, MAX_RELAYS), Air(hub)
    saved, end = Airtime().save(), now() + 1.25 * HOUR
    while now() < end:
        airtime = Airtime()
        airtime.restore(saved)
        async with driving(hub, rooms, airtime) as (driver, _):
            await flood(driver, rooms[:5], 100)
            hub.faults.once(Fault.REBOOT)
            await flood(driver, rooms[:5], 100)
        saved = airtime.save()
    assert len(air.times()) == MAX_RELAYS
    assert air.longest_gap_s() <= 900
    assert air.busiest_hour_percent() < 1


async def test_duty_cycle_holds_for_polls_that_are_never_acknowledged(hub):
    rooms, air = rooms_of(hub, MAX_RELAYS), Air(hub)
    for _ in range(250):  # Seven in a row are too few to give the hub up.
        hub.faults.once(Fault.DOUBLED)
        hub.faults.once(Fault.HALF_SENT, times=7)
    async with driving(hub, rooms):
        await asyncio.sleep(HOUR)
    assert 0.95 < air.busiest_hour_percent() < 1


async def test_flood_to_one_relay_holds_up_no_change_or_retry(hub):
    flooded, other = rooms_of(hub, 2)
    async with driving(hub, [flooded, other]) as (driver, _):
        flooding = asyncio.create_task(flood(driver, [flooded], HOUR))
        await asyncio.sleep(HOUR / 2)
        air, relay = Air(hub), hub.relays[other.code]
        other.valve, relay.dead = 80, True
        driver.request(other.code, urgent=True)
        await until(lambda: any(poll.valve == 80 for poll in air.polls), within=2.2)
        relay.dead = False
        await until(lambda: other.confirmed == 80, within=20)
        await cancel(flooding)


async def test_relay_removed_while_its_poll_is_written(hub):
    leaving, staying = rooms_of(hub, 2)
    async with driving(hub, [leaving, staying]) as (driver, links):
        hub.radio.on_poll = lambda _: driver.remove(leaving.code)
        await asyncio.sleep(1000)
    assert hub.radio.poll_counts == {leaving.code: 1, staying.code: 2}
    assert links == [None]


@pytest.mark.parametrize("method", ["make_poll", "on_reply"])
async def test_bug_in_a_peer_is_logged_and_polling_goes_on(hub, caplog, method):
    (room,) = rooms_of(hub, 1)

    def fail_once(*_args):
        delattr(room, method)
        raise KeyError("a bug")

    setattr(room, method, fail_once)
    async with driving(hub, [room]):
        await until(lambda: room.confirmed == 50, within=30)
    assert "KeyError: 'a bug'" in caplog.text


async def test_33_is_never_on_air_and_reaches_a_relay_that_has_timed_out(hub):
    (room,), air = rooms_of(hub, 1), Air(hub)
    room.valve = 33
    await asyncio.sleep(HOUR)
    async with driving(hub, [room]):
        await asyncio.sleep(500)
    assert [poll.valve for poll in air.polls] == [34]
    assert (room.confirmed, hub.relays[room.code].valve) == (33, 34)


@pytest.mark.parametrize("build", [2015, 2016])
async def test_slow_replies_of_a_dead_sensor_are_no_misses(build):
    async with Hub(build=build) as hub:
        (slow,), misses, replies = rooms_of(hub, 1), [], []
        hub.relays[slow.code].sensor_dead = True
        slow.on_reply = lambda reply, answers: replies.append((reply, answers))
        async with driving(hub, [slow]) as (driver, _):
            await asyncio.sleep(60)
            # The relay's 9.2 s, and then the wait for a prompt to close.
            hub.relays[slow.code].sensor_dead = False
            hub.relays[slow.code].pinned_room, hub.relays[slow.code].humidity = 0, 100
            hub.radio.reply_delay_s = 9.2 + 1.6
            slow.on_miss = lambda lost: misses.append(lost)
            for _ in range(5):
                driver.request(slow.code, urgent=True)
                await asyncio.sleep(60)
    assert (len(replies) > 5, misses) == (True, [])
    assert {(r.humidity, r.room_c, bool(sent)) for r, sent in replies[-5:]} == {
        (None, None, True)
    }


async def test_hub_without_its_key_is_down_until_it_has_sent(hub):
    (room,) = rooms_of(hub, 1)
    hub.has_key = False
    async with driving(hub, [room]) as (_, links):
        await asyncio.sleep(300)
        assert {link and link.reason for link in links[1:]} == {"hub_no_key"}
        hub.has_key = True
        await until(lambda: room.confirmed == 50, within=30)
    assert links[-1] is None
