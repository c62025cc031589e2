"""Run Hearth and its simulators in a real Home Assistant, on loopback."""

import argparse
import asyncio
import signal
import sys
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from aiohttp import ClientError

from . import check, dashboards, log
from .api import PASSWORD, USERNAME, HassError
from .hass import Hass, free_port
from .home import Home

USUAL_PORT = 8123
RESTART_STATUS = 100
LOG_TAIL_LINES = 40


def parse_arguments() -> argparse.Namespace:
    """Read the command line, and settle on a port that is free."""
    parser = argparse.ArgumentParser(prog="script/demo", description=__doc__)
    parser.add_argument(
        "--check",
        action="store_true",
        help="try the history, each family and some trouble, read the log, exit 0 or 1",
    )
    parser.add_argument(
        "--port", type=int, help=f"default: {USUAL_PORT}, or a free one if it is taken"
    )
    parser.add_argument("--us-units", action="store_true", help="show Fahrenheit")
    args = parser.parse_args()
    if args.port is not None:
        try:
            args.port = free_port(args.port)
        except (OSError, OverflowError) as error:
            parser.error(f"cannot listen on port {args.port}: {error}")
    elif not args.check:
        with suppress(OSError):
            args.port = free_port(USUAL_PORT)
    return args


def say(text: str) -> None:
    """Report progress."""
    print(f"==> {text}", flush=True)


async def serve(hass: Hass) -> None:
    """Stay up until cancelled, through restarts asked for in the UI."""
    print(
        f"\n    Open {hass.api.url}\n"
        f"    Log in as {USERNAME}, with the password {PASSWORD}\n\n"
        f"    Ctrl-C ends everything and deletes {hass.config_dir}\n",
        flush=True,
    )
    while (status := await hass.wait()) == RESTART_STATUS:
        say("Restarting Home Assistant")
        await hass.start()
    if status:
        raise HassError(f"Home Assistant exited with status {status}")


async def run(args: argparse.Namespace, hass: Hass) -> None:
    """Run the demo or the check."""
    say("Starting Home Assistant, and simulating a day of heating and two cooks")
    async with hass:
        await dashboards.arrange(hass.api)
        await dashboards.until_live(hass.api)
        if not args.check:
            await serve(hass)
            return
        for step in check.STEPS:
            say(await step(hass.api))
    if faults := log.faults(hass.log):
        raise HassError("\n".join(["The log has faults:", *faults]))
    say("The log is clean. The check passed")


async def main(args: argparse.Namespace, config_dir: Path) -> int:
    """Run until done or signalled, and return the exit status."""
    hass = Home(config_dir, args.port, us_units=args.us_units)
    task = asyncio.create_task(run(args, hass))
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        asyncio.get_running_loop().add_signal_handler(number, task.cancel)
    try:
        await task
    except asyncio.CancelledError:
        return 1 if args.check else 0
    except (HassError, ClientError) as error:
        tail = hass.log.splitlines()[-LOG_TAIL_LINES:]
        print("The end of Home Assistant's log:", *tail, sep="\n", file=sys.stderr)
        print(f"\nFAILED: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    arguments = parse_arguments()
    with TemporaryDirectory(prefix="hearth-demo-") as directory:
        sys.exit(asyncio.run(main(arguments, Path(directory))))
