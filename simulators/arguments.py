"""The command line's options."""

from argparse import ArgumentParser, ArgumentTypeError
from pathlib import Path

from .base import LOOPBACK
from .coheat import Personality
from .coheat.firmware import BUILDS
from .homecontroller import Ack, Dialect, Length, Offline, Transport
from .homecontroller.accounts import is_name
from .stoker import PortMode, WebMode


def build_parser() -> ArgumentParser:
    """Describe `python -m simulators`."""
    parser = ArgumentParser(
        prog="python -m simulators",
        description="Run simulated devices: one family, or by default all three.",
    )
    families = parser.add_subparsers(dest="family")
    for name, summary, add_options in (
        ("stoker", "a Stoker in mid-cook", _stoker),
        ("homecontroller", "a server for real or simulated devices", _homecontroller),
        ("coheat", "a hub and its relays", _coheat),
    ):
        family = families.add_parser(name, help=summary, description=f"Run {summary}.")
        family.add_argument("--host", default=LOOPBACK, help="default: %(default)s")
        family.add_argument("--port", type=_short, default=0, help="default: any")
        add_options(family)
    return parser


def _stoker(parser: ArgumentParser) -> None:
    parser.add_argument("--http-port", type=_short, default=0, help="default: any")
    _choice(parser, "--wire-unit", "C", ["C", "F"])
    _choice(parser, "--port-mode", PortMode.BINARY, list(PortMode))
    _choice(parser, "--web-mode", WebMode.JSON, list(WebMode))


def _homecontroller(parser: ArgumentParser) -> None:
    add = parser.add_argument
    _choice(parser, "--transport", Transport.TCP, list(Transport))
    add("--certificate", type=Path, help="PEM file; default: a new self-signed one")
    add("--key", type=Path, help="PEM file, if the key is not with the certificate")
    for option, read, form, summary in (
        ("--token", _name, "TOKEN", "a token to accept; default: a random one"),
        ("--device", _device, "ID[:TOKEN]", "a device; its own token tells it apart"),
        ("--strip", _name, "ID", "a simulated strip"),
        ("--user", _user, "NAME:PASSWORD", "a user who may log in, on websocket"),
    ):
        text = f"{summary} (repeatable)"
        add(option, type=read, action="append", default=[], metavar=form, help=text)
    _choice(parser, "--length", Dialect.length, list(Length))
    _choice(parser, "--byte-order", Dialect.byte_order, ["big", "little"])
    _choice(parser, "--ack", Dialect.ack, list(Ack))
    _choice(parser, "--offline", Dialect.offline, list(Offline))
    add("--protocol-version", type=_short, default=Dialect.version, help="default: 3")
    add("--prefixed", action="store_true", help="responses name type and command")
    add("--echo", action="store_true", help="only echo, as the unfinished server does")


def _coheat(parser: ArgumentParser) -> None:
    add = parser.add_argument
    _choice(parser, "--transport", "tcp", ["tcp", "pty"])
    add("--path", type=Path, help="where to put the pty's symlink")
    add("--relay", type=_house_code, action="append", help="as 12-34 (repeatable)")
    add("--build", type=int, default=2015, choices=BUILDS, help="default: %(default)s")
    _choice(parser, "--personality", Personality.HUB, list(Personality))
    add("--loss", type=_share, default=0.0, help="share of frames lost each way")
    add("--no-reset", action="store_true", help="do not reset when the port opens")


def _choice(
    parser: ArgumentParser, option: str, default: str, choices: list[str]
) -> None:
    names = [str(choice) for choice in choices]
    parser.add_argument(
        option, default=default, choices=names, help=f"default: {default}"
    )


def _short(text: str) -> int:
    if not text.isdecimal() or int(text) > 0xFFFF:
        raise ArgumentTypeError("must be a number from 0 to 65535")
    return int(text)


def _share(text: str) -> float:
    if not 0 <= float(text) <= 1:
        raise ArgumentTypeError("must be from 0 to 1")
    return float(text)


def _name(text: str) -> str:
    if not is_name(text):
        raise ArgumentTypeError("must be 32 ASCII letters and digits")
    return text


def _device(text: str) -> tuple[str, str | None]:
    device_id, colon, token = text.partition(":")
    return _name(device_id), _name(token) if colon else None


def _user(text: str) -> tuple[str, str]:
    name, _, password = text.partition(":")
    if not name or not password:
        raise ArgumentTypeError("must be NAME:PASSWORD")
    return name, password


def _house_code(text: str) -> tuple[int, int]:
    parts = text.replace("-", " ").split()
    if len(parts) != 2 or not all(p.isdecimal() and int(p) < 100 for p in parts):
        raise ArgumentTypeError("must be two numbers from 0 to 99, as 12-34")
    return int(parts[0]), int(parts[1])
