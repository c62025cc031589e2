"""Constants that the first release made public, and that steer nothing.

Programs may import them from `thermostat`, so they keep their released values.
"""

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
