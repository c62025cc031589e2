"""A charcoal fire and the meat over it, in degrees Celsius."""

from simulators.physics import Live, Timeline, clamp

AMBIENT_C = 20.0
FULL_BURN_RISE_C = 330.0
BURN_LAG_S = 150.0
PIT_LAG_S = 600.0
OPEN_LID_LAG_S = 150.0
MEAT_LAG_S = 12000.0
SWEAT_FROM_C = 64.0
SWEAT_LAG_S = 2000.0


class Fire:
    """A pit whose fire follows the air that it is blown, and dies without any."""

    temperature = Live[float]()
    lid_open = Live[bool]()
    has_fuel = Live[bool]()
    draught = Live[float]()  # air that it gets without the blower, as in a flare-up

    def __init__(self, timeline: Timeline, temperature: float = AMBIENT_C) -> None:
        self.timeline = timeline
        self.temperature = temperature
        self.lid_open = False
        self.has_fuel = True
        self.draught = 0.0
        self._burn = clamp((temperature - AMBIENT_C) / FULL_BURN_RISE_C, 0.0, 1.0)

    def step(self, seconds: float, air: float) -> None:
        """Burn for a few seconds with the blower on for the share `air` of them."""
        wanted = min(1.0, 2 * (air + self.draught)) if self.has_fuel else 0.0
        self._burn += (wanted - self._burn) * seconds / BURN_LAG_S
        rise = self.temperature - AMBIENT_C
        rate = (FULL_BURN_RISE_C * self._burn - rise) / PIT_LAG_S
        if self.lid_open:
            # The heat of the fire leaves with the air that was in the pit.
            rate = min(rate, 0.0) - rise / OPEN_LID_LAG_S
        self.temperature += rate * seconds


class Meat:
    """A joint that stalls near 70 C until its surface has dried."""

    temperature = Live[float]()
    moisture = Live[float]()  # the degrees of cooling left in evaporation

    def __init__(self, timeline: Timeline, temperature: float = 5.0) -> None:
        self.timeline = timeline
        self.temperature = temperature
        self.moisture = 35.0

    def step(self, seconds: float, pit_c: float) -> None:
        """Cook for a few seconds."""
        temperature, moisture = self.temperature, self.moisture
        wet = min(1.0, moisture / 5)
        cooling = wet * max(0.0, temperature - SWEAT_FROM_C) * seconds / SWEAT_LAG_S
        self.moisture = moisture - cooling
        self.temperature += (pit_c - temperature) * seconds / MEAT_LAG_S - cooling
