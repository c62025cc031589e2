"""The time that the server adds to a command, and its memory, with 10 and 100 strips.

Each server is the real command in a process of its own. Every strip has a connection
and a client's, and all are used in turn. The yardstick for time is the same exchange
on a direct connection. Memory is what Python has allocated beyond a server that holds
one strip, counted in a second run because counting is slow.
"""

import gc
import re
import signal
import socket
import ssl
import statistics
import subprocess
import sys
import time
import tracemalloc
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from harness.report import report
from hearth_server import cli

FEW, MANY = 10, 100
COMMANDS = 5000
GROWTH = 1.2
TOKEN = "T" * 32
WELCOME = bytes.fromhex("00000009 00000001 00")
QUESTION = bytes.fromhex("0000000E 00000002 00000001 0000")
ANSWER = bytes.fromhex("0000000B 00000003 0A141E")

type Pair = tuple[socket.socket, socket.socket]


def exchange(pair: Pair) -> float:
    """Return the seconds from a client's question to its having the answer."""
    client, strip = pair
    start = time.perf_counter()
    client.sendall(QUESTION)
    question = strip.recv(64)
    strip.sendall(ANSWER)
    answer = client.recv(64)
    seconds = time.perf_counter() - start
    if (question, answer) != (QUESTION, ANSWER):
        raise RuntimeError("the server spoilt an exchange")
    return seconds


def dial(port: int, transport: str) -> socket.socket:
    """Connect on loopback."""
    sock = socket.create_connection(("127.0.0.1", port))
    sock.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    if transport == "tcp":
        return sock
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    tls.check_hostname, tls.verify_mode = False, ssl.CERT_NONE
    return tls.wrap_socket(sock)


@contextmanager
def house(
    strips: int, transport: str, shared: bool, module: str = "hearth_server"
) -> Iterator[tuple[subprocess.Popen[str], list[Pair]]]:
    """Run a server, and yield it with a client and a device for each strip."""
    devices = {f"{n:032}": TOKEN if shared else f"K{n:031}" for n in range(strips)}
    text = f'port = 0\ntransport = "{transport}"\ntokens = ["{TOKEN}"]\n' + "".join(
        f'[[devices]]\nid = "{name}"\n' + ("" if shared else f'token = "{token}"\n')
        for name, token in devices.items()
    )
    with ExitStack() as stack:
        path = Path(stack.enter_context(TemporaryDirectory()), "config.toml")
        path.write_text(text)
        log = stack.enter_context(path.with_name("log").open("w"))
        command = [sys.executable, "-m", module, "--config", str(path)]
        process = stack.enter_context(
            subprocess.Popen(command, stdout=subprocess.PIPE, stderr=log, text=True)
        )
        stack.callback(process.terminate)
        said = Path(log.name).read_text
        while not (port := re.search(r"Listening on \S+ port (\d+),", said())):
            if process.poll() is not None:
                raise RuntimeError(said())
            time.sleep(0.05)

        def join(token: str, name: str) -> socket.socket:
            sock = stack.enter_context(dial(int(port[1]), transport))
            sock.sendall(
                bytes.fromhex("0000004A 00000000 0003") + (token + name).encode()
            )
            if sock.recv(64) != WELCOME:
                raise RuntimeError("the server refused a handshake")
            return sock

        pairs = []
        for name, token in devices.items():
            strip = join(token, name)
            pairs.append((join(TOKEN, name), strip))
            exchange(pairs[-1])
        yield process, pairs


def added_seconds(transport: str, shared: bool) -> tuple[float, float]:
    """Return the median time that each server adds. They take turns, to share noise."""
    with (
        house(FEW, transport, shared) as (_, few),
        house(MANY, transport, shared) as (_, many),
        socket.create_server(("127.0.0.1", 0)) as listener,
        dial(listener.getsockname()[1], "tcp") as client,
        listener.accept()[0] as strip,
    ):
        houses = ([(client, strip)], few, many)
        times: list[list[float]] = [[], [], []]
        for start in range(0, COMMANDS, MANY):
            for pairs, found in zip(houses, times, strict=True):
                turns = range(start, start + MANY)
                found += [exchange(pairs[n % len(pairs)]) for n in turns]
    direct, with_few, with_many = map(statistics.median, times)
    return with_few - direct, with_many - direct


def allocated(strips: int, transport: str, shared: bool) -> int:
    """Return the bytes that a server holds once its strips have been polled."""
    with house(strips, transport, shared, "benchmarks.server") as (process, pairs):
        for pair in pairs * 10:
            exchange(pair)
        process.send_signal(signal.SIGUSR1)
        assert process.stdout
        return int(process.stdout.readline())


def counted_server() -> None:
    """Run the server, and print its allocated bytes at each SIGUSR1."""

    def tell(*_: object) -> None:
        gc.collect()
        print(tracemalloc.get_traced_memory()[0], flush=True)

    signal.signal(signal.SIGUSR1, tell)
    tracemalloc.start()
    cli.main()


def main() -> bool:
    """Run the benchmark, and return whether it meets its targets."""
    results = []
    for transport, shared in (("tcp", False), ("tcp", True), ("tls", False)):
        case = f"{transport}, {'shared token' if shared else 'own tokens'}"
        few, many = added_seconds(transport, shared)
        note = f"{few * 1e6:.0f} and {many * 1e6:.0f} microseconds"
        label = f"{MANY} strips against {FEW} ({case})"
        results.append(report(f"Time, {label}", many / few, GROWTH, note))
        base = allocated(1, transport, shared)
        few, many = (
            (allocated(n, transport, shared) - base) / (n - 1) for n in (FEW, MANY)
        )
        note = f"{few / 1024:.1f} and {many / 1024:.1f} KiB a strip"
        results.append(report(f"Memory, {label}", many / few, GROWTH, note))
    return all(results)


if __name__ == "__main__":
    if "--config" in sys.argv:
        counted_server()
    else:
        sys.exit(not main())
