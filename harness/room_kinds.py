"""The kinds of room that a valve controller is scored on."""

import random
from dataclasses import dataclass, replace

from .clock import HOUR
from .room_model import Room, usual_room


@dataclass(frozen=True)
class Kind:
    """How some rooms differ from the usual. Call it with a seed to draw one."""

    radiator: float = 1  # times the size
    water: float = 1  # times the radiator's lag
    air: float = 1  # times the heat capacity
    flow_c: float | None = None
    slab: bool = False  # hours of lag
    opens_at: tuple[float, float] | None = None
    span: tuple[float, float] | None = None  # from first flow to full flow
    boiler_cycle_s: int | None = None
    pipe: bool = True
    scheduled: bool = False

    def __call__(self, seed: int) -> Room:
        """Draw a room of this kind."""
        dice = random.Random(seed)
        room = usual_room(seed, dice)
        radiator = room.radiator * self.radiator
        capacity = room.radiator_capacity * self.radiator * self.water
        opens_at, full_at = room.opens_at, room.full_at
        if self.slab:
            capacity = radiator * dice.uniform(3, 6) * HOUR
        if self.opens_at:
            opens_at = dice.uniform(*self.opens_at)
            full_at = max(full_at, opens_at + 30)
        if self.span:
            full_at = opens_at + dice.uniform(*self.span)
        return replace(
            room,
            air_capacity=room.air_capacity * self.air,
            radiator=radiator,
            radiator_capacity=capacity,
            opens_at=opens_at,
            full_at=full_at,
            flow_c=self.flow_c or room.flow_c,
            boiler_cycle_s=self.boiler_cycle_s,
            pipe=self.pipe,
            scheduled=self.scheduled,
        )


KINDS = {
    "usual": Kind(),
    "no pipe probe": Kind(pipe=False),
    "radiator x2": Kind(radiator=2),
    "radiator x3": Kind(radiator=3),
    "light room": Kind(air=0.25),
    "light, no probe": Kind(air=0.25, pipe=False),
    "slab": Kind(radiator=2.5, flow_c=38, slab=True),
    "late, no probe": Kind(opens_at=(30, 50), pipe=False),
    "quick, no probe": Kind(span=(8, 15), pipe=False),
    "cycling boiler": Kind(boiler_cycle_s=1200),
    "scheduled": Kind(scheduled=True),
}
# The most mean error that each may have, in degrees.
TARGETS_C = {
    "usual": 0.12,
    "no pipe probe": 0.15,
    "radiator x2": 0.16,
    "radiator x3": 0.25,
    "light room": 0.25,
    "light, no probe": 0.38,
    "slab": 0.32,
    "late, no probe": 0.20,
    "quick, no probe": 0.30,
    "cycling boiler": 0.21,
}
# Never tune on these: they show how the thermostat does where it was not fitted.
UNSEEN_KINDS = {
    "heavy, radiator x2": Kind(air=2.5, radiator=2),
    "light, radiator x2": Kind(air=0.25, radiator=2, pipe=False),
    "cast iron": Kind(radiator=1.5, water=3),
    "heat pump": Kind(radiator=2.5, flow_c=42),
    "late and quick": Kind(opens_at=(30, 50), span=(8, 15), pipe=False),
    "light, slab": Kind(air=0.4, radiator=2.5, flow_c=38, slab=True, pipe=False),
    "light, slow cycling": Kind(air=0.4, radiator=1.5, boiler_cycle_s=2400),
}
