"""A solution into an answer and its warnings."""
