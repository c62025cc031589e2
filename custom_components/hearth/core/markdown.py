"""Keep text from users and devices from being taken as markup."""

import re


def plain(text: object) -> str:
    """Escape text for the Markdown of a dialog or a repair."""
    return re.sub(r"([\\`*_\[\]()<>#!|~&:@])", r"\\\1", str(text))
