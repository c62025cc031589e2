"""Lengths of time, in whole seconds."""

HOUR = 3600
DAY = 24 * HOUR
