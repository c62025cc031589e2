"""Lengths of time, in seconds."""

MINUTE_S = 60.0
HOUR_S = 3600.0
