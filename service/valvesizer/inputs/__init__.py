"""A request into a duty in SI."""
