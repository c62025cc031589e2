"""A real, onboarded Home Assistant with Hearth installed, as a child process."""

import asyncio
import socket
import time
from contextlib import suppress
from pathlib import Path
from typing import Self

from aiohttp import ClientError

from .api import Api, HassError, until
from .config_dir import HOST, prepare

ROOT = Path(__file__).resolve().parent.parent
INTEGRATION = ROOT / "custom_components" / "hearth"
PYTHON = ROOT / ".venv" / "demo" / "bin" / "python"

START_SECONDS = 300
STOP_SECONDS = 30


def free_port(port: int = 0) -> int:
    """Return `port`, or any port for 0, if it is free; else raise OSError."""
    with socket.create_server((HOST, port)) as server:
        return int(server.getsockname()[1])


class Hass:
    """Runs inside `async with`, where it can also be killed and started again.

    `script/bootstrap demo` makes the environment that it runs in by default.
    """

    launcher = Path(__file__).with_name("launcher.py")

    def __init__(
        self,
        config_dir: Path,
        integration: Path = INTEGRATION,
        *,
        port: int | None = None,
        extra_yaml: str = "",
        python: Path = PYTHON,
    ) -> None:
        port = port or free_port()
        prepare(config_dir, integration, port, extra_yaml)
        self.config_dir = config_dir
        self.api = Api(f"http://{HOST}:{port}")
        self._python = python
        self._output = config_dir / "output.log"
        self._process: asyncio.subprocess.Process | None = None

    async def __aenter__(self) -> Self:
        """Start."""
        await self.start()
        return self

    async def __aexit__(self, *_: object) -> None:
        """Stop."""
        await self.stop()

    @property
    def log(self) -> str:
        """Return all that it has printed, over every start."""
        return self._output.read_text(errors="replace")

    async def start(self) -> None:
        """Start, onboard the first time, log in, and wait until all is set up."""
        with self._output.open("ab", buffering=0) as output:
            # Or what it first prints would seem part of the last run's last record.
            output.write(f"{time.strftime('%Y-%m-%d %H:%M:%S')} Starting\n".encode())
            self._process = await asyncio.create_subprocess_exec(
                self._python,
                "-P",  # Keeps the checkout's modules off the path.
                "-Wdefault::DeprecationWarning",
                self.launcher,
                "--config=.",
                "--log-no-color",
                cwd=self.config_dir,
                stdin=asyncio.subprocess.PIPE,
                stdout=output,
                stderr=output,
                start_new_session=True,  # Ctrl-C is ours to pass on.
            )
        try:
            await until(
                "Home Assistant to listen", self._serves_frontend, START_SECONDS
            )
            if not await self._owner_is_stored():
                await self.api.create_owner()
                # It is saved after a delay; a kill before that would lock us out.
                await until("the owner to be stored", self._owner_is_stored)
            await self.api.log_in()
            await until("Home Assistant to start", self._is_running, START_SECONDS)
        except BaseException:
            await self.kill()
            raise

    async def wait(self) -> int:
        """Wait for the process to end, and return its exit status."""
        assert self._process
        return await self._process.wait()

    async def stop(self) -> None:
        """Shut down in order, or by force if that hangs or is cancelled."""
        assert self._process
        try:
            with suppress(ProcessLookupError, TimeoutError):
                self._process.terminate()
                await asyncio.wait_for(self.wait(), STOP_SECONDS)
        finally:
            await self.kill()

    async def kill(self) -> None:
        """End it as a power cut would, with SIGKILL."""
        assert self._process
        with suppress(ProcessLookupError):
            self._process.kill()
        await self.wait()

    async def _serves_frontend(self) -> bool:
        assert self._process
        if (status := self._process.returncode) is not None:
            raise HassError(f"Home Assistant exited with status {status}")
        try:
            await self.api.rest("GET", "/manifest.json")
        except ClientError, HassError:
            return False
        return True

    async def _owner_is_stored(self) -> bool:
        auth = self.config_dir / ".storage" / "auth"
        return auth.exists() and '"username"' in auth.read_text()

    async def _is_running(self) -> bool:
        config = await self.api.ws("get_config")
        if config["recovery_mode"]:
            raise HassError("Home Assistant started in recovery mode")
        return bool(config["state"] == "RUNNING")
