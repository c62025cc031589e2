"""Pure algorithms: they are given the time and do no I/O."""
