"""`python -m simulators`, as a real process in real time."""

import re
import signal
import socket
import subprocess
import sys
from contextlib import contextmanager
from itertools import takewhile
from pathlib import Path

import pytest

from simulators.arguments import build_parser
from tests.simulators.common import (
    COLOR,
    DEVICE,
    GET_COLOR,
    GET_PROGRAM,
    RAVE,
    SET_COLOR,
    TOKEN,
    WELCOME,
    hello,
)


@contextmanager
def running(*arguments, stop=signal.SIGTERM):
    with subprocess.Popen(
        [sys.executable, "-m", "simulators", *arguments],
        cwd=Path(__file__).parents[2],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    ) as process:
        try:
            yield "".join(takewhile(lambda line: "Ctrl-C" not in line, process.stdout))
        finally:
            process.send_signal(stop)
        assert (process.stderr.read(), process.wait()) == ("", 0)


def expect(sock, data):
    with sock.makefile("rb", buffering=0) as file:
        assert b"".join(file.read(1) for _ in data) == data


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ([], r"Stoker: 127.*token: \w{32}.*(device ID.*){2}socket://.*12 34.*56 78"),
        (["stoker", "--port-mode", "text"], r"http://127.0.0.1:\d+/stoker.json"),
        (["coheat", "--transport", "pty", "--relay", "1-2"], r"/coheat-.*code: 1 2\n$"),
        (["homecontroller", "--transport", "websocket"], r"fingerprint: \w{64}"),
    ],
)
def test_prints_addresses_and_ends_on_ctrl_c(arguments, expected):
    with running(*arguments, stop=signal.SIGINT) as text:
        assert re.search(expected, text, re.DOTALL)


def test_outside_device_and_two_clients():
    with running("homecontroller", "--token", TOKEN, "--device", DEVICE) as text:
        address = ("127.0.0.1", int(re.search(r"127.0.0.1:(\d+)", text)[1]))
        with (
            socket.create_connection(address, 10) as device,
            socket.create_connection(address, 10) as first,
            socket.create_connection(address, 10) as second,
        ):
            for sock in (device, first, second):
                sock.sendall(hello())
                expect(sock, WELCOME)
            first.sendall(SET_COLOR + GET_COLOR)
            expect(device, SET_COLOR + GET_COLOR)
            second.sendall(GET_PROGRAM)
            device.sendall(COLOR)
            expect(device, GET_PROGRAM)
            device.sendall(RAVE)
            expect(second, RAVE)
            expect(first, COLOR)


def test_bad_token_is_explained(capsys):
    with pytest.raises(SystemExit):
        build_parser().parse_args(["homecontroller", "--token", "short"])
    assert "32 ASCII letters and digits" in capsys.readouterr().err
