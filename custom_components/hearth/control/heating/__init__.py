"""A house's heating decisions: for a room, for its valve, and for the boiler."""
