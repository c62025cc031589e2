"""What tests and benchmarks share: a user, a clock, models and logs."""
