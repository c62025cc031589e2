"""Files that hold secrets."""

import os
import stat
from contextlib import suppress
from pathlib import Path
from tempfile import NamedTemporaryFile


def create_private(path: Path, content: bytes) -> None:
    """Write a file that only its owner can read. A power cut leaves all or none."""
    path.parent.mkdir(0o700, parents=True, exist_ok=True)
    with NamedTemporaryFile(dir=path.parent, delete_on_close=False) as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
        file.close()
        Path(file.name).replace(path)
    with suppress(OSError):  # Not every system can flush a directory.
        directory = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(directory)
        finally:
            os.close(directory)


def make_private(path: Path) -> None:
    """Take away whatever rights others have to a file."""
    if path.stat().st_mode & (stat.S_IRWXG | stat.S_IRWXO):
        path.chmod(0o600)


def is_public(path: Path) -> bool:
    """Return whether every user of the machine may read a file."""
    return bool(path.stat().st_mode & stat.S_IROTH)
