"""Tests of the COHEAT family, through Home Assistant."""
