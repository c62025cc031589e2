"""Each blueprint, loaded from its file and set off by the simulators."""
