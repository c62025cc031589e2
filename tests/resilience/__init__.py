"""Every family under faults, reloads and damaged storage."""
