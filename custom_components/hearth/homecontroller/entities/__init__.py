"""HomeController's entities: a table for each platform."""
