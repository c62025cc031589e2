"""Tests of the Stoker protocol."""
