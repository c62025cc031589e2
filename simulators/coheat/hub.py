"""A REV2 hub and its command line."""

import asyncio
import math
import random
from collections import deque
from pathlib import Path
from typing import Literal, NamedTuple, override

from simulators.base import LOOPBACK, Simulator, cancel, new_log, now
from simulators.faults import Faults

from . import firmware
from .firmware import Personality
from .ports import PtyPort, TcpPort
from .radio import Radio
from .relay import HouseCode, Relay
from .uart import Uart

CYCLE_S = 2.0
SHORT_WINDOW_S = 0.04
SLEEPING_PROMPT_S = 240.0
STATS_INTERVAL_S = 8.0
MAX_COMMAND_LENGTH = 64
UNASKED_LINES = b"\r\nOK\r\n+CC1 * 99 99 25 60 80 20 0 1 0\r\n"


class LoggedCommand(NamedTuple):
    """A line that the hub ran."""

    time: float
    line: str


class Hub(Simulator):
    """A hub, on a pty or behind a TCP gateway. Open its `url`.

    To `faults`, the reply is a command's echo and what follows it. While SILENT is
    held nothing passes either way, and on a pty REFUSED and RESET pull the plug.

    `boiler_on` is the house's boiler, which is on until it is set. Without `has_key`
    this is a secure build that was never given its key, and sends nothing. A relay
    that is already running on the port is `Personality.RELAY` without `reset_on_open`.
    """

    def __init__(
        self,
        transport: Literal["tcp", "pty"] = "tcp",
        *,
        host: str = LOOPBACK,
        port: int = 0,
        path: Path | None = None,
        build: int = 2015,
        personality: Personality = Personality.HUB,
        reset_on_open: bool = True,
        seed: int = 0,
    ) -> None:
        self.build = firmware.BUILDS[build]
        self.personality = personality
        self.reset_on_open = reset_on_open
        self.boot_s = self.build.boot_s
        self.has_key = True
        self.temperature = 23.5
        self.double_frames = False
        self.error_rate = 0.0  # the share of commands that an error line follows
        self.tx_failures = 0  # this many polls will fail to go out
        self.faults = Faults(self.reboot)

        self.commands: deque[LoggedCommand] = new_log()
        self.command_count = 0
        self.dropped_commands = 0
        self.dropped_frames = 0
        self.prompts = 0
        self.resets = 0
        self.opens = 0
        self.id_rewrites = 0

        self._year = build
        self._boiler_on = True
        self._rng = random.Random(seed)
        self.radio = Radio(self._rng, self.hear)
        self._port = (
            PtyPort(path, self.faults, self._opened, self._received)
            if transport == "pty"
            else TcpPort(host, port, self.faults, self._opened, self._received)
        )
        self._uart = Uart(self._port, self.faults)
        self._frames: list[str] = []
        self._state: Literal["off", "booting", "idle", "prompting"] = "off"
        self._awake_until = -math.inf
        self._tasks: set[asyncio.Task[None]] = set()

    @override
    async def start(self) -> None:
        self._port.start()
        self._launch(boot=False)
        self.radio.run(True)

    @override
    async def stop(self) -> None:
        self._state = "off"
        self.radio.run(False)
        await cancel(*self._tasks)
        self._uart.discard()
        await self._port.stop()

    @property
    def url(self) -> str:
        """The pty's path, or `socket://host:port`."""
        return self._port.url

    @property
    def connections(self) -> int:
        """How many connections are open."""
        return self._port.connections

    @property
    def awake(self) -> bool:
        """Whether the command line prompts every cycle."""
        return now() < self._awake_until

    @property
    def relays(self) -> dict[HouseCode, Relay]:
        """The relays in range, by house code."""
        return self.radio.relays

    @property
    def boiler_on(self) -> bool:
        """Whether hot water reaches the valves, in every room and in any added."""
        return self._boiler_on

    @boiler_on.setter
    def boiler_on(self, on: bool) -> None:
        self._boiler_on = on
        for relay in self.relays.values():
            relay.room.boiler_on = on

    def add_relay(self, first: int, second: int, room_c: float = 19.0) -> Relay:
        """Put a relay with this house code in a room of its own."""
        relay = Relay((first, second), room_c, self._rng, self.radio.alert, self._year)
        relay.room.boiler_on = self._boiler_on
        self.relays[relay.house_code] = relay
        if self._state != "off":
            relay.run(True)
        return relay

    def drop_connections(self) -> None:
        """Break the connection, or pull the pty's plug for a moment."""
        self._uart.reset()

    def reboot(self) -> None:
        """Reset: whatever was under way is lost, and the boot text follows."""
        if self._state != "off":
            self.resets += 1
            self._launch(boot=True)

    def short_prompt(self) -> None:
        """Print a sleeping hub's 40 ms prompt out of turn. It takes no command."""
        self._uart.print("\r\n>")
        self._uart.send(b"\r\n", SHORT_WINDOW_S)

    def print_line(self, line: str) -> None:
        """Print anything, at once."""
        self._uart.print(line + "\r\n")

    def hear(self, frame: str) -> None:
        """Print a frame from the air, as soon as no prompt is open."""
        if self.personality != Personality.HUB or self._state in ("off", "booting"):
            return
        if self._state == "idle":
            self._uart.print(f"{frame}\r\n" * (1 + self.double_frames))
        elif len(self._frames) < self.build.queue_length:
            self._frames.append(frame)
        else:
            self.dropped_frames += 1

    def _opened(self) -> None:
        self.opens += 1
        if self.reset_on_open:
            self.reboot()

    def _received(self, data: bytes) -> None:
        self._uart.receive(data)

    def _launch(self, *, boot: bool) -> None:
        for task in self._tasks:
            task.cancel()
        self._uart.discard()
        self._frames.clear()
        self._state = "booting" if boot else "idle"
        task = asyncio.create_task(self._run())
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)

    async def _run(self) -> None:
        if self._state == "booting":
            self._awake_until = -math.inf
            for line in firmware.boot_lines(self.personality, self.build, self.resets):
                self.print_line(line)
            await asyncio.sleep(self.boot_s)
            self._state = "idle"
            self._stay_awake()
        tick = unprompted = now()
        while True:
            if self._uart.lose_input():
                self._stay_awake()
            if self.personality == Personality.STATS_HUB:
                self.print_line(self._rng.choice(firmware.STATS_LINES))
            if self.awake:
                unprompted = tick
                await self._prompt(self.build.window_s)
            elif (
                self.build.prompts_asleep and tick - unprompted > SLEEPING_PROMPT_S - 1
            ):
                unprompted = tick
                self.print_line(self._status())
                await self._prompt(SHORT_WINDOW_S)
            if not self.awake:
                await self._sleep(tick, unprompted)
            tick += CYCLE_S * max(1, math.ceil((now() - tick) / CYCLE_S))
            await asyncio.sleep(tick - now())

    async def _sleep(self, tick: float, prompted: float) -> None:
        """Skip the cycles in which nothing would happen."""
        deadline = None
        if self.personality == Personality.STATS_HUB:
            deadline = tick + STATS_INTERVAL_S - 1
        elif self.build.prompts_asleep:
            deadline = prompted + SLEEPING_PROMPT_S - 1
        if await self._uart.wait_for_input(deadline):
            self._stay_awake()

    def _stay_awake(self) -> None:
        self._awake_until = now() + self.build.sleep_after_s

    async def _prompt(self, window_s: float) -> None:
        await self._uart.drain()
        if self._uart.lose_input():
            self._stay_awake()
        self._state = "prompting"
        self.prompts += 1
        dropped = self.dropped_frames
        self._uart.print("\r\n>")
        await self._read_command(now() + window_s)
        if self._state != "prompting":
            return
        self._state = "idle"
        if self.dropped_frames > dropped:
            self.print_line(f"!RX DROP {self.dropped_frames % 256}")
        while self._frames:
            self.hear(self._frames.pop(0))

    async def _read_command(self, deadline: float) -> None:
        typed = b""
        while data := await self._uart.read(deadline):
            self._stay_awake()
            typed += data
            if data.endswith((b"\r", b"\n")):
                line = typed[:-1][:MAX_COMMAND_LENGTH].decode("latin-1")
                self._answer(line, echo=data[:-1])
                return
            self._uart.send(data)
        self.dropped_commands += bool(typed)
        self.print_line("")

    def _answer(self, line: str, echo: bytes) -> None:
        if not line:
            self.print_line("")
        elif not self.faults.swallows(self._uart):
            self.commands.append(LoggedCommand(now(), line))
            self.command_count += 1
            lines = self._execute(line)
            if self._rng.random() < self.error_rate:
                lines.append(self._rng.choice(firmware.ERROR_LINES))
            text = "\r\n".join(("", *lines, "")).encode()
            # The echo went out while the command came in, so it adds no time.
            delay = self._uart.reserve(len(text))
            self.faults.reply(self._uart, echo + text, UNASKED_LINES, delay)
        elif self._state == "booting":
            self._uart.send(echo[: len(echo) // 2])

    def _execute(self, line: str) -> list[str]:
        is_hub = self.personality == Personality.HUB
        line = line.lstrip("0123456789 ")
        match line[:1].upper():
            case "+" if is_hub:
                lines = self._poll(line)
            case "+" if self.personality == Personality.RELAY:
                lines = ["FAILED"]
            case "S":
                lines = [f"Resets: {self.resets}", "Overruns: 0"]
            case "E":
                self._awake_until = -math.inf
                lines = []
            case "I":
                self.id_rewrites += 1
                lines = ["OK"] if is_hub else []  # Other firmware's captures show none.
            case _:
                return [*(firmware.HELP if self.build.has_help else ()), "OK"]
        return [*lines, self._status()]

    def _poll(self, line: str) -> list[str]:
        if not (poll := firmware.parse_poll(line)):
            return ["FAILED"]
        if not self.has_key:
            return ["!TX key", "FAILED"]
        if self.tx_failures:
            self.tx_failures -= 1
            return ["!TX fail", "FAILED"]
        self.radio.transmit(poll, self.build.airtime_s)
        return ["OK"]

    def _status(self) -> str:
        return firmware.status_line(self.personality, self.build, self.temperature)
