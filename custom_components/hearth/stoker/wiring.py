"""Which blowers and pits a Stoker has, worked out once for all of its probes."""

from collections import Counter
from collections.abc import Collection

from ..control.meat import PitReading
from ..protocols.stoker import BlowerReading, Snapshot

_NO_BLOWER = "none"


class Wiring:
    """What the latest snapshot means for more than one probe."""

    def __init__(self) -> None:
        self.known_blowers: list[str] = []  # Plugged in or not.
        self.unplugged: set[str] = set()  # Those among them that are not.
        self.blower_choices = _choices(())
        self.pit_c: float | None = None  # Of the pit that all the food must be in.
        self.pit_readings: list[PitReading] = []  # Of the pits that are on.
        self.awaited: set[str] = set()  # The probes that a plan has yet to wait for.
        self.names: dict[str, str] = {}  # Of the probes that are plugged in.

    def follow(self, snapshot: Snapshot) -> None:
        """Take in a snapshot."""
        self.unplugged = self.known_blowers - snapshot.blowers.keys()
        self.blower_choices = _choices(snapshot.blowers.values())
        self.names = {key: probe.name for key, probe in snapshot.probes.items()}
        pits = [probe for probe in snapshot.probes.values() if probe.blower_id]
        pits = [pit for pit in pits if pit.has_target] or pits
        # With two alight, the meat may be in either.
        self.pit_c = pits[0].temperature if len(pits) == 1 else None


def _choices(blowers: Collection[BlowerReading]) -> dict[str, str | None]:
    """Return the IDs that a probe can be given, each under a name of its own."""
    uses = Counter([_NO_BLOWER, *(blower.name for blower in blowers)])
    return {_NO_BLOWER: None} | {
        b.name if uses[b.name] == 1 else f"{b.name} ({b.id})": b.id for b in blowers
    }
