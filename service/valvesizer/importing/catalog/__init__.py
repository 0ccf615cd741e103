"""A maker's catalogue file into entries."""
