"""Record a Stoker's cooks. Unfinished: nothing is recorded yet."""

from collections.abc import Sequence

from ...core.part import EntryContext
from ..probe import Probe


class CookLog:
    """One Stoker's cooks."""

    def __init__(self, context: EntryContext) -> None:
        self._context = context

    async def async_load(self) -> None:
        """Take up the cook that was being logged."""

    def follow(self, probes: Sequence[Probe] | None) -> None:
        """Take in a poll, or with None the loss of the Stoker."""

    async def async_stop(self) -> None:
        """Write what is unwritten."""
