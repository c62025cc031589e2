"""Lay out a Home Assistant configuration directory."""

import json
import shutil
from pathlib import Path
from typing import Any

HOST = "127.0.0.1"

# No default_config: it brings discovery and cloud integrations. Repairs, diagnostics,
# blueprints and the helpers load without being named.
CONFIGURATION = """\
automation: !include automations.yaml
scene: !include scenes.yaml
script: !include scripts.yaml
history:
logbook:
logger:
  default: warning
  logs:
    homeassistant.util.package: info
    # These miss ffmpeg and libturbojpeg, which only cameras need.
    haffmpeg: critical
    homeassistant.components.camera.img_util: critical
"""

# The Marketplace adds itself and polls the internet, unless it finds itself disabled.
DISABLED_MARKETPLACE = {
    "data": {},
    "disabled_by": "user",
    "domain": "marketplace",
    "entry_id": "marketplace",
    "options": {},
    "source": "system",
    "title": "Marketplace",
    "version": 1,
}


def prepare(config_dir: Path, integration: Path, port: int, extra_yaml: str) -> None:
    """Install the integration and configure, keeping what an earlier run stored."""
    installed = config_dir / "custom_components" / "hearth"
    if integration.resolve() != installed.resolve():
        shutil.rmtree(installed, ignore_errors=True)
        shutil.copytree(integration, installed)

    (config_dir / "configuration.yaml").write_text(CONFIGURATION + extra_yaml)
    for name in ("automations.yaml", "scenes.yaml", "scripts.yaml"):
        (config_dir / name).touch()

    storage = config_dir / ".storage"
    storage.mkdir(exist_ok=True)
    # An `http:` block in YAML is a trial that reverts to every interface.
    write_store(storage / "http", 1, {"server_host": [HOST], "server_port": port})
    if not (storage / "onboarding").exists():
        # The core_config step would add weather, radio and speech from the internet.
        done = ["core_config", "analytics", "integration"]
        write_store(storage / "onboarding", 4, {"done": done})
        write_store(
            storage / "core.config_entries", 1, {"entries": [DISABLED_MARKETPLACE]}
        )


def write_store(
    path: Path, version: int, data: dict[str, Any], minor_version: int = 1
) -> None:
    """Write a store, which may be in an old, short form: Home Assistant migrates it."""
    versions = {"version": version, "minor_version": minor_version}
    path.write_text(json.dumps({**versions, "key": path.name, "data": data}))
