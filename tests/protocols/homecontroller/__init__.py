"""Tests of the HomeController protocol."""
