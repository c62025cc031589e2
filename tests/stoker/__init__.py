"""Tests of the Stoker family."""
