"""Tests of the HomeController server that people install."""
