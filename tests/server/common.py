"""A device and a client that share no code with the server, and its process."""

import asyncio
import re
import signal
import subprocess
import sys
from collections import deque
from contextlib import contextmanager, suppress
from pathlib import Path

ROOT = Path(__file__).parents[2]
TOKEN, OWN_TOKEN, DEVICE = "T" * 32, "O" * 32, "D" * 32
SHARED = f'tokens = ["{TOKEN}"]\n[[devices]]\nid = "{DEVICE}"\n'
OWN = f'{SHARED}token = "{OWN_TOKEN}"\n'
USER = '[[users]]\nname = "ann"\npassword = "correct horse"\n'


def command(number, data=b"", device_type=1):
    return device_type.to_bytes(4) + number.to_bytes(2) + data


COLOR, PROGRAM, SPEED = (command(number) for number in range(3))
SET_RED, INTERRUPT = command(3, b"\xff\0\0"), command(6, b"x")
SIZES = {COLOR: 3, PROGRAM: 1, SPEED: 2}


def packet(kind, body):
    return (8 + len(body)).to_bytes(4) + kind.to_bytes(4) + body


def hello(token=TOKEN, device=DEVICE):
    return packet(0, b"\0\3" + (token + device).encode())


class Peer:
    """A connection that keeps the bodies of the packets that it is sent."""

    def __init__(self, reader, writer):
        self.writer = writer
        self.verdict = None
        self.commands, self.responses = [], []
        self.task = asyncio.create_task(self._read(reader))

    async def _read(self, reader):
        with suppress(OSError, EOFError):
            while True:
                header = await reader.readexactly(8)
                body = await reader.readexactly(int.from_bytes(header[:4]) - 8)
                if header[7] == 1:
                    self.verdict = body[0]
                elif header[7] == 2:
                    self.commands.append(body)
                    await self.obey(body)
                else:
                    self.responses.append(body)

    async def obey(self, body):
        """Skip a command, as a client does."""

    @property
    def ended(self):
        return self.task.done()

    async def ask(self, *bodies, seconds=0.1):
        """Send commands, and return the responses that come in the time."""
        self.responses = []
        self.writer.write(b"".join(packet(2, body) for body in bodies))
        await asyncio.sleep(seconds)
        return self.responses

    async def close(self):
        self.writer.transport.abort()
        self.task.cancel()
        await asyncio.sleep(0.01)


class Device(Peer):
    """A strip that fills each answer with the number of the command that it answers.

    `delays` has the seconds that each of the next answers takes, or None to lose it.
    """

    def __init__(self, reader, writer):
        super().__init__(reader, writer)
        self.ack = self.other = None  # the answers to sets, and to unknown commands
        self.delays = deque()
        self.dead = False

    def answer(self, body):
        if body in SIZES:
            return bytes([len(self.commands) % 256]) * SIZES[body]
        return self.ack if body[:4] == COLOR[:4] and 3 <= body[5] <= 7 else self.other

    async def obey(self, body):
        if self.dead or (answer := self.answer(body)) is None:
            return
        if (delay := self.delays.popleft() if self.delays else 0) is not None:
            await asyncio.sleep(delay)
            self.writer.write(packet(3, answer))


@contextmanager
def running(*arguments, program=(sys.executable, "-m", "hearth_server"), **options):
    """Yield the process, with its `port` and `log`; expect a clean stop at SIGTERM."""
    options.setdefault("cwd", ROOT)
    with subprocess.Popen(
        [*program, *arguments], stderr=subprocess.PIPE, text=True, **options
    ) as process:
        try:
            process.log = ""
            while not (found := re.search(r"Listening on \S+ port (\d+)", process.log)):
                line = process.stderr.readline()
                assert line, process.log
                process.log += line
            process.port = int(found[1])
            yield process
        finally:
            process.send_signal(signal.SIGTERM)
        process.log += process.stderr.read()
        assert process.wait() == 0
        assert process.log.endswith("Stopped\n")
        assert "Traceback" not in process.log
