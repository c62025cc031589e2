"""Fuzz each target in a process of its own, because libFuzzer never returns."""

import argparse
import subprocess
import sys
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["custom_components", "yarl"]):
    from .targets import TARGETS

CORPUS = Path(".venv/fuzz/corpus")
MAX_INPUT = 8192
HANG_S = 10


def fuzz(name, seconds):
    """Run one target. A finding joins its corpus, so it fails until it is mended."""
    print(f"==> {name}", flush=True)
    check, samples = TARGETS[name]
    corpus = CORPUS / name
    corpus.mkdir(parents=True, exist_ok=True)
    for number, sample in enumerate(samples):
        (corpus / f"sample-{number}").write_bytes(sample)
    options = [
        f"-artifact_prefix={corpus}/",
        f"-max_len={MAX_INPUT}",
        f"-max_total_time={seconds}",
        f"-timeout={HANG_S}",
        "-print_final_stats=1",
        "-verbosity=0",
    ]
    atheris.Setup([name, *options, str(corpus)], check)
    atheris.Fuzz()


def main():
    parser = argparse.ArgumentParser(prog="script/fuzz")
    parser.add_argument("names", nargs="*", choices=TARGETS, help="default: all")
    parser.add_argument(
        "--seconds", type=int, default=180, help="for each; default: 180"
    )
    args = parser.parse_intermixed_args()
    if args.seconds < 1:  # libFuzzer would run for ever.
        parser.error("--seconds must be at least 1")

    names = args.names or list(TARGETS)
    if len(names) == 1:
        return fuzz(names[0], args.seconds)
    # Not multiprocessing: it skips the exit handler in which a finding is saved.
    command = [sys.executable, "-m", __package__, f"--seconds={args.seconds}"]
    failed = [name for name in names if subprocess.call([*command, name])]
    print(f"Failed: {', '.join(failed)}" if failed else "No findings")
    return bool(failed)


sys.exit(main())
