"""Coverage-guided fuzzing of the parsers; script/fuzz runs it."""
