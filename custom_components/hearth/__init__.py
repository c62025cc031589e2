"""The Hearth integration."""
