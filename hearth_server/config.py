"""The configuration file. Errors name keys and never values, which may be secret."""

import os
import re
import tomllib
from collections.abc import Iterable
from dataclasses import dataclass, fields
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from .accounts import Accounts, is_name, new_token
from .files import create_private
from .limits import Limits
from .wire import Framing, Length, Transport

DEFAULT_HOST = "127.0.0.1"
DEFAULT_PORT = 4434
MAX_FILE_BYTES = 1 << 20
MAX_LIMIT = 100_000

_KEYS = (
    *("host", "port", "transport", "certificate", "key", "state_directory"),
    *("tokens", "devices", "users", "limits"),
    *("length", "byte_order", "protocol_version"),
)
_FIRST_FILE = """\
# The HomeController server's settings. Restart the server after a change.
# Keep this file private: whoever has a token controls the strips.

# "127.0.0.1" serves this machine alone, and "0.0.0.0" the whole house.
host = "{host}"
port = {port}
# "tcp" is not encrypted; "tls" and "websocket" are.
transport = "tcp"

# For Home Assistant and other clients.
tokens = ["{token}"]

# One block for each strip. Give Home Assistant the ID, and the strip both.
# `openssl rand -hex 16` makes another ID or token.
[[devices]]
id = "{device_id}"
token = "{device_token}"
"""


class ConfigError(Exception):
    """The configuration cannot be used."""


@dataclass(frozen=True)
class Config:
    """All that the file says, with defaults for the rest."""

    host: str
    port: int
    transport: Transport
    certificate: Path | None
    key: Path | None
    state_directory: Path
    framing: Framing
    accounts: Accounts
    limits: Limits


def default_path() -> Path:
    """Return where the file is if the command line names none."""
    folder = os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config"
    return Path(folder, "hearth-server", "config.toml")


def create(path: Path) -> None:
    """Write a first file, with a token for clients and one strip."""
    names = {name: new_token() for name in ("token", "device_id", "device_token")}
    text = _FIRST_FILE.format(host=DEFAULT_HOST, port=DEFAULT_PORT, **names)
    create_private(path, text.encode())


def load(path: Path) -> Config:
    """Read and check a file."""
    top = _Table(_parse(path), "", _KEYS)
    transport = Transport(top.choice("transport", Transport.TCP, Transport))
    certificate, key, state = (
        path.parent / os.path.expanduser(top.text(name))  # noqa: PTH111
        if name in top
        else None
        for name in ("certificate", "key", "state_directory")
    )
    if key and not certificate:
        raise ConfigError("key needs certificate too")
    if certificate and transport is Transport.TCP:
        raise ConfigError('certificate needs transport "tls" or "websocket"')
    big = top.choice("byte_order", "big", ("big", "little")) == "big"
    return Config(
        host=top.text("host", DEFAULT_HOST).strip("[]"),
        port=top.number("port", DEFAULT_PORT, 0, 0xFFFF),
        transport=transport,
        certificate=certificate,
        key=key,
        state_directory=state or path.parent,
        framing=Framing(
            Length(top.choice("length", Framing.length, Length)),
            "big" if big else "little",
            top.number("protocol_version", Framing.version, 0, 0xFFFF),
        ),
        accounts=_accounts(top, transport),
        limits=_limits(top),
    )


def _parse(path: Path) -> dict[str, Any]:
    with path.open("rb") as file:
        content = file.read(MAX_FILE_BYTES + 1)
    if len(content) > MAX_FILE_BYTES:
        raise ConfigError("the file is larger than 1 MiB")
    try:
        return tomllib.loads(content.decode("utf-8-sig"))
    except UnicodeDecodeError:
        raise ConfigError("the file is not UTF-8 text") from None
    except tomllib.TOMLDecodeError as error:
        line = error.doc.split("\n")[error.lineno - 1]
        key = line.partition("=")[0].strip()
        named = f" ({key})" if key in (*_KEYS, "id", "token", "password") else ""
        raise ConfigError(
            f"line {error.lineno}{named} is not valid TOML; text needs quotes,"
            " and a key can be given only once"
        ) from None
    except RecursionError, ValueError:
        raise ConfigError("the file is not valid TOML") from None


class _Table:
    """A table of the file, whose keys are all known."""

    def __init__(self, values: object, name: str, keys: Iterable[str]) -> None:
        if not isinstance(values, dict):
            raise ConfigError(f"{name} must be a table")
        self.values: dict[str, Any] = values
        self._prefix = f"{name}." if name else ""
        known = list(keys)
        for key in values:
            if key not in known:
                raise ConfigError(self._unknown(key, known))

    def __contains__(self, key: str) -> bool:
        return key in self.values

    def error(self, key: str, problem: str) -> ConfigError:
        return ConfigError(f"{self._prefix}{key} {problem}")

    def text(self, key: str, default: str | None = None, *, exact: bool = False) -> str:
        value = self.values.get(key, default)
        if value is None:
            raise self.error(key, "is missing")
        if not isinstance(value, str) or not value.strip() or "\0" in value:
            raise self.error(key, "must be text in quotes, and not empty")
        return value if exact else value.strip()

    def name(self, key: str) -> str:
        return _name(self.text(key), self._prefix + key)

    def choice(self, key: str, default: str, choices: Iterable[str]) -> str:
        names = [str(choice) for choice in choices]
        if (value := self.text(key, default).lower()) not in names:
            raise self.error(key, f"must be one of: {', '.join(names)}")
        return value

    def number(self, key: str, default: int, least: int, most: int) -> int:
        value = self.values.get(key, default)
        if type(value) is not int or not least <= value <= most:
            raise self.error(key, f"must be a number from {least} to {most}, unquoted")
        return value

    def items(self, key: str, form: str) -> list[tuple[str, object]]:
        """Return each member of a list, with a name that counts from one."""
        values = self.values.get(key, [])
        if not isinstance(values, list):
            raise self.error(key, f"must be written as {form}")
        return [(f"{key}[{n}]", value) for n, value in enumerate(values, 1)]

    def _unknown(self, key: str, known: list[str]) -> str:
        shown = key if re.fullmatch(r"[\w-]{1,24}", key) else "(a long or odd key)"
        advice = f"the keys are: {', '.join(known)}"
        if close := get_close_matches(key.lower(), known, 1, 0.75):
            advice = f"did you mean {close[0]}?"
        elif self._prefix and key in _KEYS:
            advice = "move it above the first line in square brackets"
        return f"{self._prefix}{shown} is not a setting; {advice}"


def _name(value: object, key: str) -> str:
    if not isinstance(value, str) or not is_name(value.strip()):
        raise ConfigError(f"{key} must be 32 ASCII letters and digits, in quotes")
    return value.strip()


def _limits(top: _Table) -> Limits:
    defaults = {field.name: getattr(Limits, field.name) for field in fields(Limits)}
    table = _Table(top.values.get("limits", {}), "limits", defaults)
    return Limits(**{k: table.number(k, v, 1, MAX_LIMIT) for k, v in defaults.items()})


def _accounts(top: _Table, transport: Transport) -> Accounts:
    tokens = [_name(it, key) for key, it in top.items("tokens", 'tokens = ["..."]')]
    devices, users = _devices(top, tokens), {}
    for key, values in top.items("users", "[[users]]"):
        user = _Table(values, key, ("name", "password"))
        if (name := user.text("name")) in users:
            raise user.error("name", "is given twice")
        users[name] = user.text("password", exact=True)
    if users and transport is not Transport.WEBSOCKET:
        raise ConfigError('users can log in only with transport "websocket"')
    if not (tokens or users):
        raise ConfigError("tokens is missing: without it or users, no client gets in")
    return Accounts(tokens, devices, users)


def _devices(top: _Table, tokens: list[str]) -> dict[str, str | None]:
    devices: dict[str, str | None] = {}
    tables = [
        _Table(values, key, ("id", "token"))
        for key, values in top.items("devices", "[[devices]]")
    ]
    taken = set(tokens)
    for device in tables:
        if (device_id := device.name("id")) in devices:
            raise device.error("id", "is given twice")
        token = devices[device_id] = device.name("token") if "token" in device else None
        if token in taken:
            raise device.error("token", "must be its own; leave it out to share one")
        if token:
            taken.add(token)
    for device in tables:
        if device.name("id") in taken:
            raise device.error("id", "must differ from every token, as IDs are logged")
    return devices
