"""A valve list's cells into requests, and their answers into cells."""
