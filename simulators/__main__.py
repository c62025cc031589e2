"""Run simulators until Ctrl-C or SIGTERM."""

import asyncio
import signal
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import AsyncExitStack

from .arguments import build_parser
from .base import Simulator
from .coheat import Hub, Personality
from .homecontroller import Ack, Certificate, Dialect, Length, Offline, Server
from .homecontroller.accounts import new_token
from .listener import address
from .scene import add_default_relays, default_scene
from .stoker import Stoker


def _stoker(args: Namespace) -> Stoker:
    return Stoker(
        args.host,
        args.port,
        args.http_port,
        wire_unit=args.wire_unit,
        port_mode=args.port_mode,
        web_mode=args.web_mode,
    )


def _homecontroller(args: Namespace) -> Server:
    server = Server(
        args.host,
        args.port,
        transport=args.transport,
        dialect=Dialect(
            length=Length(args.length),
            byte_order=args.byte_order,
            version=args.protocol_version,
            ack=Ack(args.ack),
            prefixed=args.prefixed,
            offline=Offline(args.offline),
            echo=args.echo,
        ),
        tokens=args.token or [new_token()],
        devices=dict(args.device),
        users=dict(args.user),
        certificate=args.certificate and Certificate.load(args.certificate, args.key),
    )
    for device_id in args.strip:
        server.add_strip(device_id)
    if not server.accounts.devices:
        server.add_strip()
    return server


def _coheat(args: Namespace) -> Hub:
    hub = Hub(
        "pty" if args.path else args.transport,
        host=args.host,
        port=args.port,
        path=args.path,
        build=args.build,
        personality=Personality(args.personality),
        reset_on_open=not args.no_reset,
    )
    hub.radio.poll_loss = hub.radio.reply_loss = args.loss
    for first, second in args.relay or ():
        hub.add_relay(first, second)
    if not hub.relays:
        add_default_relays(hub)
    return hub


_FAMILIES = {"stoker": _stoker, "homecontroller": _homecontroller, "coheat": _coheat}


def _describe(simulator: Simulator) -> Iterator[str]:
    match simulator:
        case Stoker(host=host, port=port, http_port=http_port):
            yield f"Stoker: {address(host, port)}"
            yield f"  web: http://{address(host, http_port)}/stoker.json"
        case Server(host=host, port=port, accounts=accounts):
            yield f"HomeController: {address(host, port)}"
            yield f"  transport: {simulator.transport}"
            if simulator.certificate:
                yield f"  SHA-256 fingerprint: {simulator.certificate.fingerprint}"
            yield from (f"  token: {token}" for token in accounts.tokens)
            yield from (f"  device ID: {name}" for name in accounts.devices)
        case Hub(url=url, relays=relays):
            yield f"COHEAT: {url}"
            yield from (f"  house code: {first} {second}" for first, second in relays)


async def _run(alone: Simulator | None) -> None:
    stopping = asyncio.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        asyncio.get_running_loop().add_signal_handler(number, stopping.set)
    async with AsyncExitStack() as stack:
        running: tuple[Simulator, ...] = (
            (await stack.enter_async_context(alone),)
            if alone
            else await stack.enter_async_context(default_scene())
        )
        for simulator in running:
            print(*_describe(simulator), sep="\n")
        print("Running. Ctrl-C stops.", flush=True)
        await stopping.wait()


def main() -> None:
    """Run what the command line asks for."""
    args = build_parser().parse_args()
    try:
        asyncio.run(_run(_FAMILIES[args.family](args) if args.family else None))
    except OSError as error:
        sys.exit(f"Cannot start: {error}")


if __name__ == "__main__":
    main()
