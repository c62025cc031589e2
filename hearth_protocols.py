"""Hearth's protocol package, under a name that does not import Home Assistant.

Importing it as `custom_components.hearth.protocols` would run the integration's
`__init__`. A module with a `__path__` is a package, so this one stands in for it.
"""

from pathlib import Path

__path__ = [str(Path(__file__).parent / "custom_components" / "hearth" / "protocols")]
