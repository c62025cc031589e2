"""Adding a hub, on each kind of port, and being told what is wrong."""

import asyncio
import logging
import os
import socket
from contextlib import asynccontextmanager
from types import SimpleNamespace

import pytest
import serial
import serialx
from homeassistant.components.usb.serial_proxy_stub import (
    HassESPHomeSerialStub,
    HassESPHomeSerialStubTransport,
)
from homeassistant.config_entries import ConfigEntryState
from homeassistant.helpers.selector import SerialPortSelector
from pytest_homeassistant_custom_component.common import MockConfigEntry
from serial import rfc2217
from serialx.platforms.serial_socket import SocketSerialTransport

from harness.clock import PTY_GRACE
from harness.user import (
    add_hub,
    add_relay,
    created,
    error_of,
    log_lines,
    start_flow,
    start_reconfigure,
    state,
    submit,
    until,
)
from simulators.coheat import Hub, Personality
from simulators.faults import Fault
from tests.coheat.common import CLIMATE, DEMAND, VALVE, do

SECRET = "c2VjcmV0LWtleQ"


async def try_port(hass, device):
    return await submit(hass, await start_flow(hass, "coheat"), {"device": device})


async def test_port_is_picked_and_tested_without_a_poll(hass, hub):
    form = await start_flow(hass, "coheat")
    assert isinstance(form["data_schema"].schema["device"], SerialPortSelector)
    entry = created(await submit(hass, form, {"device": f" {hub.url.upper()}/ "}))
    assert entry.data["device"] == hub.url
    await asyncio.sleep(600)
    assert {command.line for command in hub.commands} == {"+", "E"}


async def test_new_hub_leads_on_to_its_first_relay(hass, hub, relay):
    kind, flow_id = (await try_port(hass, hub.url))["next_flow"]
    assert kind == "config_subentries_flow"
    form = hass.config_entries.subentries.async_get(flow_id)
    created(await submit(hass, form, {"name": "Lounge", "house_code": "12 34"}))
    await until(lambda: relay.valve == 100, within=20)


async def test_hubs_get_different_titles(hass, entry):
    async with Hub() as second, Hub() as third:
        entries = [entry, await add_hub(hass, second), await add_hub(hass, third)]
    assert [e.title for e in entries] == ["COHEAT hub", "COHEAT hub 2", "COHEAT hub 3"]


async def test_host_and_port_are_a_gateway(hass, hub):
    address = hub.url.removeprefix("socket://")
    entry = created(await try_port(hass, f" {address.replace(':', ' : ')}/"))
    assert entry.data["device"] == hub.url
    for same in (address, hub.url, f"RFC2217://{address}", address.replace(":", ":0")):
        assert (await try_port(hass, same))["reason"] == "already_configured"


@pytest.mark.parametrize("build", [2015, 2016])
@pytest.mark.parametrize(
    ("personality", "error"),
    [(Personality.RELAY, "not_a_hub"), (Personality.NO_CC1, "wrong_firmware")],
)
async def test_wrong_board_that_is_already_running(hass, build, personality, error):
    async with Hub(build=build, personality=personality, reset_on_open=False) as board:
        assert error_of(await try_port(hass, board.url)) == error


async def test_hub_that_says_it_has_no_key(hass, hub):
    asyncio.get_running_loop().call_later(3, hub.print_line, "!TX key")
    assert error_of(await try_port(hass, hub.url)) == "hub_no_key"


@pytest.mark.parametrize("build", [2015, 2016])
@pytest.mark.parametrize("reset_on_open", [True, False])
async def test_hub_that_boots_or_sleeps(hass, build, reset_on_open):
    async with Hub(build=build, reset_on_open=reset_on_open) as hub:
        hub.add_relay(12, 34, 16)
        await add_relay(hass, await add_hub(hass, hub))
        assert state(hass, VALVE) == "100"
        temperature = "23.5" if build == 2015 else "unknown"
        assert state(hass, "sensor.coheat_hub_temperature") == temperature


@pytest.mark.parametrize(
    ("personality", "error"),
    [
        (Personality.RELAY, "not_a_hub"),
        (Personality.STATS_HUB, "wrong_firmware"),
        (Personality.NO_CC1, "wrong_firmware"),
    ],
)
async def test_wrong_board(hass, hub, personality, error):
    hub.personality = personality
    form = await try_port(hass, hub.url)
    assert error_of(form) == error
    hub.personality = Personality.HUB
    created(await submit(hass, form, {"device": hub.url}))


@pytest.mark.parametrize(
    ("fault", "error"),
    [
        (Fault.SILENT, "hub_silent"),
        (Fault.REFUSED, "cannot_connect"),
        (Fault.RESET, "connection_lost"),
    ],
)
async def test_bad_gateway(hass, hub, fault, error):
    hub.faults.hold(fault)
    assert error_of(await try_port(hass, hub.url)) == error


async def test_hub_that_prompts_but_does_not_hear(hass, hub):
    hub.faults.once(Fault.SILENT, times=10)
    assert error_of(await try_port(hass, hub.url)) == "hub_silent"


@pytest.mark.parametrize(
    "device",
    [
        "",
        "a\0b",
        "socket://127.0.0.1",
        "socket://127.0.0.1:x",
        "ftp://127.0.0.1:1",
        "127.0.0.1",
        "127.0.0.1:x",
        "127.0.0.1:99999",
    ],
)
async def test_not_a_port(hass, device):
    assert error_of(await try_port(hass, device)) == "port_invalid"


async def test_paths_that_are_no_hub(hass, tmp_path):
    (tmp_path / "file").touch()
    assert error_of(await try_port(hass, str(tmp_path / "ttyUSB0"))) == "port_missing"
    assert error_of(await try_port(hass, str(tmp_path / "file"))) == "port_invalid"
    assert error_of(await try_port(hass, os.devnull)) == "port_invalid"
    assert error_of(await try_port(hass, str(tmp_path))) == "port_invalid"


async def test_usb_port_busy_then_unplugged_and_back(hass, clock, tmp_path, caplog):
    clock.grace = PTY_GRACE
    async with Hub("pty", path=tmp_path / "hub") as hub:
        hub.add_relay(12, 34, 16)
        _, other = await serialx.open_serial_connection(url=hub.url, baudrate=4800)
        assert error_of(await try_port(hass, hub.url)) == "port_busy"
        other.close()
        await other.wait_closed()

        entry = await add_hub(hass, hub)
        await add_relay(hass, entry)
        (tmp_path / "by-id").symlink_to(hub.url)
        again = await try_port(hass, str(tmp_path / "by-id"))
        assert again["reason"] == "already_configured"

        hub.faults.hold(Fault.REFUSED)
        await asyncio.sleep(40)
        assert state(hass, CLIMATE) == "unavailable"
        hub.faults.clear()
        await until(lambda: state(hass, VALVE) == "100", within=60)
        assert len(log_lines(caplog)) == 2
        await hass.config_entries.async_unload(entry.entry_id)


async def test_reconfigure_keeps_the_rooms(hass, hub, entry, lounge):
    await do(hass, CLIMATE, "set_temperature", temperature=23)
    form = await start_reconfigure(hass, entry)
    form = await submit(hass, form, {"device": "socket://127.0.0.1"})
    assert error_of(form) == "port_invalid"
    assert entry.state is ConfigEntryState.LOADED

    async with Hub() as new:
        relay = new.add_relay(12, 34, 16)
        done = await submit(hass, form, {"device": new.url})
        assert done["reason"] == "reconfigure_successful"
        await until(lambda: relay.wanted_valve == 100, within=20)
        assert (state(hass, CLIMATE, "temperature"), hub.connections) == (23, 0)


class Gateway(rfc2217.PortManager):
    """Also acknowledges the two state masks, as the RFC says and serialx awaits."""

    def _telnet_process_subnegotiation(self, suboption):
        super()._telnet_process_subnegotiation(suboption)
        command = suboption[1:2]
        if command in (rfc2217.SET_LINESTATE_MASK, rfc2217.SET_MODEMSTATE_MASK):
            answer = rfc2217.RFC2217_ANSWER_MAP[command]
            self.rfc2217_send_subnegotiation(answer, suboption[2:])


@asynccontextmanager
async def rfc2217_gateway(hub):
    """Put pyserial's RFC 2217 server in front of the hub."""
    uart = serial.serial_for_url("loop://")
    tasks = set()

    async def serve(reader, writer):
        tasks.add(asyncio.current_task())
        manager = Gateway(uart, writer)
        port = int(hub.url.rpartition(":")[2])
        hub_reader, hub_writer = await asyncio.open_connection("127.0.0.1", port)

        async def copy(source, convert, sink):
            while data := await source.read(1024):
                sink.write(b"".join(convert(data)))
            sink.close()

        await asyncio.gather(
            copy(reader, manager.filter, hub_writer),
            copy(hub_reader, manager.escape, writer),
            return_exceptions=True,
        )

    listener = socket.create_server(("127.0.0.1", 0))
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    async with await asyncio.start_server(serve, sock=listener):
        url = f"rfc2217://127.0.0.1:{listener.getsockname()[1]}"
        yield SimpleNamespace(url=url, uart=uart)
        await asyncio.wait(tasks)


async def test_rfc2217_gateway(hass, hub, relay):
    async with rfc2217_gateway(hub) as gateway:
        entry = await add_hub(hass, gateway)
        await add_relay(hass, entry)
        uart = gateway.uart
        line = uart.baudrate, uart.bytesize, uart.parity, uart.stopbits
        assert (line, relay.valve) == ((4800, 8, "N", 1), 100)
        hub.faults.hold(Fault.SILENT)
        await until(lambda: state(hass, VALVE) == "unavailable", within=75)
        hub.faults.clear()
        await until(lambda: state(hass, VALVE) == "100", within=60)
        await hass.config_entries.async_unload(entry.entry_id)


@pytest.fixture
def proxy():
    """Let a test say what opens ESPHome's URLs."""
    undo = []

    def register(transport):
        undo.append(
            serialx.register_uri_handler(
                scheme="esphome-hass://",
                unique_scheme=f"test-{len(undo)}://",
                sync_cls=HassESPHomeSerialStub,
                async_transport_cls=transport,
                weight=10 + len(undo),
            )
        )

    yield register
    for unregister in undo:
        unregister()


async def test_esphome_proxy_that_loads_after_us(hass, hub, proxy, caplog):
    class Loaded(SocketSerialTransport):
        async def _connect(self, *, path, **settings):
            await super()._connect(path=hub.url, **settings)

    caplog.set_level(logging.DEBUG)
    url = f"esphome-hass://esphome/abc?port_name=hub&key={SECRET}"
    proxy(HassESPHomeSerialStubTransport)
    assert error_of(await try_port(hass, url)) == "cannot_connect"
    entry = MockConfigEntry(
        domain="hearth", title="COHEAT hub", data={"family": "coheat", "device": url}
    )
    entry.add_to_hass(hass)
    assert await hass.config_entries.async_setup(entry.entry_id)
    await asyncio.sleep(120)
    assert state(hass, DEMAND) == "unavailable"
    proxy(Loaded)
    await until(lambda: state(hass, DEMAND) == "off", within=30)
    assert SECRET not in caplog.text


@pytest.mark.parametrize("kind", [RuntimeError, serialx.SerialException, ValueError])
async def test_any_error_of_a_proxy_keeps_its_url_secret(hass, proxy, caplog, kind):
    class Broken(HassESPHomeSerialStubTransport):
        async def _connect(self, *, path, **_settings):
            raise kind(f"cannot open {path}")

    caplog.set_level(logging.DEBUG)
    proxy(Broken)
    form = await try_port(hass, f"esphome-hass://esphome/abc?key={SECRET}")
    error = "port_invalid" if kind is ValueError else "cannot_connect"
    assert error_of(form) == error
    assert SECRET not in caplog.text + str(form["description_placeholders"])
