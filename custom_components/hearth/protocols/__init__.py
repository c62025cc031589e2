"""The wire protocols of the three device families, usable without Home Assistant."""
