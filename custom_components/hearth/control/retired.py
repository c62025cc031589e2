"""Constants that the first release made public, and that steer nothing.

Programs may import them from their modules, so they keep their released values.
"""

from collections.abc import Callable, Mapping


def lookup(module: str, constants: Mapping[str, float]) -> Callable[[str], float]:
    """Return the `__getattr__` of a module that had these constants."""

    def get(name: str) -> float:
        if name not in constants:
            raise AttributeError(f"module {module!r} has no attribute {name!r}")
        return constants[name]

    return get


COOK = {
    "LEAST_MOVE_S": 60,
    "LEAST_MOVE_SHARE": 0.1,
    "LONGEST_PATIENCE_S": 600,
    "PATIENCE_SHARE": 0.05,
}
FORECAST = {
    "BUILDS_OVER_C": 12.0,
    "DRIES_OVER_C": 6.0,
    "EVAPORATION_C": 30.0,
    "FIRST_SOAKED": 0.1,
    "LEAST_PACE_WHEN_WET": 0.85,
    "LEFT_WHEN_DRY": 0.3,
    "MEMORY": 0.07,
    "MOST_EVAPORATED": 0.8,
    "STALL_C": 70.0,
}
THERMOSTAT = {
    "BRAKE_PER_SURGE_C": 1.1,
    "COLD_PUSH_PER_C2": 70.0,
    "FIRST_HOLDING": 25.0,
    "HALF_HEAT_AFTER": 15.0,
    "HOTTEST_ABOVE_ROOM_C": 40.0,
    "LEARNING_PER_C_S": 6.5 / 3600,
    "LEARN_WITHIN_C": 1.2,
    "LEAST_MOVE": 3.0,
    "LEAST_MOVE_PER_OPENING": 0.04,
    "LEAST_TARGET_CHANGE_C": 0.05,
    "MOVE_COST_S": 1200.0,
    "OPENS_AT": 10.0,
    "OPEN_FROM": 10.0,
    "PIPE_WEIGHT": 0.75,
    "PUSH_PER_C": 22.0,
    "RADIATOR_LAG_S": 1800.0,
    "ROOM_LAG_S": 46800.0,
    "SHUT_BELOW": 3.0,
    "SMOOTHING_S": 600.0,
    "SURELY_OPEN": 40,
    "SURGE_FADE_S": 3600.0,
    "TOO_WARM_C": 1.0,
    "WARM_PUSH_PER_C2": 25.0,
}
