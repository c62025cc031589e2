"""The `hearth-server` command."""

import hashlib
import os
import socket
import ssl
import subprocess
import sys
import tomllib

import pytest

from hearth_server import cli
from tests.server.common import OWN, OWN_TOKEN, ROOT, TOKEN, hello, packet, running


@pytest.fixture
def run(monkeypatch, capsys):
    """Return a function that runs the command here, for its status and its errors."""

    def command(*arguments):
        monkeypatch.setattr(sys, "argv", ["hearth-server", *map(str, arguments)])
        try:
            cli.main()
        except SystemExit as stop:
            return stop.code, capsys.readouterr().err
        return 0, capsys.readouterr().err

    return command


def test_first_run_writes_a_file_but_a_check_does_not(run, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path))
    assert (run("--check")[0], list(tmp_path.iterdir())) == (78, [])
    # The file's own port may belong to something else on this machine.
    program = (
        "from hearth_server import cli, config; config.DEFAULT_PORT = 0; cli.main()"
    )
    with running(program=[sys.executable, "-c", program]) as server:
        assert f"Wrote {tmp_path}/hearth-server/config.toml" in server.log
        assert "Listening on 127.0.0.1" in server.log
    assert run("--check")[0] == 0


def test_first_file_and_certificate_outlive_a_restart(run, tmp_path):
    path = tmp_path / "hearth-server" / "config.toml"
    assert run("--config", path, "--create", "--check")[0] == 0
    text = path.read_text().replace("= 4434", "= 0").replace('= "tcp"', '= "tls"')
    path.write_text(text)
    settings = tomllib.loads(text)
    (token,), (device,) = settings["tokens"], settings["devices"]
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    tls.check_hostname, tls.verify_mode = False, ssl.CERT_NONE
    pins, key = set(), path.with_name("server.pem")
    for _ in range(2):
        # The connection is still open when the server is stopped.
        with (
            tls.wrap_socket(socket.socket()) as sock,
            running(env=os.environ | {"XDG_CONFIG_HOME": str(tmp_path)}) as server,
        ):
            sock.connect(("127.0.0.1", server.port))
            sock.sendall(hello(token, device["id"]))
            assert sock.recv(9) == packet(1, b"\0")
            pins.add(hashlib.sha256(sock.getpeercert(True)).hexdigest())
        (pin,) = pins
        assert pin in server.log
        assert f"127.0.0.1 connected for device {device['id']}" in server.log
        assert token not in server.log
        assert device["token"] not in server.log
        assert {it.stat().st_mode & 0o777 for it in path.parent.iterdir()} == {0o600}
        key.chmod(0o644)


@pytest.mark.parametrize(
    ("text", "pem", "message"),
    [
        (None, "", "--create writes one"),
        ("prot = 1", "", "did you mean port?"),
        ('transport = "tls"', "junk", "server.pem is damaged"),
        ('transport = "tls"\ncertificate = "none"', "", "certificate must be the path"),
        ('transport = "tls"\ncertificate = "server.pem"', "junk", "a matching pair"),
    ],
)
def test_bad_set_up_is_explained_and_left_alone(run, tmp_path, text, pem, message):
    path, key = tmp_path / "config.toml", tmp_path / "server.pem"
    key.write_text(pem)
    if text:
        path.write_text(f"port = 0\n{text}\n{OWN}")
    status, errors = run("--config", path)
    assert (status, key.read_text(), path.exists()) == (78, pem, bool(text))
    assert message in errors
    assert not any(it in errors for it in (TOKEN, OWN_TOKEN))


def test_busy_port_and_public_file_are_explained(tmp_path):
    path = tmp_path / "config.toml"
    with socket.create_server(("127.0.0.1", 0)) as taken:
        path.write_text(f"port = {taken.getsockname()[1]}\n{OWN}")
        path.chmod(0o644)
        program = [sys.executable, "-m", "hearth_server", "--config", path]
        result = subprocess.run(program, cwd=ROOT, capture_output=True, text=True)
    assert result.returncode == 1
    assert "see host and port" in result.stderr
    assert "chmod 600" in result.stderr
