"""Keep a single wrong reading from deciding anything."""

JUMP_C = 5.0


class SpikeFilter:
    """Believes a jump, or a missing reading, only when the next reading agrees."""

    def __init__(self) -> None:
        self.celsius: float | None = None  # The last reading that was believed.
        self.in_doubt = False  # Whether the latest was not.
        self._jump: int | None = 0  # Up, down, none, or to no reading at all.

    def add(self, celsius: float | None) -> None:
        """Take a reading."""
        jump: int | None = 0
        if self.celsius is not None:
            if celsius is None:
                jump = None
            elif abs(celsius - self.celsius) > JUMP_C:
                jump = 1 if celsius > self.celsius else -1
        self.in_doubt, self._jump = jump not in (0, self._jump), jump
        if not self.in_doubt:
            self.celsius = celsius
