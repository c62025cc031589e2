"""`python -m hearth_server`, as a real process in real time."""

import hashlib
import os
import socket
import ssl
import subprocess
import sys
import tomllib

import pytest

from tests.server.common import OWN, OWN_TOKEN, ROOT, TOKEN, hello, packet, running


def run(*arguments, **options):
    program = [sys.executable, "-m", "hearth_server", *arguments]
    return subprocess.run(
        program, cwd=ROOT, capture_output=True, text=True, timeout=30, **options
    )


def test_first_file_and_certificate_outlive_a_restart(tmp_path):
    path = tmp_path / "hearth-server" / "config.toml"
    assert run("--config", path, "--create", "--check").returncode == 0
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
def test_bad_set_up_is_explained_and_left_alone(tmp_path, text, pem, message):
    path, key = tmp_path / "config.toml", tmp_path / "server.pem"
    key.write_text(pem)
    if text:
        path.write_text(f"port = 0\n{text}\n{OWN}")
    result = run("--config", path)
    assert (result.returncode, key.read_text(), path.exists()) == (78, pem, bool(text))
    assert message in result.stderr
    assert not any(it in result.stderr for it in (TOKEN, OWN_TOKEN, "Traceback"))


def test_busy_port_and_public_file_are_explained(tmp_path):
    path = tmp_path / "config.toml"
    with socket.create_server(("127.0.0.1", 0)) as taken:
        path.write_text(f"port = {taken.getsockname()[1]}\n{OWN}")
        path.chmod(0o644)
        result = run("--config", path)
    assert result.returncode == 1
    assert "see host and port" in result.stderr
    assert "chmod 600" in result.stderr
