"""What `script/demo --check` takes as a fault in Home Assistant's log."""

import pytest

from demo.log import faults

TIME = "2026-12-20 05:52:28.510+00:00"
OTHERS = f"{TIME} ERROR (MainThread) [haffmpeg.core] FFmpeg fails\n"


@pytest.mark.parametrize(
    "record",
    [
        "ERROR (MainThread) [custom_components.hearth.stoker] Unexpected error",
        "ERROR (MainThread) [homeassistant.setup] Setup failed for 'hearth'",
        "ERROR (MainThread) [homeassistant] Task exception was never retrieved\n"
        '  File "/config/custom_components/hearth/entity.py", line 1',
        "WARNING (MainThread) [homeassistant.util.loop] Detected blocking call to open"
        " inside the event loop by custom integration 'hearth'",
        "WARNING (MainThread) [homeassistant.const] The deprecated constant X was used"
        " from hearth. It will be removed",
        "WARNING (MainThread) [homeassistant.helpers.frame] Detected that custom"
        " integration 'hearth' sets x",
        "INFO (SyncWorker_0) [homeassistant.util.package] Attempting install of x==1",
    ],
)
def test_fault(record):
    assert faults(f"{OTHERS}{TIME} {record}\n{OTHERS}") == [f"{TIME} {record}"]


@pytest.mark.parametrize(
    "record",
    [
        "WARNING (SyncWorker_0) [homeassistant.loader] We found a custom integration"
        " hearth which has not been tested by Home Assistant",
        "WARNING (MainThread) [custom_components.hearth] The hub does not answer",
        "ERROR (MainThread) [homeassistant.components.camera] No libturbojpeg\n"
        '  File "/home/me/hearth/.venv/demo/turbojpeg.py", line 1',
    ],
)
def test_no_fault(record):
    assert faults(f"{TIME} {record}\n") == []
