"""Find what should not be in Home Assistant's log."""

import re

# A record runs to the next timestamp, so it includes its traceback.
_RECORD_START = re.compile(r"^(?=\d{4}-\d\d-\d\d \d\d:\d\d:\d\d)", re.MULTILINE)
_ERROR = re.compile(r"\S+ \S+ (ERROR|CRITICAL) ")
_MISUSE = re.compile(
    r"deprecat|blocking call|detected that|will stop working", re.IGNORECASE
)
# The name of the integration, but not of a folder that the checkout happens to be in.
_HEARTH = re.compile(
    r"custom_components[./]hearth|(?<![\w/-])hearth(?![/-])", re.IGNORECASE
)
_UNPINNED = "Attempting install of"


def faults(log: str) -> list[str]:
    """Return Hearth's errors and misuses of Home Assistant, and unpinned installs."""
    return [
        record.strip()
        for record in _RECORD_START.split(log)
        if _UNPINNED in record
        or (_HEARTH.search(record) and (_ERROR.match(record) or _MISUSE.search(record)))
    ]
