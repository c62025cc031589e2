"""Run Hearth and its simulators in a real Home Assistant, on loopback."""

import argparse
import asyncio
import signal
import sys
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from aiohttp import ClientError

from simulators.scene import Scene, default_scene

from . import check, dashboards, families, log
from .api import PASSWORD, USERNAME, Api, HassError
from .hass import Hass, free_port

USUAL_PORT = 8123
RESTART_STATUS = 100
LOG_TAIL_LINES = 40


def parse_arguments() -> argparse.Namespace:
    """Read the command line, and settle on a port that is free."""
    parser = argparse.ArgumentParser(prog="script/demo", description=__doc__)
    parser.add_argument(
        "--check",
        action="store_true",
        help="control one entity of each family, read the log, and exit 0 or 1",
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


def local_time_zone() -> str:
    """Return the name of this machine's time zone, or nothing if it is not known."""
    return str(Path("/etc/localtime").resolve()).partition("zoneinfo/")[2]


async def furnish(api: Api, scene: Scene, *, us_units: bool) -> None:
    """Set up a new Home Assistant as its owner would."""
    with suppress(HassError):  # UTC will do.
        await api.ws("config/core/update", time_zone=local_time_zone())
    await api.ws(
        "config/core/update",
        unit_system="us_customary" if us_units else "metric",
        country="US" if us_units else "GB",
    )
    say("Adding a Stoker, a HomeController server and a COHEAT hub")
    await families.add_scene(api, scene)
    await dashboards.arrange(api)
    say("Waiting for the first readings")
    await dashboards.until_live(api)
    await api.call(
        "light.turn_on", entity_id="light.kitchen_strip", color_name="orange"
    )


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
    say("Starting the simulators and Home Assistant")
    async with default_scene() as scene, hass:
        await furnish(hass.api, scene, us_units=args.us_units)
        if not args.check:
            await serve(hass)
            return
        for control in check.CONTROLS:
            say(await control(hass.api, scene))
    if faults := log.faults(hass.log):
        raise HassError("\n".join(["The log has faults:", *faults]))
    say("The log is clean. The check passed")


async def main(args: argparse.Namespace, config_dir: Path) -> int:
    """Run until done or signalled, and return the exit status."""
    hass = Hass(config_dir, port=args.port, extra_yaml=dashboards.install(config_dir))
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
