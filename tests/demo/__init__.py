"""Tests of the demo harness."""
