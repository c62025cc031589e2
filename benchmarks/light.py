"""Time a light action, from the call to its bytes at the device.

The yardstick is a light entity that does nothing but write to a bare socket. The
device runs in another process, so that it notes the time as soon as the bytes arrive.
"""

import asyncio
import multiprocessing
import socket
import statistics
import sys
import threading
import time
from multiprocessing.connection import Connection
from typing import Any, override

from homeassistant.components.light import DATA_COMPONENT, ColorMode, LightEntity

from harness import user
from harness.report import report

from .home import home

CALLS = 60
PAUSE_S = 0.15  # Keeps the calls under the rate at which a flood is thinned out.
SET_COLOR = bytes.fromhex("00000011 00000002 00000001 0003")


def serve(client: socket.socket, times: Connection) -> None:
    """Answer as a strip would, and tell the time at which each colour arrives."""
    answers = {0: bytes(3), 1: b"\0", 2: b"\0\x64"}
    stream = client.makefile("rb")
    while header := stream.read(8):
        arrived = time.monotonic()
        body = stream.read(header[3] - 8)
        if header[7] == 0:
            client.sendall(bytes.fromhex("00000009 00000001 00"))
        elif answer := answers.get(body[5]):
            client.sendall(bytes([0, 0, 0, 8 + len(answer), 0, 0, 0, 3]) + answer)
        else:
            answers[0] = body[6:]
            times.send(arrived)


def device(times: Connection) -> None:
    """Listen on loopback, having told the port."""
    listener = socket.create_server(("127.0.0.1", 0))
    times.send(listener.getsockname()[1])
    while True:
        threading.Thread(target=serve, args=(listener.accept()[0], times)).start()


class BareLight(LightEntity):
    """Writes its colour to a socket, and does nothing else."""

    _attr_name = "bare"
    _attr_should_poll = False
    _attr_color_mode = ColorMode.RGB
    _attr_supported_color_modes = {ColorMode.RGB}  # noqa: RUF012

    def __init__(self, sock: socket.socket) -> None:
        self._sock = sock

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        """Write the colour."""
        self._sock.send(SET_COLOR + bytes(kwargs["rgb_color"]))


async def measure(times: Connection) -> tuple[float, float]:
    """Return the median seconds of our light and of the bare one, called in turn."""
    port = times.recv()
    async with home(simulated=False) as hass:
        form = await user.start_flow(hass, "homecontroller")
        address = {"host": "127.0.0.1", "port": port, "transport": "tcp"}
        login = {"token": "t" * 32, "device_id": "d" * 32, "name": "ours"}
        await user.submit(hass, await user.submit(hass, form, address), login)
        delays: dict[str, list[float]] = {"light.ours": [], "light.bare": []}
        with socket.create_connection(("127.0.0.1", port)) as sock:
            sock.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            await hass.data[DATA_COMPONENT].async_add_entities([BareLight(sock)])
            for count in range(CALLS):
                for light, found in delays.items():
                    await asyncio.sleep(PAUSE_S)
                    start = time.monotonic()
                    await user.act(hass, light, "turn_on", rgb_color=(255, count, 0))
                    found.append(times.recv() - start)
    ours, bare = map(statistics.median, delays.values())
    return ours, bare


def main() -> bool:
    """Run the benchmark, and return whether it meets its target."""
    ours_end, devices_end = multiprocessing.Pipe()
    process = multiprocessing.Process(target=device, args=(devices_end,), daemon=True)
    process.start()
    try:
        ours, bare = asyncio.run(measure(ours_end))
    finally:
        process.terminate()
    note = f"{ours * 1e6:.0f} against {bare * 1e6:.0f} microseconds"
    return report("Light action, against a bare socket", ours / bare, 1.3, note)


if __name__ == "__main__":
    sys.exit(not main())
