"""The Stoker's entities: a table for each platform."""
