"""Outside the checkout, Hearth does its job from each form in which it is shipped."""

import json
import os
import shutil
import socket
import ssl
import subprocess
import sys
import tomllib
from zipfile import ZipFile

import pytest

from demo import check, families, log
from demo.api import until
from demo.hass import ROOT, Hass
from tests.server.common import COLOR, hello, packet, running

pytestmark = pytest.mark.timeout(300)
REPOSITORY = "https://example.org/someone/hearth"


@pytest.fixture
def dist(tmp_path):
    dist = tmp_path / "dist"
    command = [ROOT / "script" / "build", "--output", dist, "--repository", REPOSITORY]
    subprocess.run(command, check=True)
    return dist


def pip_install(source, target):
    """Install with the build backend that is here, so that nothing is fetched."""
    uv = [ROOT / ".venv/tools/bin/uv", "pip", "install", "--python", sys.executable]
    options = ["--no-deps", "--no-build-isolation", "--no-cache", "--target", target]
    subprocess.run([*uv, *options, source], check=True, cwd=target.parent)


def from_zip(dist, site, config_dir):
    name = json.loads((ROOT / "hacs.json").read_text())["filename"]
    folder = config_dir / "custom_components" / "hearth"
    with ZipFile(dist / name) as archive:
        archive.extractall(folder)
    manifest = json.loads((folder / "manifest.json").read_text())
    assert manifest["issue_tracker"] == f"{REPOSITORY}/issues"


def from_wheel(dist, site, config_dir):
    pip_install(next(dist.glob("*.whl")), site)
    program = (
        "import sys, hearth_protocols.coheat; assert 'homeassistant' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", program], check=True, cwd=site)


def from_git(dist, site, config_dir):
    if not (ROOT / ".git").exists():
        pytest.skip("this is not a git checkout")
    pip_install(f"git+{ROOT.as_uri()}", site)


@pytest.mark.parametrize("install", [from_zip, from_wheel, from_git])
async def test_installed_hearth_controls_each_family(
    install, dist, scene, tmp_path, monkeypatch
):
    site, config_dir = tmp_path / "site", tmp_path / "config"
    home = Hass(config_dir)
    shutil.rmtree(config_dir / "custom_components")
    install(dist, site, config_dir)
    monkeypatch.setenv("PYTHONPATH", str(site))
    async with home:
        await families.add_scene(home.api, scene)

        async def heard():
            states = await home.api.states()
            return states["sensor.living_room_valve_position"]["state"].isdigit()

        await until("the relays to answer", heard)
        for control in check.CONTROLS:
            await control(home.api, scene)
    assert log.faults(home.log) == []


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_installed_server_has_all_that_it_needs(source, dist, tmp_path):
    """The environment is empty, so the dependencies come from the package index."""
    if source == "git" and not (ROOT / ".git").exists():
        pytest.skip("this is not a git checkout")
    package = next(dist.glob("*.whl")) if source == "wheel" else f"git+{ROOT.as_uri()}"
    uv, venv = ROOT / ".venv/tools/bin/uv", tmp_path / "venv"
    program, path = venv / "bin" / "hearth-server", tmp_path / "config.toml"
    outside = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": ""}}
    for command in (
        [uv, "venv", "--no-project", "--python", sys.executable, venv],
        [uv, "pip", "install", "--python", venv / "bin" / "python", package],
        [program, "--config", path, "--create", "--check"],
    ):
        subprocess.run(command, check=True, **outside)
    text = path.read_text().replace("= 4434", "= 0").replace('= "tcp"', '= "tls"')
    path.write_text(text)
    settings = tomllib.loads(text)
    (token,), (device,) = settings["tokens"], settings["devices"]
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    tls.check_hostname, tls.verify_mode = False, ssl.CERT_NONE
    with (
        running("--config", path, program=[program], **outside) as server,
        tls.wrap_socket(socket.socket()) as strip,
        tls.wrap_socket(socket.socket()) as client,
    ):
        for sock, secret in ((strip, device["token"]), (client, token)):
            sock.connect(("127.0.0.1", server.port))
            sock.sendall(hello(secret, device["id"]))
            assert sock.recv(64) == packet(1, b"\0")
        client.sendall(packet(2, COLOR))
        assert strip.recv(64) == packet(2, COLOR)
        strip.sendall(packet(3, b"rgb"))
        assert client.recv(64) == packet(3, b"rgb")
