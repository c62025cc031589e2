"""Tests against the newest Home Assistant, as a process of its own, in real time."""
