"""Whether a probe is a pit's or the food's, through unplugged and lent blowers."""

from collections.abc import Container
from dataclasses import dataclass

_USUAL_AFTER_S = 3600


@dataclass
class Role:
    """A probe's role. One that has not lasted keeps the other's entities waiting."""

    blower_id: str | None  # Also while that blower is unplugged.
    usually_food: bool
    usual_at: float  # When it last had its usual role.

    @property
    def is_food(self) -> bool:
        """Whether the probe is neither a pit nor one whose blower is unplugged."""
        return self.blower_id is None

    def follow(
        self, now: float, blower_id: str | None, unplugged: Container[str | None]
    ) -> bool:
        """Take the blower that the Stoker reports. Return whether the role changed."""
        before = self.blower_id, self.usually_food
        if blower_id or self.blower_id not in unplugged:
            self.blower_id = blower_id
        if self.is_food == self.usually_food or now - self.usual_at > _USUAL_AFTER_S:
            self.usually_food, self.usual_at = self.is_food, now
        return before != (self.blower_id, self.usually_food)
