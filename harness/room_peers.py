"""The control laws of other thermostats for Home Assistant."""

from custom_components.hearth.control.thermostat import HALF_STEP_C


class Hysteresis:
    """Home Assistant's generic_thermostat at its defaults: 0.3 C either side."""

    percent = 0

    def update(
        self, now_s: float, room_c: float, target_c: float, pipe_c: float | None
    ) -> float:
        """Return fully open or shut."""
        if abs(target_c - room_c) >= 0.3:
            self.percent = 100 if room_c < target_c else 0
        return self.percent


class Versatile:
    """Versatile Thermostat 10.2's valve law at its defaults, given the weather."""

    percent, outdoor_c = 0, 0.0

    def update(
        self, now_s: float, room_c: float, target_c: float, pipe_c: float | None
    ) -> float:
        """Return a position in proportion to the indoor and outdoor shortfalls."""
        demand = 0.6 * (target_c - room_c) + 0.01 * (target_c - self.outdoor_c)
        percent = round(100 * min(1, max(0, demand)))
        if percent < 10:
            self.percent = 0
        elif abs(percent - self.percent) >= 10:
            self.percent = percent
        return self.percent


class SmartPid:
    """HASmartThermostat's law with its README's gains (50, 0.01, 2000).

    It gets the half step that ours adds to a floored reading. Versatile does better
    without that.
    """

    percent, integral = 0.0, 0.0
    last: tuple[float, float, float] | None = None

    def update(
        self, now_s: float, room_c: float, target_c: float, pipe_c: float | None
    ) -> float:
        """Return the sum of the three terms."""
        room_c += HALF_STEP_C
        then, was, old_target = self.last or (now_s, room_c, target_c)
        error, elapsed = target_c - room_c, now_s - then
        if 0 < self.percent < 100 and target_c == old_target:
            self.integral = min(100, max(0, self.integral + 0.01 * error * elapsed))
        slope = (room_c - was) / elapsed if elapsed else 0
        self.percent = min(100, max(0, 50 * error + self.integral - 2000 * slope))
        self.last = now_s, room_c, target_c
        return self.percent
