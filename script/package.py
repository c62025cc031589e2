"""Build the zip that HACS installs, and a wheel."""

import argparse
import json
import sys
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from hatchling.builders.wheel import WheelBuilder

ROOT = Path(__file__).resolve().parent.parent
INTEGRATION = ROOT / "custom_components" / "hearth"
MANIFEST = "manifest.json"


def build_zip(output: Path, repository: str | None) -> Path:
    """Zip the integration's files, which HACS unpacks straight into its folder."""
    manifest = json.loads((INTEGRATION / MANIFEST).read_text())
    if repository:
        url = repository.strip().rstrip("/")
        manifest |= {"documentation": url, "issue_tracker": f"{url}/issues"}
    path: Path = output / json.loads((ROOT / "hacs.json").read_text())["filename"]
    with ZipFile(path, "w", ZIP_DEFLATED, strict_timestamps=False) as archive:
        archive.writestr(MANIFEST, json.dumps(manifest, indent=2) + "\n")
        archive.write(ROOT / "LICENSE", "LICENSE")
        for file in sorted(INTEGRATION.rglob("*")):
            name = file.relative_to(INTEGRATION)
            stray = any(part.startswith((".", "__pycache__")) for part in name.parts)
            if file.is_file() and not stray and name != Path(MANIFEST):
                archive.write(file, name)
    return path


def main() -> None:
    """Build both, and say where they are."""
    parser = argparse.ArgumentParser(prog="script/build", description=__doc__)
    parser.add_argument(
        "--repository", metavar="URL", help="the address for the zip's manifest"
    )
    parser.add_argument(
        "--output", type=Path, default=ROOT / "dist", help="instead of dist/"
    )
    options = parser.parse_args()
    if options.repository and not options.repository.strip().startswith("https://"):
        sys.exit("script/build: --repository must be an https:// address")
    options.output.mkdir(parents=True, exist_ok=True)
    print(build_zip(options.output, options.repository))
    print(
        *WheelBuilder(str(ROOT)).build(
            directory=str(options.output), versions=["standard"]
        )
    )


if __name__ == "__main__":
    main()
