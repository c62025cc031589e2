"""The entity classes that more than one family uses."""
