"""Tests of the simulators, in raw bytes worked out from the specs."""
