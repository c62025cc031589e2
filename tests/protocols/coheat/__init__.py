"""Tests of the COHEAT protocol."""
