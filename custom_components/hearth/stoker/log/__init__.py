"""The cook log: record each cook, keep it in a file, and hand it out."""
