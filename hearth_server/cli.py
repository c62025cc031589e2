"""The `hearth-server` command."""

import asyncio
import logging
import os
import signal
import ssl
import sys
from argparse import ArgumentParser, Namespace
from contextlib import AsyncExitStack
from pathlib import Path

from . import config
from .certificate import Certificate
from .config import Config, ConfigError
from .files import is_public
from .listener import listening
from .server import Server
from .wire import Transport

EXIT_BAD_CONFIG = 78  # EX_CONFIG, after which a restart would not help
CERTIFICATE_FILE = "server.pem"

_LOGGER = logging.getLogger(__name__)


def _arguments() -> Namespace:
    parser = ArgumentParser(
        prog="hearth-server",
        description="Run a HomeController server until Ctrl-C or SIGTERM.",
    )
    parser.add_argument(
        "-c",
        "--config",
        type=Path,
        metavar="FILE",
        help="a TOML file; default: ~/.config/hearth-server/config.toml, which the"
        " first run writes with new tokens",
    )
    parser.add_argument(
        "--create", action="store_true", help="write FILE too, if it is missing"
    )
    parser.add_argument(
        "--check", action="store_true", help="check the configuration, and exit"
    )
    return parser.parse_args()


def _read(path: Path, create: bool) -> Config:
    try:
        if create and not path.exists():
            config.create(path)
            _LOGGER.info("Wrote %s; the token and a device ID are in it", path)
        settings = config.load(path)
    except OSError as error:
        missing = isinstance(error, FileNotFoundError)
        advice = "; --create writes one" if missing else ""
        raise ConfigError(f"{error.strerror}{advice}") from None
    _warn_if_public(path)
    return settings


def _certificate(settings: Config) -> Certificate | None:
    if settings.transport is Transport.TCP:
        return None
    if not settings.certificate:
        path = settings.state_directory / CERTIFICATE_FILE
        try:
            return Certificate.kept(path)
        except ssl.SSLError, ValueError:
            raise ConfigError(
                f"{path} is damaged; restore it, or delete it for a new certificate"
            ) from None
        except OSError as error:
            raise ConfigError(
                f"state_directory cannot keep {path}: {error.strerror}"
            ) from None
    for name, file in ("certificate", settings.certificate), ("key", settings.key):
        if file and not (os.access(file, os.R_OK) and file.is_file()):
            raise ConfigError(f"{name} must be the path of a file that can be read")
    _warn_if_public(settings.key or settings.certificate)
    try:
        return Certificate.load(settings.certificate, settings.key)
    except OSError, ValueError:
        raise ConfigError(
            "certificate and key must be a matching pair in PEM, with no passphrase"
        ) from None


def _warn_if_public(path: Path) -> None:
    if is_public(path):
        _LOGGER.warning("Every user can read %s; run chmod 600 on it", path)


async def _run(settings: Config, certificate: Certificate | None) -> None:
    stopping = asyncio.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        asyncio.get_running_loop().add_signal_handler(number, stopping.set)
    host, transport = settings.host, settings.transport
    server = Server(
        transport,
        settings.framing,
        settings.accounts,
        certificate,
        settings.limits,
        _LOGGER,
    )
    async with AsyncExitStack() as stack:
        try:
            port = await stack.enter_async_context(
                listening(host, settings.port, server.serve)
            )
        except (OSError, TypeError) as error:
            sys.exit(f"hearth-server: cannot listen; see host and port: {error}")
        if certificate:
            _LOGGER.info("SHA-256 fingerprint: %s", certificate.fingerprint)
        if host.startswith("127.") or host in ("::1", "localhost"):
            _LOGGER.info('Only this machine can connect; host = "0.0.0.0" lets in all')
        elif not certificate:
            _LOGGER.warning("Tokens cross the network unencrypted; see transport")
        if not settings.accounts.devices:
            _LOGGER.warning("No devices are listed, so every handshake is refused")
        _LOGGER.info("Listening on %s port %d, transport %s", host, port, transport)
        await stopping.wait()
    _LOGGER.info("Stopped")


def main() -> None:
    """Run what the command line asks for."""
    args = _arguments()
    stamp = "" if "JOURNAL_STREAM" in os.environ else "%(asctime)s "
    logging.basicConfig(format=f"{stamp}%(levelname)s %(message)s", level=logging.INFO)
    path = args.config or config.default_path()
    try:
        settings = _read(path, args.create or not (args.config or args.check))
        certificate = _certificate(settings)
    except ConfigError as error:
        print(f"hearth-server: {path}: {error}", file=sys.stderr)
        sys.exit(EXIT_BAD_CONFIG)
    if args.check:
        print(f"{path} is in order")
    else:
        _LOGGER.info("Settings are in %s", path)
        asyncio.run(_run(settings, certificate))
