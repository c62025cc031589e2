"""Tests of the pure algorithms."""
