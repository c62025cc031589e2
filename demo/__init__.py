"""Hearth in a real Home Assistant: `script/demo`, and a harness for end-to-end tests.

`hass`, `api` and `log` know nothing of the device families.
"""
